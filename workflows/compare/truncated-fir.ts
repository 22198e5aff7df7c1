// The fir engine with each response cut off after some taps, with no window, as a fixed-length FIR
// in a plug-in would have it. The responses are found at full length first, so nothing wraps round.
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { isFilter } from '../../src/filter/filter.js';
import { impulseResponse } from '../../src/filter/impulse.js';
import { convolveWhole } from '../../src/kernels/filters/direct.js';
import { addScaled } from '../../src/kernels/vector.js';
import type { Engine } from '../../synthesis/engines/engine.js';
import { ENGINES } from '../../synthesis/engines/engines.js';
import { fixedTaps, Responder } from '../../synthesis/engines/response/responder.js';
import { TimeConvolver } from '../../synthesis/fixed/time-convolver.js';
import type { Bench } from './bench.js';

/** For a shape that never changes. */
export function truncatedFir(bench: Bench, taps: number): Processor {
  const { shape } = bench;
  if (isFilter(shape)) return new TimeConvolver(impulseResponse(shape, { length: taps }), 1);
  const engine: Engine = {
    ...ENGINES.fir,
    fixed: (setup, envelope) =>
      new TimeConvolver(fixedTaps(setup, envelope).taps.slice(0, taps), 1),
  };
  return bench.processor({ engine });
}

/**
 * A moving track's result at each of some rising lengths. Finding the responses is most of the
 * work, so it is done once: each length adds the next stretch of taps to the result before it.
 */
export function truncatedResults(bench: Bench, lengths: number[]): Float64Array[] {
  const results = lengths.map(() => new Float64Array(bench.input.length));
  const engine: Engine = {
    takes: 'any',
    pieces(setup) {
      const responder = new Responder(setup);
      const answer = new Float64Array(Math.max(...lengths) + setup.pieceSize);
      return {
        lead: 0,
        load: (envelope) => responder.load(envelope),
        apply(piece, count, _sink, position) {
          results.forEach((result, i) => {
            const from = lengths[i - 1] ?? 0;
            const room = result.length - position - from;
            const taps = Math.min(Math.min(lengths[i], responder.length) - from, room);
            if (taps <= 0) return;
            convolveWhole(piece, count, responder.response.h.subarray(from), taps, answer);
            addScaled(result, position + from, answer, 0, Math.min(count + taps - 1, room), 1);
          });
        },
      };
    },
  };
  bench.through(bench.processor({ engine }));
  for (let i = 1; i < results.length; i++)
    addScaled(results[i], 0, results[i - 1], 0, results[i].length, 1);
  return results;
}
