// The recent past of a signal, in one run of an array, for work that reads at places of its own
// choosing: pitch periods fall on no grid of frames. There are zeros before the signal starts.
import type { Samples } from '../../audio.js';
import { copy } from './copy.js';

export class History {
  /** The number of the sample that `samples[0]` holds. */
  private origin = 0;
  /** How many samples have been pushed. */
  end = 0;

  /** It keeps at least the last `span` samples. The rest of the array is room to push into. */
  constructor(
    readonly samples: Float64Array,
    private readonly span: number,
  ) {
    this.reset();
  }

  /** Where sample number `position` lies in `samples`, until the next push. */
  indexOf(position: number): number {
    return position - this.origin;
  }

  push(input: Samples, from: number, count: number): void {
    const { samples, span } = this;
    const filled = this.end - this.origin;
    if (filled + count > samples.length) {
      samples.copyWithin(0, filled - span, filled);
      this.origin = this.end - span;
    }
    copy(input, from, samples, this.end - this.origin, count);
    this.end += count;
  }

  reset(): void {
    this.samples.fill(0);
    this.origin = -this.span;
    this.end = 0;
  }
}
