// The `sos` engine: each envelope's poles are found, and run as a cascade of second-order sections.
// A warped envelope factors exactly, into sections that also have two zeros at λ.

import type { Envelope } from '../../src/envelope/envelope.js';
import { stepUp } from '../../src/envelope/kinds/all-pole.js';
import { SpecenvError } from '../../src/errors.js';
import { Factorizer } from '../../src/filter/factorizer.js';
import { type Cascade, runSections } from '../../src/kernels/filters/sections.js';
import { cascadeProcessor } from '../fixed/recursive-filter.js';
import type { Engine, EngineSetup } from './engine.js';
import { gainOf, ringOut, warnOfWork } from './ring-out.js';

/** Roughly the nanoseconds that finding the poles takes, for each pair of them. */
const WORK_PER_PAIR = 100;

/** The predictor of very crowded poles can round to an unstable one. */
function checkSections({ coefficients: c }: Cascade): void {
  for (let at = 3; at < c.length; at += 5) {
    if (c[at + 1] < 1 && Math.abs(c[at]) < 1 + c[at + 1]) continue;
    throw new SpecenvError(
      'unstable',
      "an envelope's poles are too crowded for the sos engine to find; the lattices can run it",
    );
  }
}

/** The cascade, and what fills it from an envelope. */
function sectionsFor({ layout, inverse }: EngineSetup): [Cascade, (envelope: Envelope) => void] {
  const factorizer = new Factorizer(layout.size, layout.lambda, inverse);
  const predictor = new Float64Array(layout.size);
  const load = (envelope: Envelope): void => {
    stepUp(envelope.values, predictor);
    checkSections(factorizer.factor(gainOf(envelope, inverse), predictor));
  };
  return [factorizer.cascade, load];
}

export const sos: Engine = {
  takes: 'warped-all-pole',
  pieces(setup) {
    const [cascade, load] = sectionsFor(setup);
    warnOfWork(setup, WORK_PER_PAIR * setup.layout.size ** 2);
    const state = new Float64Array(2 * cascade.count);
    return ringOut(
      {
        load,
        run: (block, count) => runSections(cascade, state, block, block, count),
        reset: () => state.fill(0),
      },
      setup,
    );
  },
  fixed(setup, envelope, channelCount) {
    const [cascade, load] = sectionsFor(setup);
    load(envelope);
    return cascadeProcessor(cascade, channelCount);
  },
};
