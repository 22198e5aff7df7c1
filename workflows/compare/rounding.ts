// Runs a track or a filter through a 32-bit structure. A track goes through the same fit and the
// same overlap-add as in the 64-bit engine of that name, so that only the arithmetic differs.

import type { Processor } from '../../src/dsp/streaming/processor.js';
import type { Envelope } from '../../src/envelope/envelope.js';
import { stepDown, stepUp } from '../../src/envelope/kinds/all-pole.js';
import type { Track } from '../../src/envelope/track.js';
import { convertFilter } from '../../src/filter/convert.js';
import { Factorizer } from '../../src/filter/factorizer.js';
import { type Filter, isFilter } from '../../src/filter/filter.js';
import { expand, stagesOf } from '../../src/filter/stages.js';
import { Mlsa32 } from '../../src/kernels/filters/mlsa32.js';
import type { Engine, EngineSetup } from '../../synthesis/engines/engine.js';
import { ENGINES } from '../../synthesis/engines/engines.js';
import { planOf } from '../../synthesis/engines/mlsa/mlsa.js';
import { toTaps } from '../../synthesis/engines/mlsa/pade.js';
import { ringOut } from '../../synthesis/engines/ring-out.js';
import { createFilter } from '../../synthesis/filter.js';
import { RecursiveFilter } from '../../synthesis/fixed/recursive-filter.js';
import {
  type BlockFilter,
  directForm32,
  diverged,
  inSeries,
  warpedLattice32,
} from './single-precision.js';
import { ignoreWarning } from './sizes.js';

export const STRUCTURES = ['direct', 'sos', 'lattice', 'warped-lattice', 'mlsa'] as const;
type Structure = (typeof STRUCTURES)[number];

/** Makes a filter at rest from the envelopes that the engine of that name takes. */
function builder(structure: Structure, setup: EngineSetup): (envelope: Envelope) => BlockFilter {
  const { size, lambda } = setup.layout;
  if (structure === 'mlsa') {
    const filter = new Mlsa32(planOf(setup), size - 1);
    const b = new Float64Array(size - 1);
    return ({ values }) => {
      filter.load(Math.exp(toTaps(values, lambda, b)), b);
      return (block, count) => filter.run(block, count);
    };
  }
  if (structure.endsWith('lattice'))
    return ({ gain, values }) => warpedLattice32(gain, values, lambda);
  const predictor = new Float64Array(size);
  const factorizer = new Factorizer(size, lambda);
  return ({ gain, values }) => {
    stepUp(values, predictor);
    if (structure === 'direct')
      return directForm32({ b: [gain], a: [1, ...predictor.map((a) => -a)] });
    const { coefficients, count, gain: scale } = factorizer.factor(gain, predictor);
    const sections = Array.from({ length: count }, (_, i) => {
      const [b0, b1, b2, a1, a2] = coefficients.subarray(5 * i);
      return { b0, b1, b2, a1, a2 };
    });
    return ofFilter(structure, { form: 'sos', gain: scale, sections });
  };
}

function ofFilter(structure: Structure, filter: Filter): BlockFilter {
  if (structure === 'sos') return inSeries(stagesOf(convertFilter(filter)).map(directForm32));
  const { b, a } = expand(stagesOf(filter));
  if (structure === 'direct') return directForm32({ b, a });
  const k = Float64Array.from(a.slice(1), (value) => -value);
  if (!stepDown(k, k)) diverged('the poles are too crowded to find its coefficients');
  return inSeries([directForm32({ b, a: [1] }), warpedLattice32(1, k, 0)]);
}

/** Stops a structure whose own rounding errors keep growing. */
function guarded(filter: BlockFilter): BlockFilter {
  return (block, count) => {
    filter(block, count);
    if (!Number.isFinite(block[count - 1])) diverged('its output overflows');
  };
}

function straightThrough(filter: BlockFilter): Processor {
  return new RecursiveFilter((_state, block, count) => filter(block, count), 1, 1);
}

function engine32(structure: Structure): Engine {
  return {
    takes: ENGINES[structure].takes,
    pieces(setup) {
      const build = builder(structure, setup);
      let loaded: Envelope;
      let running: BlockFilter;
      const recursion = {
        load(envelope: Envelope): void {
          loaded = envelope;
        },
        reset(): void {
          running = guarded(build(loaded));
        },
        run: (block: Float64Array, count: number): void => running(block, count),
      };
      return ringOut(recursion, setup);
    },
    fixed: (setup, envelope) => straightThrough(guarded(builder(structure, setup)(envelope))),
  };
}

/** A mono processor for one run. */
export function singlePrecision(
  structure: Structure,
  shape: Track | Filter,
  sampleRate: number,
): Processor {
  // The mlsa engine has no poles to round, so a filter goes through it as an envelope.
  if (isFilter(shape) && structure !== 'mlsa')
    return straightThrough(guarded(ofFilter(structure, shape)));
  const options = { engine: engine32(structure), onWarning: ignoreWarning };
  return createFilter(shape, { sampleRate, channelCount: 1 }, options);
}
