// A parameter that moves to each new value in a straight line, sample by sample, so that no change
// clicks and no block size matters.

const RAMP_SECONDS = 0.05;

export function rampLength(sampleRate: number): number {
  return Math.round(RAMP_SECONDS * sampleRate);
}

export class Ramp {
  private readonly length: number;
  private target = 0;
  private step = 0;
  private left = 0;

  constructor(sampleRate: number) {
    this.length = rampLength(sampleRate);
  }

  set(target: number): void {
    if (target === this.target) return;
    this.step = (target - this.target + this.left * this.step) / this.length;
    this.left = this.length;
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
