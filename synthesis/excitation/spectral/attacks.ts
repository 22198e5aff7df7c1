// Finds attacks: moments where 6 ms hold several times the energy of any 6 ms just before. It looks
// at the signal and at its first two differences, which bring out a cymbal or a pick over a bass.
import type { SpectralArrays } from './plan.js';

const BLOCK_SECONDS = 0.0015;
const SPAN_BLOCKS = 4;
/** Longer than the period of the lowest voice, whose pulses are no attacks. */
const PAST_BLOCKS = 20;
const BLOCKS = 32;
/** 5 dB. Steady noise seldom rises so far. */
const RISE = 3;
/** Attacks closer than this are heard as one, and leave no time to make up the stretch. */
const REST_SECONDS = 0.045;
/** 15 dB. A rise this far just after an attack is the real hit, and the first only led up to it. */
const SURGE = 30;
const VIEWS = 3;
/** More than can lie within a frame's reach. */
const ROOM = 16;

export class Attacks {
  private readonly block: number;
  private readonly rest: number;
  /** For each view, rings of the energies of blocks, and of the spans that end with them. */
  private readonly energies = new Float64Array(VIEWS * BLOCKS);
  private readonly spans = new Float64Array(VIEWS * BLOCKS);
  private readonly found = new Float64Array(ROOM);
  private count = 0;
  private passed = 0;
  private blocks = 0;
  private position = 0;
  private latest = -Infinity;

  constructor(
    sampleRate: number,
    private readonly channels: SpectralArrays['channels'],
  ) {
    this.block = Math.ceil(BLOCK_SECONDS * sampleRate);
    this.rest = REST_SECONDS * sampleRate;
  }

  /** The input sample of the attack `skipped` after the first that is not yet passed, or Infinity. */
  at(skipped: number): number {
    const index = this.passed + skipped;
    return index < this.count ? this.found[index % ROOM] : Infinity;
  }

  pass(): void {
    this.passed++;
  }

  /** Looks as far as input sample `end`. The history starts with sample `origin`. */
  scan(origin: number, end: number): void {
    for (; this.position + this.block <= end; this.position += this.block) {
      this.measure(this.position - origin);
      const since = this.position - this.latest;
      if (since >= this.rest && this.rises(RISE, VIEWS)) {
        this.latest = this.found[this.count++ % ROOM] = this.position;
        this.passed = Math.max(this.passed, this.count - ROOM);
      } else if (since < this.rest && since > SPAN_BLOCKS * this.block && this.rises(SURGE, 1)) {
        this.latest = this.found[(this.count - 1) % ROOM] = this.position;
      }
      this.blocks++;
    }
  }

  /** Starts afresh from an input sample. */
  reset(position: number): void {
    this.energies.fill(0);
    this.spans.fill(0);
    this.count = this.passed = 0;
    this.blocks = BLOCKS;
    this.position = position;
    this.latest = -Infinity;
  }

  private measure(from: number): void {
    const { channels, energies } = this;
    let plain = 0;
    let first = 0;
    let second = 0;
    for (let c = 0; c < channels.length; c++) {
      const x = channels[c].history;
      let last = x[from - 1];
      let lastSlope = last - x[from - 2];
      for (let n = from, end = from + this.block; n < end; n++) {
        const sample = x[n];
        const slope = sample - last;
        plain += sample * sample;
        first += slope * slope;
        second += (slope - lastSlope) * (slope - lastSlope);
        last = sample;
        lastSlope = slope;
      }
    }
    const slot = this.blocks % BLOCKS;
    energies[slot] = plain;
    energies[BLOCKS + slot] = first;
    energies[2 * BLOCKS + slot] = second;
    for (let view = 0; view < VIEWS * BLOCKS; view += BLOCKS) {
      let span = 0;
      for (let i = 0; i < SPAN_BLOCKS; i++) span += energies[view + ((this.blocks - i) % BLOCKS)];
      this.spans[view + slot] = span;
    }
  }

  /** Whether the newest span holds `ratio` times the energy of any just before, in one of the first `views`. */
  private rises(ratio: number, views: number): boolean {
    const { spans, blocks } = this;
    let rises = false;
    for (let view = 0; view < views * BLOCKS; view += BLOCKS) {
      const span = spans[view + (blocks % BLOCKS)];
      let age = SPAN_BLOCKS;
      const oldest = SPAN_BLOCKS + PAST_BLOCKS;
      while (age < oldest && span > ratio * spans[view + ((blocks - age) % BLOCKS)]) age++;
      rises ||= age === oldest;
    }
    return rises;
  }
}
