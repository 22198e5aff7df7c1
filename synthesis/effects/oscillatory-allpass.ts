// A second-order allpass with z⁻ᴺ for each delay:
//
//   H = (r² − 2r·cos θ·z⁻ᴺ + z⁻²ᴺ) / (1 − 2r·cos θ·z⁻ᴺ + r²·z⁻²ᴺ)
//
// Its echoes are N samples apart and follow the damped sinusoid rᵐ·sin(mθ + φ).

import { Ramp } from '../../src/control/ramp.js';
import { DelayLine } from './delay-line.js';
import { decayGain } from './reverb/decay.js';

/** 2·cos θ, for eight echoes to a cycle. */
const TWICE_COSINE = Math.SQRT2;
const LARGEST_RADIUS = 0.85;

export class OscillatoryAllpass {
  private readonly line: DelayLine;
  private readonly radius: Ramp;

  constructor(
    private readonly delay: number,
    private readonly sampleRate: number,
  ) {
    this.line = new DelayLine(2 * delay);
    this.radius = new Ramp(sampleRate);
  }

  /** It dies away too soon to lengthen a decay of `rt60` seconds. */
  set(rt60: number): void {
    this.radius.set(Math.min(LARGEST_RADIUS, decayGain(this.delay / this.sampleRate, rt60 / 3)));
  }

  process(samples: Float64Array, length: number): void {
    const { line, delay } = this;
    for (let n = 0; n < length; n++) {
      const r = this.radius.next();
      const once = TWICE_COSINE * r * line.read(delay);
      const twice = line.read(2 * delay);
      const w = samples[n] + once - r * r * twice;
      line.write(w);
      samples[n] = r * r * w - once + twice;
    }
  }

  reset(): void {
    this.line.clear();
    this.radius.finish();
  }
}
