// Makes the carrier ready. An offset that shows in a rest is taken out, since the rest would
// otherwise count as sound and be raised to the voice's level. And with `noiseDb`, white noise is
// added at that level under the carrier's own, so that it fills the empty bands and keeps the rests.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import type { Stage } from '../../stage.js';
import type { Controls } from '../controls.js';

const STEP_SECONDS = 0.008;
/** No audible wave stays on one side for this many steps… */
const OFFSET_STEPS = 8;
/** …so a mean with this many times the power of all else is an offset. */
const OFFSET_RATIO = 10;
/** The noise follows the level of this many steps: a period of a bass note. */
const NOISE_STEPS = 2;

class CarrierChannel {
  /** Σx and Σx² in each of the last steps, the newest first. */
  private readonly sums = new Float64Array(OFFSET_STEPS);
  private readonly squares = new Float64Array(OFFSET_STEPS);
  /** The offset and the noise's amplitude, at the start and the end of this step. */
  private offsetFrom = 0;
  private offsetTo = 0;
  private noiseFrom = 0;
  private noiseTo = 0;
  private seed = 1;

  constructor(private readonly step: number) {}

  /** `filled` samples of the step have gone before. */
  run(samples: Float64Array, at: number, count: number, filled: number): void {
    const { step, offsetFrom, offsetTo, noiseFrom, noiseTo } = this;
    let sum = this.sums[0];
    let square = this.squares[0];
    for (let n = at; n < at + count; n++) {
      sum += samples[n];
      square += samples[n] * samples[n];
    }
    this.sums[0] = sum;
    this.squares[0] = square;
    if (offsetFrom === 0 && offsetTo === 0 && noiseFrom === 0 && noiseTo === 0) return;
    const offsetRise = (offsetTo - offsetFrom) / step;
    const noiseRise = (noiseTo - noiseFrom) / step;
    let { seed } = this;
    for (let n = 0; n < count; n++) {
      // A xorshift generator (Marsaglia, 2003), even from −1 to 1.
      seed ^= seed << 13;
      seed ^= seed >>> 17;
      seed ^= seed << 5;
      const noise = (noiseFrom + noiseRise * (filled + n)) * seed * 2 ** -31;
      samples[at + n] += noise - (offsetFrom + offsetRise * (filled + n));
    }
    this.seed = seed;
  }

  /** Ends a step. Each channel starts the next from one seed, so that the noise keeps the image. */
  advance(controls: Controls, seed: number): void {
    const { sums, squares, step } = this;
    let sum = 0;
    let square = 0;
    this.offsetFrom = this.offsetTo;
    this.noiseFrom = this.noiseTo;
    for (let i = 1; i <= OFFSET_STEPS; i++) {
      sum += sums[i - 1];
      square += squares[i - 1];
      const mean = sum / (i * step);
      const variance = Math.max(0, square / (i * step) - mean * mean);
      if (i === NOISE_STEPS) this.noiseTo = Math.sqrt(3 * controls.noise * variance);
      if (i === OFFSET_STEPS && (mean - this.offsetTo) ** 2 > OFFSET_RATIO * variance) {
        this.offsetTo = mean;
      }
    }
    sums.copyWithin(1, 0)[0] = 0;
    squares.copyWithin(1, 0)[0] = 0;
    this.seed = seed;
  }

  reset(): void {
    this.sums.fill(0);
    this.squares.fill(0);
    this.offsetFrom = this.offsetTo = this.noiseFrom = this.noiseTo = 0;
  }
}

export class CarrierStage implements Stage {
  readonly latency = 0;
  private readonly step: number;
  private readonly channels: CarrierChannel[];
  private filled = 0;
  private steps = 0;

  constructor(
    { sampleRate, channelCount }: SignalFormat,
    private readonly controls: Controls,
  ) {
    this.step = Math.round(STEP_SECONDS * sampleRate);
    this.channels = Array.from({ length: channelCount }, () => new CarrierChannel(this.step));
  }

  run(_modulator: Samples, carrier: Float64Array[], count: number): void {
    const { channels, step } = this;
    for (let at = 0; at < count; ) {
      const part = Math.min(count - at, step - this.filled);
      for (let c = 0; c < channels.length; c++) channels[c].run(carrier[c], at, part, this.filled);
      at += part;
      this.filled = (this.filled + part) % step;
      if (this.filled > 0) continue;
      // The golden ratio of 2³² scatters the seeds, and the shift keeps them small whole numbers.
      const seed = (Math.imul(++this.steps, 0x9e3779b9) >> 2) | 1;
      for (let c = 0; c < channels.length; c++) channels[c].advance(this.controls, seed);
    }
  }

  reset(): void {
    for (const channel of this.channels) channel.reset();
    this.filled = this.steps = 0;
  }
}
