// A feedback comb whose delay D is swept:
//
//   wet[n] = w[n − D(n)]    w[n] = x[n] + gain·wet[n]
//
// Mixed evenly with x, it has notches at odd multiples of fs / 2D. Between samples, w is read from
// the cubic through the four nearest, whose gain is never above 1, so the loop stays stable.
import type { SignalFormat } from '../../../src/audio.js';
import { Ramp } from '../../../src/control/ramp.js';
import { real, type Settings } from '../../../src/options.js';
import { DelayLine } from '../delay-line.js';
import {
  CHUNK,
  commonOptions,
  type Design,
  feedbackOption,
  roundTrips,
  type Unit,
} from '../design.js';
import { MAX_DEPTH_OCTAVES, Sweep, sweepOptions, sweepRange } from './sweep.js';

const MAX_DELAY_MS = 20;
/** The cubic needs a sample on the newer side that has already been written. */
const SHORTEST = 2;

const options = {
  delayMs: real({
    about: 'the delay at the middle of the sweep',
    unit: 'ms',
    min: 0.1,
    max: MAX_DELAY_MS,
    default: 2,
  }),
  ...sweepOptions({ rateHz: 0.25, depthOctaves: 2 }),
  gain: feedbackOption(0.5),
  ...commonOptions(0.5),
};

type Values = Settings<typeof options>;

class Flanger implements Unit<Values> {
  private readonly lines: DelayLine[];
  private readonly sweep: Sweep;
  private readonly gain: Ramp;
  private readonly delays = new Float64Array(CHUNK);
  private readonly samplesPerMs: number;

  constructor({ sampleRate, channelCount }: SignalFormat) {
    this.samplesPerMs = sampleRate / 1000;
    const longest = MAX_DELAY_MS * this.samplesPerMs * 2 ** (MAX_DEPTH_OCTAVES / 2);
    this.lines = Array.from({ length: channelCount }, () => new DelayLine(longest));
    this.sweep = new Sweep(sampleRate);
    this.gain = new Ramp(sampleRate);
  }

  set(settings: Values): number {
    const centre = settings.delayMs * this.samplesPerMs;
    this.sweep.set(centre, settings);
    this.gain.set(settings.gain);
    return (sweepRange(centre, settings)[1] + SHORTEST) * (1 + roundTrips(settings.gain));
  }

  process(dry: Float64Array[], wet: Float64Array[], length: number): void {
    this.sweep.fill(this.delays, length);
    for (let n = 0; n < length; n++) {
      const delay = Math.max(SHORTEST, this.delays[n]);
      const whole = delay | 0;
      const t = delay - whole;
      const outer = (t * (t - 1)) / 6;
      const inner = ((t + 1) * (t - 2)) / 2;
      const gain = this.gain.next();
      for (let c = 0; c < dry.length; c++) {
        const line = this.lines[c];
        const y =
          outer * ((2 - t) * line.read(whole - 1) + (t + 1) * line.read(whole + 2)) +
          inner * ((t - 1) * line.read(whole) - t * line.read(whole + 1));
        line.write(dry[c][n] + gain * y);
        wet[c][n] = y;
      }
    }
  }

  reset(): void {
    for (const line of this.lines) line.clear();
    this.sweep.reset();
    this.gain.finish();
  }
}

export const flanger: Design<typeof options> = {
  about: 'a feedback comb with a swept delay',
  options,
  create: (_settings, format) => new Flanger(format),
};
