// Makes the carrier ready. An offset that shows in a rest is taken out, since the rest would
// otherwise count as sound and be raised to the voice's level. And with `noiseDb`, white noise is
// added at that level under the carrier's own, so that it fills the empty bands and keeps the rests.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import type { Stage } from '../../stage.js';
import type { Controls } from '../controls.js';

const STEP_SECONDS = 0.008;
/** No audible wave stays on one side of its offset for this many steps. */
const OFFSET_STEPS = 8;

class CarrierChannel {
  /** The side of the offset that the carrier is on, and its sum and the steps since it came there. */
  private side = 0;
  private sideSum = 0;
  private steadySteps = 0;
  private crossed = false;
  /** Σx and Σx² in this step and the last, which together hold a period of a bass note. */
  private readonly sums = new Float64Array(4);
  /** The offset and the noise's amplitude, at the start and the end of this step. */
  private offsetFrom = 0;
  private offsetTo = 0;
  private noiseFrom = 0;
  private noiseTo = 0;
  private seed = 1;

  constructor(
    private readonly step: number,
    private readonly controls: Controls,
  ) {}

  /** `filled` samples of the step have gone before. */
  run(samples: Float64Array, at: number, count: number, filled: number): void {
    const { step, offsetFrom, offsetTo, noiseFrom, noiseTo, sums } = this;
    if (filled === 0 && this.steadySteps === 0) this.side = Math.sign(samples[at] - offsetTo);
    for (let n = at; n < at + count && !this.crossed; n++) {
      this.crossed = !(this.side * (samples[n] - offsetTo) > 0);
      this.sideSum += samples[n];
    }
    for (let n = at; n < at + count && this.controls.noise > 0; n++) {
      sums[0] += samples[n];
      sums[1] += samples[n] * samples[n];
    }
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
  advance(seed: number): void {
    const { sums, step } = this;
    const mean = (sums[0] + sums[2]) / (2 * step);
    const variance = Math.max(0, (sums[1] + sums[3]) / (2 * step) - mean * mean);
    this.noiseFrom = this.noiseTo;
    this.noiseTo = Math.sqrt(3 * this.controls.noise * variance);
    sums[2] = sums[0];
    sums[3] = sums[1];
    sums[0] = sums[1] = 0;
    this.seed = seed;

    this.offsetFrom = this.offsetTo;
    this.steadySteps = this.crossed ? 0 : this.steadySteps + 1;
    if (this.steadySteps === OFFSET_STEPS) {
      this.offsetTo = this.sideSum / (OFFSET_STEPS * step);
      this.steadySteps = 0;
    }
    if (this.steadySteps === 0) this.sideSum = 0;
    this.crossed = false;
  }

  reset(): void {
    this.sums.fill(0);
    this.sideSum = this.steadySteps = 0;
    this.offsetFrom = this.offsetTo = this.noiseFrom = this.noiseTo = 0;
    this.crossed = false;
  }
}

export class CarrierStage implements Stage {
  readonly latency = 0;
  private readonly step: number;
  private readonly channels: CarrierChannel[];
  private filled = 0;
  private steps = 0;

  constructor({ sampleRate, channelCount }: SignalFormat, controls: Controls) {
    this.step = Math.round(STEP_SECONDS * sampleRate);
    this.channels = Array.from(
      { length: channelCount },
      () => new CarrierChannel(this.step, controls),
    );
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
      for (let c = 0; c < channels.length; c++) channels[c].advance(seed);
    }
  }

  reset(): void {
    for (const channel of this.channels) channel.reset();
    this.filled = this.steps = 0;
  }
}
