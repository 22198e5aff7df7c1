// The best path through each frame's readings (Viterbi), decided a fixed number of frames late so
// that it can stream. A path costs the sum of its readings' costs over time, and more for each move
// of F1 to F3 and each change of voice (Talkin, 1987). So columns hold, and so does the ceiling.
import type { Reading } from './reading.js';

/** 400 ms at the usual hop, which spans a long vowel. */
export const LOOK_AHEAD = 80;
const DEPTH = LOOK_AHEAD + 1;
const FOLLOWED = 3;
/** In cost × seconds: for a move by a factor of e, and for a step to the next length of tract. */
const MOVE_COST = 0.15;
const VOICE_CHANGE_COST = 0.003;
/** No move counts for more than this many nepers, which is also what a formant's going does. */
const LONGEST_MOVE = 0.4;

export class FormantPath {
  /** What `decide` chose: the count, then each formant's frequency and bandwidth, from `chosen`. */
  readonly rows: Float64Array;
  chosen = 0;
  /** Of the frame to be added: the time that it stands for, and how much it counts, up to 1. */
  seconds = 0.5;
  weight = 0.5;
  private readonly width: number;
  private readonly cameFrom: Uint8Array;
  private costs: Float64Array;
  private nextCosts: Float64Array;
  /** ln of the followed formants of each reading, and 0 for one that is absent. */
  private logs: Float64Array;
  private nextLogs: Float64Array;
  private newest = 0;
  private best = 0;

  constructor(
    private readonly states: number,
    mostFormants: number,
  ) {
    this.width = 1 + 2 * mostFormants;
    this.rows = new Float64Array(DEPTH * states * this.width);
    this.cameFrom = new Uint8Array(DEPTH * states);
    this.costs = new Float64Array(states);
    this.nextCosts = new Float64Array(states);
    this.logs = new Float64Array(states * FOLLOWED);
    this.nextLogs = new Float64Array(states * FOLLOWED);
  }

  add(readings: Reading[]): void {
    const { states, rows, costs, nextCosts, logs, nextLogs, weight } = this;
    this.newest = (this.newest + 1) % DEPTH;
    let least = Infinity;
    for (let to = 0; to < states; to++) {
      const { count, frequenciesHz, bandwidthsHz, cost } = readings[to];
      const row = (this.newest * states + to) * this.width;
      rows[row] = count;
      for (let i = 0; i < count; i++) {
        rows[row + 1 + 2 * i] = frequenciesHz[i];
        rows[row + 2 + 2 * i] = bandwidthsHz[i];
      }
      for (let i = 0; i < FOLLOWED; i++) {
        nextLogs[to * FOLLOWED + i] = i < count ? Math.log(frequenciesHz[i]) : 0;
      }
      let best = Infinity;
      for (let from = 0; from < states; from++) {
        let moved = 0;
        for (let i = 0; i < FOLLOWED; i++) {
          moved += Math.min(
            LONGEST_MOVE,
            Math.abs(nextLogs[to * FOLLOWED + i] - logs[from * FOLLOWED + i]),
          );
        }
        const total =
          costs[from] + weight * MOVE_COST * moved + VOICE_CHANGE_COST * Math.abs(to - from);
        if (total >= best) continue;
        best = total;
        this.cameFrom[this.newest * states + to] = from;
      }
      nextCosts[to] = best + weight * this.seconds * cost;
      if (nextCosts[to] < least) {
        least = nextCosts[to];
        this.best = to;
      }
    }
    for (let state = 0; state < states; state++) nextCosts[state] -= least;
    this.costs = nextCosts;
    this.nextCosts = costs;
    this.logs = nextLogs;
    this.nextLogs = logs;
  }

  /** Reads the best path `age` frames before the newest, at most the look-ahead. */
  decide(age: number): void {
    let state = this.best;
    let slot = this.newest;
    for (let step = 0; step < age; step++) {
      state = this.cameFrom[slot * this.states + state];
      slot = (slot === 0 ? DEPTH : slot) - 1;
    }
    this.chosen = (slot * this.states + state) * this.width;
  }
}
