// The fir engine with each response cut off after some taps, with no window, as a fixed-length FIR
// in a plug-in would have it. The responses are found at full length first, so nothing wraps round.
import type { Processor } from '../../src/dsp/processor.js';
import type { Track } from '../../src/envelope/track.js';
import { type Filter, isFilter } from '../../src/filter/filter.js';
import { impulseResponse } from '../../src/filter/impulse.js';
import { convolveWhole } from '../../src/kernels/direct.js';
import type { Engine } from '../../synthesis/engines/engine.js';
import { fixedTaps, Responder } from '../../synthesis/engines/response.js';
import { createFilter } from '../../synthesis/filter.js';
import { TimeConvolver } from '../../synthesis/time-convolver.js';
import { ignoreWarning } from './sizes.js';

export function truncatedFir(shape: Track | Filter, sampleRate: number, taps: number): Processor {
  if (isFilter(shape)) return new TimeConvolver(impulseResponse(shape, { length: taps }), 1);
  const engine: Engine = {
    takes: 'any',
    pieces(setup) {
      const responder = new Responder(setup);
      const result = new Float64Array(taps + setup.pieceSize);
      return {
        lead: 0,
        load: (envelope) => responder.load(envelope),
        apply(piece, count, sink, position) {
          const kept = Math.min(taps, responder.length);
          convolveWhole(piece, count, responder.response.h, kept, result);
          sink.add(result, position, count + kept - 1);
        },
      };
    },
    fixed: (setup, envelope) =>
      new TimeConvolver(fixedTaps(setup, envelope).taps.slice(0, taps), 1),
  };
  return createFilter(shape, { sampleRate, channelCount: 1 }, { engine, onWarning: ignoreWarning });
}
