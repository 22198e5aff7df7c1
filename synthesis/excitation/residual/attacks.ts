// Finds attacks in a signal that is read ahead of its use: blocks of 1 ms whose slopes have far more
// energy than any in the 25 ms before. That span holds a pulse of the lowest voice, so a vowel has none.
import type { History } from '../../../src/dsp/streaming/history.js';

const BLOCK_SECONDS = 0.001;
const PAST_BLOCKS = 25;
/** 9 dB. Noise does not rise so far above its own recent peak. */
const RISE = 8;
/** The least time from one attack to the next. */
export const ATTACK_GAP_SECONDS = 0.03;
const MOST_WAITING = 16;

export class Attacks {
  private readonly block: number;
  private readonly gap: number;
  /** Of the blocks before the last, in a ring. The last may hold the start of the attack. */
  private readonly energies = new Float64Array(PAST_BLOCKS);
  private lastEnergy = 0;
  private blocks = 0;
  private readonly waiting = new Float64Array(MOST_WAITING);
  private found = 0;
  private passed = 0;
  private latest = -Infinity;

  constructor(
    sampleRate: number,
    private readonly history: History,
  ) {
    this.block = Math.ceil(BLOCK_SECONDS * sampleRate);
    this.gap = ATTACK_GAP_SECONDS * sampleRate;
  }

  /** The input sample of the first attack that has not been passed, or infinity. */
  get next(): number {
    return this.passed < this.found ? this.waiting[this.passed % MOST_WAITING] : Infinity;
  }

  pass(): void {
    this.passed++;
  }

  /** Reads on, up to an input sample. */
  scan(end: number): void {
    const { block, energies, history } = this;
    const { samples } = history;
    for (let start = this.blocks * block; start + block <= end; start += block) {
      const first = history.indexOf(start);
      let energy = 0;
      for (let n = first; n < first + block; n++) energy += (samples[n] - samples[n - 1]) ** 2;
      let peak = 0;
      for (let i = 0; i < PAST_BLOCKS; i++) peak = Math.max(peak, energies[i]);
      if (energy > RISE * peak && start - this.latest >= this.gap) {
        this.latest = this.waiting[this.found++ % MOST_WAITING] = start;
      }
      energies[this.blocks++ % PAST_BLOCKS] = this.lastEnergy;
      this.lastEnergy = energy;
    }
  }

  reset(): void {
    this.energies.fill(0);
    this.lastEnergy = this.blocks = this.found = this.passed = 0;
    this.latest = -Infinity;
  }
}
