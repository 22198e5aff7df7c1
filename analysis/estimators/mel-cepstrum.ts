// The mel-cepstrum that SPTK's mcep finds: the unbiased fit of mel-fit.ts to the frame's periodogram.
// Unlike the plain cepstrum it does not sag between partials. c0 is then set by the frame's power.
import { MelFit, melFitSize, usualMelOrder } from '../../src/envelope/convert/mel-fit.js';
import { Level } from '../../src/envelope/level.js';
import { fftSizeFor, powerSpectrum } from '../../src/kernels/spectra/fft.js';
import type { Method } from '../estimator.js';
import { cepstralLayout } from './cepstrum.js';

export const melCepstrum: Method = {
  lambda: 'mel',
  create(setup) {
    const usual = Math.min(usualMelOrder(setup.sampleRate, setup.lambda), setup.frameSize >> 1);
    const layout = cepstralLayout({ ...setup, order: setup.order ?? usual });
    const size = Math.max(fftSizeFor(setup.frameSize), melFitSize(layout));
    const spectrum = new Float64Array(size / 2 + 1);
    const fitter = new MelFit(layout, size);
    const level = new Level(layout);
    return {
      layout,
      work: layout.size ** 3 + 2 * layout.size * size,
      estimate({ windowed, power }, envelope) {
        powerSpectrum(windowed, spectrum);
        fitter.fit(spectrum, envelope.values);
        level.setPower(envelope, power);
      },
    };
  },
};
