// Schroeder's reverberator: combs in parallel, which set the decay, into allpasses in series, which
// thicken the echoes. A comb of gain g gives the echoes g, g², …, so that those of all the combs lie
// on one exponential, and their sum is scaled to unit energy.
//
// With damping, a low-pass in each loop takes a small share of the loop's loss at the middle
// frequency, and the gain takes the rest. The decay time there is exact, and the gain stays below 1.
import { Comb } from '../comb.js';
import type { Unit } from '../design.js';
import { decayGain, diffuserShape, lowPassPole, primeDelays } from './decay.js';

export interface Network {
  combsMs: readonly number[];
  allpassesMs: readonly number[];
}

export const CLASSIC: Network = { combsMs: [30, 36, 41, 45], allpassesMs: [4.9, 1.7] };

/** Between the 500 Hz and 1 kHz octaves, over which a room's decay time is quoted. */
const MIDDLE_HZ = 707;
/** The low-pass's share of the loss there, at full damping. */
const DAMPED_SHARE = 0.06;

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
  ) {
    this.delays = primeDelays([...combsMs, ...allpassesMs], sampleRate);
    this.loops = this.delays.map((delay) => new Comb(delay, sampleRate));
    this.combCount = combsMs.length;
  }

  set({ rt60, damping = 0 }: Decay): number {
    const { sampleRate, combCount } = this;
    const share = DAMPED_SHARE * damping;
    const middle = Math.sin(Math.PI * Math.min(MIDDLE_HZ / sampleRate, 1 / 8)) ** 2;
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
      this.loops[index].set(delay, {
        feedback: gain ** (1 - share),
        direct: 0,
        // Opposite signs keep the combs from piling up at 0 Hz, where all of them have a peak.
        delayed: ((-1) ** index * gain) / Math.sqrt(energy),
        damping: lowPassPole((gain ** (-2 * share) - 1) / middle),
      });
    });
    return (2 * rt60 * sampleRate) / (1 - share) + 2 * Math.max(...this.delays);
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
