// Band-limited pulses of unit power, whose pitch may glide. Each is a Blackman-windowed sinc placed
// between samples, so its partials are level to 0.42 of the sample rate and nothing aliases. With a
// period of T samples a pulse's height is √T, and the train's mean, 1 / √T, is taken away.

/** A pulse starts when it is due, so its peak is half of this later. */
export const PULSE_LENGTH = 64;
/** In cycles a sample: the window's transition then ends at the Nyquist frequency. */
const CUTOFF = 0.457;

function addPulse(target: Float64Array, start: number, height: number): void {
  const peak = start + PULSE_LENGTH / 2;
  for (let n = Math.ceil(start); n < start + PULSE_LENGTH; n++) {
    const x = n - peak;
    const cosine = Math.cos((2 * Math.PI * x) / PULSE_LENGTH);
    const sinc = x === 0 ? 2 * CUTOFF : Math.sin(2 * Math.PI * CUTOFF * x) / (Math.PI * x);
    target[n] += height * sinc * (0.34 + cosine * (0.5 + 0.16 * cosine));
  }
}

export class PulseTrain {
  /** In periods. A pulse is due when it reaches 1. Were it ever undefined, V8 would box each value. */
  private phase = 0;

  constructor(private readonly firstPhase = 0) {
    this.phase = firstPhase;
  }

  /**
   * Adds `count` samples at `at`, over which the pitch goes from `from` to `to` cycles a sample.
   * The last pulse may run `PULSE_LENGTH` further.
   */
  add(target: Float64Array, at: number, count: number, from: number, to: number, gain = 1): void {
    const slope = (to - from) / count;
    const mean = gain * Math.sqrt((from + to) / 2);
    let { phase } = this;
    for (let n = 0; n < count; n++) {
      const pitch = from + slope * (n + 0.5);
      phase += pitch;
      target[at + n + PULSE_LENGTH / 2] -= mean;
      if (phase < 1) continue;
      phase -= 1;
      addPulse(target, at + n + 1 - phase / pitch, gain / Math.sqrt(pitch));
    }
    this.phase = phase;
  }

  /** Times the pulses, at a steady pitch, so that one peaks after this many samples. */
  peakIn(samples: number, pitch: number): void {
    const phase = (PULSE_LENGTH / 2 - samples) * pitch;
    this.phase = phase - Math.floor(phase);
  }

  reset(): void {
    this.phase = this.firstPhase;
  }
}
