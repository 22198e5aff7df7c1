// One array to one envelope. The array is the frame, whole, so there is nothing to frame or to mix.
import { findNonFinite } from '../src/audio.js';
import { headerFor, toFrame } from '../src/envelope/envelope.js';
import type { TrackOf } from '../src/envelope/track.js';
import { SpecenvError, shown } from '../src/errors.js';
import { checkSampleRate, MAX_FRAME_SIZE } from '../src/limits.js';
import { type Given, parseOptions } from '../src/options.js';
import type { Method } from './estimator.js';
import { estimatorOptions, FrameAnalyzer, LEAST_FRAME_SIZE } from './frames/frame-analyzer.js';
import type { MethodKind, MethodName } from './methods.js';

export const analyzeFrameOptions = {
  method: estimatorOptions.method,
  order: estimatorOptions.order,
  window: estimatorOptions.window,
  lambda: estimatorOptions.lambda,
  preemphasis: estimatorOptions.preemphasis,
  regularization: estimatorOptions.regularization,
};

/** The options of `analyzeFrame`. */
export type AnalyzeFrameOptions = Given<typeof analyzeFrameOptions>;

function checkSamples(samples: ArrayLike<number>): void {
  const length = typeof samples === 'object' ? samples?.length : undefined;
  if (length === undefined || typeof samples[0] === 'object') {
    const fault = `the frame must be one array of numbers, such as audio.channels[0], not ${shown(samples)}`;
    throw new SpecenvError('bad-audio', fault);
  }
  if (!(length >= LEAST_FRAME_SIZE && length <= MAX_FRAME_SIZE)) {
    const fault = `a frame has from ${LEAST_FRAME_SIZE} to ${MAX_FRAME_SIZE} samples, not ${length}; analyze takes a whole sound`;
    throw new SpecenvError('limit', fault);
  }
  const at = findNonFinite(samples);
  if (at >= 0) {
    throw new SpecenvError('bad-audio', `sample ${at} of the frame is ${shown(samples[at])}`);
  }
}

/** The envelope of one array of samples, as a track with one frame at time 0. */
export function analyzeFrame<Asked extends MethodName | Method = 'lpc'>(
  samples: ArrayLike<number>,
  sampleRate: number,
  options?: AnalyzeFrameOptions & { method?: Asked | undefined },
): TrackOf<MethodKind<Asked>> {
  checkSamples(samples);
  checkSampleRate(sampleRate);
  const settings = parseOptions(analyzeFrameOptions, options);
  if ((settings.order ?? 0) >= samples.length) {
    const fault = `\`order\` must be below the frame's ${samples.length} samples, not ${settings.order}`;
    throw new SpecenvError('bad-option', fault);
  }
  const analyzer = new FrameAnalyzer(sampleRate, { ...settings, frameSize: samples.length });
  analyzer.framer.frame.set(samples);
  const { layout, record } = analyzer;
  const frames = [toFrame(layout, analyzer.next(), 0)];
  const { hop: _, ...analysis } = record;
  return { ...headerFor(layout), analysis, frames } as TrackOf<MethodKind<Asked>>;
}
