// Five allpasses in series, so the magnitude response is exactly flat. The longest sets the decay
// time and the others fill the gaps between its echoes. For short decays all of them shrink, which
// keeps the first from becoming a single slap.
import type { DelaySpace } from '../../../src/kernels/effects/delays.js';
import { allpassShape, Comb } from '../comb.js';
import type { Unit } from '../design.js';
import { decayGain, diffuserShape, primeDelays } from './decay.js';

const DELAYS_MS = [100, 37, 23, 11, 4.3];
/** Below this decay time in seconds, the delays shrink in proportion. */
const FULL_SIZE_RT60 = 2;

export class AllpassReverb implements Unit<{ rt60: number }, Float64Array> {
  private readonly stages: Comb[];

  constructor(
    private readonly sampleRate: number,
    space: DelaySpace,
  ) {
    this.stages = primeDelays(DELAYS_MS, sampleRate).map(
      (delay) => new Comb(delay, sampleRate, space),
    );
  }

  set({ rt60 }: { rt60: number }): number {
    const { sampleRate } = this;
    const scale = Math.min(1, rt60 / FULL_SIZE_RT60);
    const timesMs = DELAYS_MS.map((ms) => ms * scale);
    primeDelays(timesMs, sampleRate).forEach((delay, index) => {
      const seconds = delay / sampleRate;
      const shape = index ? diffuserShape(seconds, rt60) : allpassShape(decayGain(seconds, rt60));
      this.stages[index].set(delay, shape);
    });
    return (2 * rt60 + 0.2 * scale) * sampleRate;
  }

  process(dry: Float64Array, wet: Float64Array, length: number): void {
    const { stages } = this;
    for (let i = 0; i < stages.length; i++) stages[i].process(i ? wet : dry, wet, length);
  }

  reset(): void {
    for (const stage of this.stages) stage.reset();
  }
}
