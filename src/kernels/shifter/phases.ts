// The phase vocoder's work on phases, as kernels with their portable twins. The result is the
// input's own spectrum X, with each bin turned by a rotation θ that all the channels share. Angles
// are in turns, and frequencies in turns a sample.
import type { Spectrum32 } from '../spectra/transform32.js';
import type { Run } from './spectra.js';

const wrapped = (turns: number): number => turns - Math.round(turns);

/**
 * `spectrum` goes from the last frame's X′ to X = short + weight·(long − short), and X·conj(X′),
 * whose angle is how far each bin has turned, is added to `turns`.
 */
export function blend(
  run: Run,
  long: Spectrum32,
  short: Spectrum32,
  weights: Float32Array,
  { re, im }: Spectrum32,
  turns: Spectrum32,
): void {
  if (run) {
    run.blend(
      long.re.byteOffset,
      long.im.byteOffset,
      short.re.byteOffset,
      short.im.byteOffset,
      weights.byteOffset,
      re.byteOffset,
      im.byteOffset,
      turns.re.byteOffset,
      turns.im.byteOffset,
      re.length,
    );
    return;
  }
  for (let k = 0; k < re.length; k++) {
    const a = short.re[k] + weights[k] * (long.re[k] - short.re[k]);
    const b = short.im[k] + weights[k] * (long.im[k] - short.im[k]);
    turns.re[k] += a * re[k] + b * im[k];
    turns.im[k] += b * re[k] - a * im[k];
    re[k] = a;
    im[k] = b;
  }
}

/**
 * θ += ω·(hop − step), where the input has moved by `step` samples and the output by `hop`. A
 * parabola through three levels gives ω roughly, and the angle turned makes it exact. Only at a
 * peak does the result mean anything. `levels` is scratch.
 */
export function advancePhases(
  run: Run,
  powers: Float32Array,
  levels: Float32Array,
  { re, im }: Spectrum32,
  rotations: Float32Array,
  step: number,
  hop: number,
): void {
  const size = 2 * (powers.length - 1);
  if (run) {
    run.advancePhases(
      powers.byteOffset,
      levels.byteOffset,
      re.byteOffset,
      im.byteOffset,
      rotations.byteOffset,
      size,
      step,
      hop,
    );
    return;
  }
  for (let k = 0; k < powers.length; k++) levels[k] = Math.max(-126, Math.log2(powers[k]));
  for (let k = 1; k < powers.length - 1; k++) {
    const bend = Math.max(1e-3, 2 * levels[k] - levels[k - 1] - levels[k + 1]);
    const rough = (k + (levels[k + 1] - levels[k - 1]) / (2 * bend)) / size;
    const error = wrapped(Math.atan2(im[k], re[k]) / (2 * Math.PI) - rough * step);
    const frequency = step === 0 ? rough : rough + error / step;
    rotations[k] = wrapped(rotations[k] + frequency * (hop - step));
  }
}

/**
 * Gives every bin, from one valley to the next, its peak's rotation (Laroche and Dolson, 1999). The
 * two end bins are real, so a peak there cannot turn.
 */
export function lockPhases(run: Run, powers: Float32Array, rotations: Float32Array): void {
  if (run) return void run.lockPhases(powers.byteOffset, rotations.byteOffset, powers.length);
  const last = powers.length - 1;
  for (let k = 0; k <= last; ) {
    const start = k;
    while (k < last && powers[k + 1] > powers[k]) k++;
    const rotation = k === 0 || k === last ? 0 : rotations[k];
    while (k < last && powers[k + 1] <= powers[k]) k++;
    rotations.fill(rotation, start, ++k);
  }
}

/** θ = 0 where the power is `rise` times what it was `before`, there and two bins to either side. */
export function resetRisen(
  run: Run,
  powers: Float32Array,
  before: Float32Array,
  rotations: Float32Array,
  rise: number,
): void {
  const { length } = powers;
  if (run) {
    run.resetRisen(powers.byteOffset, before.byteOffset, rotations.byteOffset, length, rise);
    return;
  }
  for (let k = 0; k < length; k++) {
    const most = Math.max(k < 2 ? 0 : before[k - 2], before[k], k + 2 < length ? before[k + 2] : 0);
    if (powers[k] > rise * most) rotations[k] = 0;
  }
}

/** out = gain·e^(2πjθ)·X. */
export function rotate(
  run: Run,
  { re, im }: Spectrum32,
  rotations: Float32Array,
  gains: Float32Array,
  out: Spectrum32,
): void {
  if (run) {
    run.rotate(
      re.byteOffset,
      im.byteOffset,
      rotations.byteOffset,
      gains.byteOffset,
      out.re.byteOffset,
      out.im.byteOffset,
      re.length,
    );
    return;
  }
  for (let k = 0; k < re.length; k++) {
    const cos = gains[k] * Math.cos(2 * Math.PI * rotations[k]);
    const sin = gains[k] * Math.sin(2 * Math.PI * rotations[k]);
    out.re[k] = re[k] * cos - im[k] * sin;
    out.im[k] = re[k] * sin + im[k] * cos;
  }
}
