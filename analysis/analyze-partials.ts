// Partials to track, by a discrete estimator. Partials of amplitude aₖ have the power Σ aₖ² / 2.
import { resolveLambda, warp } from '../src/dsp/warp.js';
import { checkTrack } from '../src/envelope/check.js';
import { Average } from '../src/envelope/convert/average.js';
import { createEnvelope, headerFor, SILENCE, setFlat, toFrame } from '../src/envelope/envelope.js';
import { Level } from '../src/envelope/level.js';
import type { Partials, Sinusoid } from '../src/envelope/partials/partials.js';
import { checkPartials } from '../src/envelope/partials/shape-partials.js';
import type { Frame, Track } from '../src/envelope/track.js';
import {
  checkSampleRate,
  MAX_FRAME_SIZE,
  MAX_SAMPLE_RATE,
  MIN_SAMPLE_RATE,
} from '../src/limits.js';
import { choice, type Given, parseOptions, real, toggle, warningOptions } from '../src/options.js';
import { analyzeOptions } from './analyze.js';
import type { EstimatorSetup } from './estimator.js';
import { cepstralLayout } from './estimators/cepstrum.js';
import { DiscreteAllPole } from './estimators/discrete-all-pole.js';
import { checkRegularization, DiscreteCepstrum } from './estimators/discrete-cepstrum.js';
import { allPoleLayout } from './estimators/lpc.js';
import { Peaks } from './frames/peaks.js';

const USUAL_RATE = 44_100;
/** A partial this far below the loudest counts as no weaker: 120 dB. */
const FLOOR = 1e-6;

export const analyzePartialsOptions = {
  method: choice(['discrete-cepstrum', 'discrete-all-pole'], {
    about: 'how to fit each envelope',
    default: 'discrete-cepstrum',
  }),
  order: analyzeOptions.order,
  lambda: analyzeOptions.lambda,
  regularization: analyzeOptions.regularization,
  average: analyzeOptions.average,
  sampleRate: real({
    about: 'the sample rate of a track made from partials',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    otherwise: `their own, or ${USUAL_RATE}`,
  }),
  throughPartials: toggle("pass through the partials' amplitudes, rather than have their power"),
  ...warningOptions,
};

export type AnalyzePartialsOptions = Given<typeof analyzePartialsOptions>;

/** Fills `peaks` from partials that sound, and returns the root of their power. */
function load(partials: Sinusoid[], { sampleRate, lambda }: EstimatorSetup, peaks: Peaks): number {
  const loudest = partials.reduce((most, { amplitude }) => Math.max(most, Math.abs(amplitude)), 0);
  let power = 0;
  peaks.count = 0;
  for (const partial of partials.sort((one, other) => one.frequencyHz - other.frequencyHz)) {
    const share = Math.abs(partial.amplitude) / loudest;
    power += (share * share) / 2;
    peaks.omegas[peaks.count] = warp((2 * Math.PI * partial.frequencyHz) / sampleRate, lambda);
    peaks.levels[peaks.count++] = Math.log(loudest) + Math.log(Math.max(FLOOR, share));
  }
  return loudest * Math.sqrt(power);
}

/** Fits an envelope to each frame of partials. Those of no amplitude are left out. */
export function analyzePartials(partials: Partials, options?: AnalyzePartialsOptions): Track {
  const settings = parseOptions(analyzePartialsOptions, options);
  const { method, order, regularization, onWarning } = settings;
  checkPartials(partials);
  checkRegularization(method, regularization);
  const sampleRate = settings.sampleRate ?? partials.sampleRate ?? USUAL_RATE;
  checkSampleRate(sampleRate);
  if ((settings.sampleRate ?? partials.sampleRate) === undefined) {
    const message = `the partials have no sample rate, so the track's is ${USUAL_RATE} Hz unless another is given`;
    onWarning({ code: 'assumed', message });
  }
  const lambda = resolveLambda(settings.lambda ?? 0, sampleRate);
  const setup: EstimatorSetup = {
    sampleRate,
    order,
    lambda,
    frameSize: MAX_FRAME_SIZE,
    hop: 1,
    allPoleKind: 'lpc',
  };
  const most = partials.frames.reduce((count, frame) => Math.max(count, frame.partials.length), 1);
  const cepstral = method === 'discrete-cepstrum';
  const layout = cepstral ? cepstralLayout(setup) : allPoleLayout(setup);
  const fitter = cepstral
    ? new DiscreteCepstrum(layout, most, regularization)
    : new DiscreteAllPole(layout, most);
  const peaks = new Peaks(most);
  const envelope = createEnvelope(layout);
  const level = new Level(layout);
  const average = settings.average ? new Average(layout) : undefined;
  const frames: Frame[] = [];
  let dropped = 0;
  for (const frame of partials.frames) {
    const sounding = frame.partials.filter(({ amplitude }) => amplitude !== 0);
    const inBand = sounding.filter(({ frequencyHz }) => frequencyHz <= sampleRate / 2);
    dropped += sounding.length - inBand.length;
    const rms = load(inBand, setup, peaks);
    if (rms < SILENCE) setFlat(layout, envelope, SILENCE);
    else {
      fitter.fit(peaks, envelope);
      if (!settings.throughPartials) level.setPower(envelope, rms * rms);
    }
    if (average) average.add(envelope);
    else frames.push(toFrame(layout, envelope, frame.time));
  }
  if (average) frames.push(toFrame(layout, average.result(envelope), 0));
  if (dropped > 0) {
    const message = `${dropped} of the partials lie above ${sampleRate / 2} Hz and were left out; give a higher sample rate`;
    onWarning({ code: 'dropped', message });
  }
  const track = { ...headerFor(layout), analysis: { method }, frames } as Track;
  checkTrack(track);
  return track;
}
