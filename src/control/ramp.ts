// A parameter that moves to each new value in a straight line, sample by sample, so that no change
// clicks and no block size matters.
//
// A glide of fixed length that starts anew with every block is a low-pass filter, which leaves 38%
// of an 8 Hz wave. What clicks is the slope, so a ramp with a `span` limits that instead.

const RAMP_SECONDS = 0.05;
/** For a change of one span. A step of the whole `mix` then leaves −75 dB beside a tone. */
const SPAN_SECONDS = 0.02;
/** One block of Web Audio, so that the values of successive blocks join up. */
const LEAST_SECONDS = 0.003;

export function rampLength(sampleRate: number): number {
  return Math.round(RAMP_SECONDS * sampleRate);
}

export class Ramp {
  private readonly longest: number;
  private readonly shortest: number;
  private readonly samplesPerUnit: number;
  private target = 0;
  private step = 0;
  private left = 0;

  /** A change of `span` takes 20 ms, and others in proportion. With no span, each takes 50 ms. */
  constructor(sampleRate: number, span?: number) {
    this.longest = rampLength(sampleRate);
    this.shortest = span ? Math.ceil(LEAST_SECONDS * sampleRate) : this.longest;
    this.samplesPerUnit = span ? (SPAN_SECONDS * sampleRate) / span : 0;
  }

  set(target: number): void {
    if (target === this.target) return;
    const distance = target - this.target + this.left * this.step;
    const length = Math.round(Math.abs(distance) * this.samplesPerUnit);
    this.left = Math.min(this.longest, Math.max(this.shortest, length));
    this.step = distance / this.left;
    this.target = target;
  }

  get moving(): boolean {
    return this.left > 0;
  }

  /** The value for the next sample. */
  next(): number {
    return this.left === 0 ? this.target : this.target - --this.left * this.step;
  }

  finish(): void {
    this.left = 0;
  }
}
