// Reads and writes an all-pole envelope of any of the three kinds.
import { SpecenvError } from '../../errors.js';
import type { Layout } from '../envelope.js';
import { stepDown, stepUp } from './all-pole.js';
import { LineSpectra } from './lsf.js';

const RULES: Record<string, string> = {
  lpc: 'a pole lies on or outside the unit circle (the sign is y[n] = g·x[n] + Σ aᵢ·y[n−i])',
  reflection: 'every reflection coefficient must be above -1 and below 1',
  lsf: 'line spectral frequencies must rise strictly between 0 and π',
};

/** What it returns is valid until its next call. */
export class Predictor {
  private readonly kind: Layout['kind'];
  private readonly scratch: Float64Array;
  private readonly lines: LineSpectra | undefined;

  constructor({ kind, size }: Pick<Layout, 'kind' | 'size'>) {
    this.kind = kind;
    this.scratch = new Float64Array(size);
    this.lines = kind === 'lsf' ? new LineSpectra(size) : undefined;
  }

  /** a1…ap, stable or not. */
  coefficients(values: Float64Array): Float64Array {
    if (this.kind === 'lpc') return values;
    if (this.lines) this.lines.toPredictor(values, this.scratch);
    else stepUp(values, this.scratch);
    return this.scratch;
  }

  /** k1…kp, or nothing if the filter is unstable. */
  stableReflections(values: Float64Array): Float64Array | undefined {
    if (this.kind === 'reflection') {
      for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) < 1)) return undefined;
      return values;
    }
    for (let i = 0; i < values.length && this.lines; i++) {
      if (!(values[i] > (i ? values[i - 1] : 0) && values[i] < Math.PI)) return undefined;
    }
    return stepDown(this.coefficients(values), this.scratch) ? this.scratch : undefined;
  }

  reflections(values: Float64Array): Float64Array {
    const k = this.stableReflections(values);
    if (k) return k;
    throw new SpecenvError('unstable', `the envelope is not stable: ${RULES[this.kind]}`);
  }

  /** Writes k1…kp as this kind's values. */
  write(k: Float64Array, values: Float64Array): void {
    if (this.lines) this.lines.fromReflections(k, values);
    else if (this.kind === 'lpc') stepUp(k, values);
    else values.set(k);
  }
}
