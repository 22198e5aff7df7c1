// Sound to formants, for a whole sound or a stream. The detailed model of each frame comes from
// robust prediction at a low rate, with no pre-emphasis: that suits any slope of source alike.
import {
  type Audio,
  type AudioStream,
  checkAudio,
  type Samples,
  type SignalFormat,
} from '../../src/audio.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { energyOf } from '../../src/dsp/short-time/window.js';
import { levinson } from '../../src/envelope/kinds/all-pole.js';
import { SpecenvError } from '../../src/errors.js';
import { type Given, parseOptions } from '../../src/options.js';
import { NOISE_FLOOR } from '../estimators/lpc.js';
import { RobustPredictor } from '../estimators/robust.js';
import { Decimator, type DecimatorShape } from '../frames/decimator.js';
import { Follower, type Tracker } from '../frames/follow.js';
import { pitchOptions } from '../pitch/tracker.js';
import { type FormantFrame, type FormantSettings, formantOptions } from './options.js';
import { detailFor, FormantTracker } from './tracker.js';

export const trackFormantsOptions = {
  ...formantOptions,
  hop: pitchOptions.hop,
  ...channelOptions,
};

/** The options of `trackFormants`. */
export type TrackFormantsOptions = Given<typeof trackFormantsOptions>;

/** Aliases fill in what the filter takes near the top, so no pole is spent on a slope there. */
const FILTER: DecimatorShape = { reach: 8, cutoff: 1 };
/** Under a Hann window: two periods of a low voice, and short enough for a glide. */
const FRAME_SECONDS = 0.03;
/** A second round would halve the error on synthetic vowels, but gains nothing on real ones. */
const ROUNDS = 1;
/** What a constant leaves behind is the rounding of 32 bits. */
const ROUNDING = 1e-13;

export class SoundFormants implements Tracker<FormantFrame> {
  readonly frames: FormantFrame[];
  private readonly tracker: FormantTracker;
  private readonly decimator: Decimator;
  private readonly framer: Framer;
  private readonly predictor: RobustPredictor;
  private readonly k: Float64Array;
  /** From a windowed frame's energy to the mean |H|² of the low band, on the sound's own scale. */
  private readonly scale: number;
  private taken = 0;
  private last = Infinity;

  constructor(
    private readonly sampleRate: number,
    settings: FormantSettings,
    private readonly hop: number = Math.round(0.005 * sampleRate),
  ) {
    const { rate, order } = detailFor(sampleRate, settings);
    const size = 2 * Math.round((FRAME_SECONDS * rate) / 2);
    this.tracker = new FormantTracker(rate, order, settings);
    this.frames = this.tracker.frames;
    this.decimator = new Decimator(sampleRate, rate, FILTER);
    this.predictor = new RobustPredictor(size, order, 0);
    const { frame, window } = this.predictor.kernel.arrays;
    this.framer = new Framer(frame, (hop * rate) / sampleRate);
    this.k = new Float64Array(order);
    this.scale = sampleRate / rate / energyOf(window);
  }

  push(samples: Samples, from: number, count: number): void {
    if (this.taken === 0 && count > 0) this.framer.frame.fill(samples[from]);
    this.taken += count;
    for (let done = 0; done < count; ) {
      done += this.decimator.push(samples, from + done, count - done);
      this.frameOutput();
    }
  }

  end(): void {
    this.last = Math.floor(this.taken / this.hop);
    while (this.framer.index <= this.last) {
      this.decimator.push(undefined, 0, this.hop);
      this.frameOutput();
    }
    this.tracker.end();
  }

  private frameOutput(): void {
    const { framer } = this;
    const { output, count } = this.decimator;
    for (let done = 0; framer.index <= this.last; framer.advance()) {
      done += framer.push(output, done, count - done);
      if (framer.needed > 0) return;
      this.step();
    }
  }

  private step(): void {
    const { k, predictor } = this;
    const { lags, mean, frame } = predictor.kernel.arrays;
    const time = (this.framer.index * this.hop) / this.sampleRate;
    predictor.kernel.correlate();
    const energy = lags[0];
    if (!(energy < Infinity)) {
      const fault = `the samples near ${time.toFixed(4)} s are too large to analyse, or are not numbers`;
      throw new SpecenvError('bad-audio', fault);
    }
    const sounds = energy > ROUNDING * mean[0] * mean[0] * frame.length;
    if (sounds) {
      lags[0] *= 1 + NOISE_FLOOR;
      levinson(lags, predictor.a, k);
      predictor.refine(k, ROUNDS);
    }
    this.tracker.add(time, predictor.a, sounds ? energy * this.scale : 0);
  }
}

function follow(format: SignalFormat, options?: TrackFormantsOptions): Follower<FormantFrame> {
  const settings = parseOptions(trackFormantsOptions, options);
  const tracker = new SoundFormants(format.sampleRate, settings, settings.hop);
  return new Follower(tracker, format, settings);
}

/** A voice's formants. Frame m is centred on sample m·hop, as in `trackPitch`. */
export function trackFormants(audio: Audio, options?: TrackFormantsOptions): FormantFrame[] {
  return follow(checkAudio(audio), options).whole(audio);
}

/** `trackFormants` for a sound that is still being read. */
export function trackFormantsStream(
  stream: AudioStream,
  options?: TrackFormantsOptions,
): AsyncIterable<FormantFrame[]> {
  return follow(stream, options).batches(stream);
}
