// The best path through each frame's pitch candidates (Viterbi), decided a fixed number of frames
// late so that it can stream. A path scores the sum of its candidates' strengths, less a cost for
// each octave that it jumps and for each change of voicing (Boersma, 1993).
import { type Candidates, MOST_CANDIDATES } from './candidates.js';
import type { Voicing } from './voicing.js';

/** The costs are in strength × seconds, so that the path does not depend on the hop. */
const OCTAVE_JUMP_COST = 0.006;
const VOICING_CHANGE_COST = 0.0035;
/** State 0 is "unvoiced", and state i is candidate i − 1. */
const STATES = MOST_CANDIDATES + 1;

export class PitchPath {
  /** The frame that `decide` was last asked for. */
  frequencyHz = 0;
  periodicity = 0;
  private readonly depth: number;
  private readonly frequencies: Float64Array;
  private readonly periodicities: Float64Array;
  private readonly cameFrom: Uint8Array;
  private scores = new Float64Array(STATES);
  private nextScores = new Float64Array(STATES);
  private octaves = new Float64Array(STATES);
  private nextOctaves = new Float64Array(STATES);
  private states = 0;
  private best = 0;
  private newest = 0;

  constructor(
    lookAhead: number,
    private readonly hopSeconds: number,
  ) {
    this.depth = lookAhead + 1;
    this.frequencies = new Float64Array(this.depth * STATES);
    this.periodicities = new Float64Array(this.depth * STATES);
    this.cameFrom = new Uint8Array(this.depth * STATES);
  }

  reset(): void {
    this.states = 0;
  }

  /** Extends every path by one frame. */
  add(candidates: Candidates, voicing: Voicing): void {
    const { scores, nextScores, octaves, nextOctaves, frequencies, periodicities } = this;
    const jump = OCTAVE_JUMP_COST / this.hopSeconds;
    const change = VOICING_CHANGE_COST / this.hopSeconds;
    this.newest = (this.newest + 1) % this.depth;
    const row = this.newest * STATES;
    periodicities[row] = 0;
    let top = -Infinity;
    for (let to = 0; to <= candidates.count; to++) {
      if (to > 0) {
        frequencies[row + to] = candidates.frequenciesHz[to - 1];
        periodicities[row + to] = candidates.periodicities[to - 1];
        periodicities[row] = Math.max(periodicities[row], periodicities[row + to]);
        nextOctaves[to] = candidates.octaves[to - 1];
      }
      let best = this.states === 0 ? 0 : -Infinity;
      for (let from = 0; from < this.states; from++) {
        let score = scores[from];
        if (from > 0 && to > 0) score -= jump * Math.abs(nextOctaves[to] - octaves[from]);
        else if (from !== to) score -= change;
        if (score <= best) continue;
        best = score;
        this.cameFrom[row + to] = from;
      }
      nextScores[to] = best + (to > 0 ? candidates.strengths[to - 1] : voicing.threshold);
      if (nextScores[to] > top) {
        top = nextScores[to];
        this.best = to;
      }
    }
    this.states = candidates.count + 1;
    for (let state = 0; state < this.states; state++) nextScores[state] -= top;
    this.scores = nextScores;
    this.nextScores = scores;
    this.octaves = nextOctaves;
    this.nextOctaves = octaves;
  }

  /** Makes the newest frames unvoiced after all, as far as they are still undecided. */
  unvoice(frames: number): void {
    for (let age = 0; age < Math.min(frames, this.depth); age++) {
      const row = ((this.newest - age + this.depth) % this.depth) * STATES;
      this.frequencies.fill(0, row, row + STATES);
    }
  }

  /** Reads the best path `age` frames before the newest, at most the look-ahead. */
  decide(age: number): void {
    let state = this.best;
    let slot = this.newest;
    for (let step = 0; step < age; step++) {
      state = this.cameFrom[slot * STATES + state];
      slot = (slot === 0 ? this.depth : slot) - 1;
    }
    this.frequencyHz = this.frequencies[slot * STATES + state];
    this.periodicity = this.periodicities[slot * STATES + state];
  }
}
