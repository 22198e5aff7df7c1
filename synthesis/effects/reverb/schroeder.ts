// Schroeder's reverberator: combs in parallel, which set the decay, into allpasses in series, which
// thicken the echoes. A comb of gain g gives the echoes g, g², …, so that those of all the combs lie
// on one exponential, and their sum is scaled to unit energy.
import { type DelaySpace, PLAIN_SPACE } from '../../../src/kernels/effects/delays.js';
import { Comb } from '../comb.js';
import type { Unit } from '../design.js';
import { dampedLoss, decayGain, diffuserShape, primeDelays, ringSamples } from './decay.js';

export interface Network {
  combsMs: readonly number[];
  allpassesMs: readonly number[];
}

export const CLASSIC: Network = { combsMs: [30, 36, 41, 45], allpassesMs: [4.9, 1.7] };

export interface Decay {
  rt60: number;
  damping?: number | undefined;
}

export class Schroeder implements Unit<Decay, Float64Array> {
  readonly delays: number[];
  private readonly loops: Comb[];
  private readonly combCount: number;

  constructor(
    { combsMs, allpassesMs }: Network,
    private readonly sampleRate: number,
    space: DelaySpace = PLAIN_SPACE,
  ) {
    this.delays = primeDelays([...combsMs, ...allpassesMs], sampleRate);
    this.loops = this.delays.map((delay) => new Comb(delay, sampleRate, space));
    this.combCount = combsMs.length;
  }

  set({ rt60, damping = 0 }: Decay): number {
    const { sampleRate, combCount } = this;
    const gains = this.delays
      .slice(0, combCount)
      .map((delay) => decayGain(delay / sampleRate, rt60));
    const energy = gains.reduce((sum, gain) => sum + gain ** 2 / (1 - gain ** 2), 0);
    this.delays.forEach((delay, index) => {
      const seconds = delay / sampleRate;
      if (index >= combCount) {
        this.loops[index].set(delay, diffuserShape(seconds, rt60));
        return;
      }
      const gain = gains[index];
      const loss = dampedLoss(gain, damping, sampleRate);
      this.loops[index].set(delay, {
        feedback: loss.gain,
        direct: 0,
        // Opposite signs keep the combs from piling up at 0 Hz, where all of them have a peak.
        delayed: ((-1) ** index * gain) / Math.sqrt(energy),
        damping: loss.pole,
      });
    });
    return ringSamples(rt60, damping, sampleRate) + 2 * Math.max(...this.delays);
  }

  process(dry: Float64Array, wet: Float64Array, length: number): void {
    const { loops, combCount } = this;
    for (let i = 0; i < combCount; i++) loops[i].process(dry, wet, length, i > 0);
    for (let i = combCount; i < loops.length; i++) loops[i].process(wet, wet, length);
  }

  reset(): void {
    for (const loop of this.loops) loop.reset();
  }
}
