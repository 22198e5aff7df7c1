// The `fir` engine: time-domain convolution with h, the inverse transform of H.
import { convolveWhole } from '../../src/kernels/filters/direct.js';
import { TimeConvolver } from '../fixed/time-convolver.js';
import type { Engine } from './engine.js';
import { fixedTaps, Responder } from './response/responder.js';

export const fir: Engine = {
  takes: 'any',
  pieces(setup) {
    const responder = new Responder(setup);
    let result = new Float64Array(16_384 + setup.pieceSize);
    let taps = 0;
    return {
      lead: responder.lead,
      reset: () => responder.reset(),
      load(envelope) {
        const { scratch, size } = responder.load(envelope);
        taps = responder.taps(scratch);
        if (result.length < size + setup.pieceSize)
          result = new Float64Array(size + setup.pieceSize);
      },
      apply(piece, count, sink, position) {
        convolveWhole(piece, count, responder.response.scratch, taps, result);
        sink.add(result, position - (taps - responder.length), count + taps - 1);
      },
    };
  },
  fixed(setup, envelope, channelCount) {
    const { taps, lead } = fixedTaps(setup, envelope);
    return new TimeConvolver(taps, channelCount, lead);
  },
};
