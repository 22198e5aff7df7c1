// The transform size, response length or order that an engine picks for itself.
import { checkTrack } from '../../src/envelope/check.js';
import { gridSizeFor } from '../../src/envelope/convert/convert.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { createEnvelope, layoutOf } from '../../src/envelope/envelope.js';
import type { Track } from '../../src/envelope/track.js';
import { type Filter, isFilter } from '../../src/filter/filter.js';
import { impulseResponse } from '../../src/filter/impulse.js';
import { type Magnitude, magnitudeOfFilter, magnitudeOfTrack } from '../../src/filter/magnitude.js';
import { ENGINES, type EngineName } from '../../synthesis/engines/engines.js';
import { layoutForEngine } from '../../synthesis/engines/layout.js';
import { fitFixedCepstrum } from '../../synthesis/engines/mlsa/fixed-fit.js';
import { engineSetup } from '../../synthesis/engines/options.js';
import { fixedTaps, Responder } from '../../synthesis/engines/response/responder.js';
import { orderOf } from '../describe.js';
import type { Trial } from './comparison.js';

export type Sizes = Pick<Trial, 'fftSize' | 'taps' | 'order' | 'lambda'>;

export function ignoreWarning(): void {}

function cepstralSizes(magnitude: Magnitude, ownLambda: number, sampleRate: number): Sizes {
  const { coefficients, lambda } = fitFixedCepstrum(magnitude, sampleRate, ownLambda);
  return { order: coefficients.length - 1, lambda };
}

export function sizesOf(name: EngineName, shape: Track | Filter, sampleRate: number): Sizes {
  const { takes } = ENGINES[name];
  const recursive = takes !== 'any';
  if (isFilter(shape)) {
    if (takes === 'cepstrum')
      return cepstralSizes(magnitudeOfFilter(shape, sampleRate), 0, sampleRate);
    return recursive ? { order: orderOf(shape) } : { taps: impulseResponse(shape).length };
  }
  const summary = checkTrack(shape);
  const isOwn = shape.kind === 'cepstrum' && shape.sampleRate === sampleRate;
  if (takes === 'cepstrum' && summary.frameCount === 1 && !isOwn) {
    return cepstralSizes(
      magnitudeOfTrack(shape, sampleRate),
      layoutOf(shape, 0).lambda,
      sampleRate,
    );
  }
  const layout = layoutForEngine(shape, summary, ENGINES[name], sampleRate, ignoreWarning);
  if (recursive)
    return { order: layout.size - (takes === 'cepstrum' ? 1 : 0), lambda: layout.lambda };

  const read = createFrameReader(layoutOf(shape, summary.size), layout, gridSizeFor(summary));
  const envelope = createEnvelope(layout);
  const setup = engineSetup(layout, { onWarning: ignoreWarning }, summary.longestGap * sampleRate);
  if (summary.frameCount === 1) {
    return { taps: fixedTaps(setup, read(shape.frames[0], envelope)).taps.length };
  }
  const responder = new Responder(setup);
  let [fftSize, taps] = [0, 0];
  for (const frame of shape.frames) {
    fftSize = Math.max(fftSize, responder.load(read(frame, envelope)).size);
    taps = Math.max(taps, responder.length);
  }
  return name === 'fft' ? { fftSize } : { taps };
}
