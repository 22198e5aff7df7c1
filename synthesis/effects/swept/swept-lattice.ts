// The warped lattice of kernels/lattice.ts, for a λ that is new at every sample. Every value in the
// FIR lattice is linear in its input y, so one pass finds both what the state gives (r, offsets) and
// what y = 1 gives (χ, slopes). The all-pole filter's output is then y = (g·x − r) / χ, the FIR
// filter's is (χ·x + r) / g, and the state moves on with no second pass through the stages.
import { allocateChannels } from '../../../src/audio.js';
import { flushDenormals } from '../../../src/kernels/filters/glide.js';

export class SweptLattice {
  private readonly states: Float64Array[];
  private readonly slopes: Float64Array;

  constructor(
    private readonly k: Float64Array,
    private readonly gain: number,
    private readonly inverse: boolean,
    channelCount: number,
  ) {
    this.states = allocateChannels(channelCount, k.length);
    this.slopes = new Float64Array(k.length);
  }

  run(
    channel: number,
    lambdas: Float64Array,
    input: Float64Array,
    output: Float64Array,
    count: number,
  ): void {
    const { k, gain, inverse, slopes } = this;
    const state = this.states[channel];
    for (let n = 0; n < count; n++) {
      const lambda = lambdas[n];
      let r = 0;
      let backward = 0;
      let chi = 1;
      let unitBackward = 1;
      for (let m = 0; m < k.length; m++) {
        const km = k[m];
        const delayed = state[m] - lambda * backward;
        const unitDelayed = -lambda * unitBackward;
        state[m] = backward + lambda * delayed;
        slopes[m] = unitBackward + lambda * unitDelayed;
        backward = delayed + km * r;
        unitBackward = unitDelayed + km * chi;
        r += km * delayed;
        chi += km * unitDelayed;
      }
      const y = inverse ? input[n] : (gain * input[n] - r) / chi;
      for (let m = 0; m < k.length; m++) state[m] += slopes[m] * y;
      output[n] = inverse ? (chi * y + r) / gain : y;
      // Near λ = 0 a state can fall through many orders of magnitude within one block.
      if (input[n] === 0) flushDenormals(state);
    }
  }

  reset(): void {
    for (const state of this.states) state.fill(0);
  }
}
