// The transform size, response length or order that an engine picks for itself.
import { checkTrack } from '../../src/envelope/check.js';
import { gridSizeFor } from '../../src/envelope/convert/convert.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { createEnvelope, layoutOf } from '../../src/envelope/envelope.js';
import type { Track } from '../../src/envelope/track.js';
import { filterToTrack } from '../../src/filter/envelope.js';
import { type Filter, isFilter } from '../../src/filter/filter.js';
import { impulseResponse } from '../../src/filter/impulse.js';
import { ENGINES, type EngineName } from '../../synthesis/engines/engines.js';
import { layoutForEngine } from '../../synthesis/engines/layout.js';
import { engineSetup } from '../../synthesis/engines/options.js';
import { fixedTaps, Responder } from '../../synthesis/engines/response/responder.js';
import { orderOf } from '../describe.js';
import type { Trial } from './comparison.js';

export type Sizes = Pick<Trial, 'fftSize' | 'taps' | 'order' | 'lambda'>;

export function ignoreWarning(): void {}

export function sizesOf(name: EngineName, shape: Track | Filter, sampleRate: number): Sizes {
  const { takes } = ENGINES[name];
  const recursive = takes !== 'any';
  if (isFilter(shape)) {
    if (takes === 'cepstrum')
      return sizesOf(
        name,
        filterToTrack(shape, sampleRate, { onWarning: ignoreWarning }),
        sampleRate,
      );
    return recursive ? { order: orderOf(shape) } : { taps: impulseResponse(shape).length };
  }
  const summary = checkTrack(shape);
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
