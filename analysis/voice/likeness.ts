// How alike each channel is to the loudest, about a moment: the correlation ρ of their slopes. Slopes
// stress the treble, where a voice's noise is.
import type { History } from '../../src/dsp/streaming/history.js';

/** On either side. Unrelated noises then correlate by under 0.1 at any usual sample rate. */
const REACH_SECONDS = 0.01;
/** Another channel leads once it has this much more energy, so that equals do not take turns. */
const TAKEOVER = 2;
/** From here up, what is left is rounding. */
const SAME = 0.9999;

export class ChannelLikeness {
  /** Each channel's ρ, and then the index of the one that leads. */
  private readonly result: Float64Array;
  private readonly energies: Float64Array;
  private readonly reach: number;
  private leader = 0;

  constructor(
    private readonly channels: History[],
    sampleRate: number,
  ) {
    this.result = new Float64Array(channels.length + 1);
    this.energies = new Float64Array(channels.length);
    this.reach = Math.floor(REACH_SECONDS * sampleRate);
  }

  /** At an input sample. The result is the caller's until the next call. */
  at(position: number): Float64Array {
    const { result, energies } = this;
    for (let c = 0; c < energies.length; c++) energies[c] = this.sum(c, c, position);
    for (let c = 0; c < energies.length; c++) {
      if (energies[c] > TAKEOVER * energies[this.leader]) this.leader = c;
    }
    const { leader } = this;
    for (let c = 0; c < energies.length; c++) {
      const scale = Math.sqrt(energies[c]) * Math.sqrt(energies[leader]);
      const likeness = c === leader ? 1 : this.sum(c, leader, position) / scale || 0;
      result[c] = Math.abs(likeness) > SAME ? Math.sign(likeness) : likeness;
    }
    result[energies.length] = leader;
    return result;
  }

  reset(): void {
    this.leader = 0;
  }

  private sum(first: number, second: number, position: number): number {
    const a = this.channels[first].samples;
    const b = this.channels[second].samples;
    const centre = this.channels[first].indexOf(position);
    let sum = 0;
    for (let n = centre - this.reach; n < centre + this.reach; n++) {
      sum += (a[n + 1] - a[n]) * (b[n + 1] - b[n]);
    }
    return sum;
  }
}
