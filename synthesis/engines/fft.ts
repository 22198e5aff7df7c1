// The `fft` engine: each piece's spectrum is multiplied by H at the bin frequencies.
import { convolveCircular } from '../../src/kernels/spectra/fft.js';
import { Convolver } from '../fixed/convolver.js';
import type { Engine } from './engine.js';
import { fixedTaps, Responder } from './response/responder.js';

export const fft: Engine = {
  takes: 'any',
  pieces(setup) {
    const responder = new Responder(setup);
    return {
      lead: responder.lead,
      reset: () => responder.reset(),
      load: (envelope) => responder.load(envelope),
      apply(piece, count, sink, position) {
        const { spectrum, scratch, size } = responder.response;
        convolveCircular(piece, spectrum, scratch);
        const early =
          setup.phase === 'zero' ? Math.min(responder.length - 1, (size - count) >> 1) : 0;
        sink.add(scratch, position, Math.min(size - early, count + responder.length - 1));
        // What comes before the piece has wrapped round to the end.
        if (early) sink.add(scratch.copyWithin(0, size - early), position - early, early);
      },
    };
  },
  fixed(setup, envelope, channelCount) {
    const { taps, lead } = fixedTaps(setup, envelope);
    return new Convolver([taps], channelCount, { lead });
  },
};
