// Protection for the listener. It does nothing below its limits, turns down at once what would pass
// them, and lets go slowly.

/** −1 dBFS, to which a download is also turned down. */
export const HIGHEST_PEAK = 0.891;
/** −9 dBFS: about as loud as a mastered record, and 6 dB under a howl of feedback. */
export const HIGHEST_RMS = 0.355;
export const RMS_SECONDS = 0.05;
/** Slow enough not to distort a bass note. */
const RELEASE_SECONDS = 0.4;

export class Limiter {
  gain = 1;
  private power = 0;

  constructor(private readonly sampleRate: number) {}

  process(input: readonly Float32Array[], output: readonly Float32Array[]): void {
    const follow = 1 / (RMS_SECONDS * this.sampleRate);
    const release = 1 / (RELEASE_SECONDS * this.sampleRate);
    for (let n = 0; n < output[0].length; n++) {
      let peak = 0;
      for (let c = 0; c < input.length; c++) peak = Math.max(peak, Math.abs(input[c][n]));
      const sound = Number.isFinite(peak);
      if (!sound) peak = 0;
      this.power += follow * (peak * peak - this.power);
      const allowed = Math.min(1, HIGHEST_PEAK / peak, HIGHEST_RMS / Math.sqrt(this.power));
      this.gain = Math.min(allowed, this.gain + release * (allowed - this.gain));
      for (let c = 0; c < output.length; c++) {
        output[c][n] = sound && c < input.length ? this.gain * input[c][n] : 0;
      }
    }
  }
}
