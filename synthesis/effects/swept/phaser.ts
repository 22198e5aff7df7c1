// First-order allpasses (k + z⁻¹) / (1 + k·z⁻¹) in series, two for each notch. Each turns the phase
// by 90° at the swept frequency f, with k = (t − 1) / (t + 1) and t = tan(π·f / fs). A stage is
//
//   y = k·x + c·s    s ← c·x − k·s    c = √(1 − k²)
//
// which keeps energy exactly however fast k moves. So any feedback below 1 is stable.
import { allocateChannels, type SignalFormat } from '../../../src/audio.js';
import { Ramp } from '../../../src/control/ramp.js';
import { integer, real, type Settings } from '../../../src/options.js';
import { audible } from '../delay-line.js';
import {
  CHUNK,
  commonOptions,
  type Design,
  feedbackOption,
  roundTrips,
  TAIL_NEPERS,
  type Unit,
} from '../design.js';
import { Sweep, sweepOptions, sweepRange } from './sweep.js';

const options = {
  frequencyHz: real({
    about: 'the middle of the notches, at the middle of the sweep',
    unit: 'Hz',
    min: 20,
    max: 20_000,
    default: 800,
  }),
  ...sweepOptions({ rateHz: 0.5, depthOctaves: 3 }),
  notches: integer({ about: 'how many notches there are', min: 1, max: 12, default: 3 }),
  gain: feedbackOption(0),
  ...commonOptions(0.5),
};

type Values = Settings<typeof options>;

/** For a frequency in cycles per sample, held just short of half the sample rate. */
function tangent(frequency: number): number {
  return Math.tan(Math.PI * Math.min(frequency, 0.49));
}

class Phaser implements Unit<Values> {
  /** For each channel, a value for each stage and then the last output. */
  private readonly states: Float64Array[];
  private readonly sweep: Sweep;
  private readonly gain: Ramp;
  private readonly frequencies = new Float64Array(CHUNK);
  private readonly sampleRate: number;

  constructor(
    private readonly stages: number,
    { sampleRate, channelCount }: SignalFormat,
  ) {
    this.sampleRate = sampleRate;
    this.states = allocateChannels(channelCount, stages + 1);
    this.sweep = new Sweep(sampleRate);
    this.gain = new Ramp(sampleRate);
  }

  set(settings: Values): number {
    const centre = settings.frequencyHz / this.sampleRate;
    this.sweep.set(centre, settings);
    this.gain.set(settings.gain);
    const [low, high] = sweepRange(centre, settings).map(tangent);
    const stageDelay = Math.max(1 / low, high);
    return (
      stageDelay * TAIL_NEPERS + (this.stages * stageDelay + 1) * (1 + roundTrips(settings.gain))
    );
  }

  process(dry: Float64Array[], wet: Float64Array[], length: number): void {
    const { stages } = this;
    this.sweep.fill(this.frequencies, length);
    for (let n = 0; n < length; n++) {
      const t = tangent(this.frequencies[n]);
      const k = (t - 1) / (t + 1);
      const c = Math.sqrt(1 - k * k);
      const gain = this.gain.next();
      for (let channel = 0; channel < dry.length; channel++) {
        const s = this.states[channel];
        let x = dry[channel][n] + gain * s[stages];
        for (let i = 0; i < stages; i++) {
          const y = k * x + c * s[i];
          s[i] = audible(c * x - k * s[i]);
          x = y;
        }
        s[stages] = audible(x);
        wet[channel][n] = x;
      }
    }
  }

  reset(): void {
    for (const state of this.states) state.fill(0);
    this.sweep.reset();
    this.gain.finish();
  }
}

export const phaser: Design<typeof options> = {
  about: 'swept allpasses in series: moving notches',
  options,
  fixed: ['notches'],
  create: ({ notches }, format) => new Phaser(2 * notches, format),
};
