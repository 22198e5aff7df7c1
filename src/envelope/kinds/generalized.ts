// Mel-generalised cepstra (Tokuda, Kobayashi, Masuko and Imai, 1994), as SPTK stores them:
//
//   H = (1 + γ·Σ cᵢ·Dⁱ)^(1/γ),   which is exp Σ cᵢ·Dⁱ as γ goes to 0.
//
// The bracket is (1 + γ·c0)·A(D), with aᵢ = −γ·cᵢ / (1 + γ·c0). So γ = −1 is an all-pole envelope,
// and any other has −1/γ times that envelope's cepstrum, on the same warped axis.
import { SpecenvError } from '../../errors.js';
import type { Frame } from '../track.js';
import { stepDown } from './all-pole.js';
import { cepstrumOfAllPole } from './cepstrum.js';

/** The series is endless. It is cut where the terms left out add up to this: 0.001 dB. */
const LEFT_OUT = 1e-4;
/** Enough for that with a root at radius 0.998, which is 10 Hz wide at 16 kHz. */
const MOST_TERMS = 4096;

/** The kind of track that holds envelopes of this γ, which is from −1 to 1. */
export function generalizedKind(gamma: number): 'lpc' | 'cepstrum' {
  return gamma === -1 ? 'lpc' : 'cepstrum';
}

/** The cepstrum of 1 / A, times `scale`, with no fewer terms than A. */
function series(a: Float64Array, scale: number): number[] {
  for (let size = 8 * a.length + 8; ; size = Math.min(MOST_TERMS, 2 * size)) {
    const c = new Float64Array(size);
    cepstrumOfAllPole(1, a, c);
    let length = size;
    for (let lost = 0; length > a.length + 1; length--) {
      lost += Math.abs(scale * c[length - 1]);
      if (lost > LEFT_OUT) break;
    }
    if (4 * length <= 3 * size || size >= MOST_TERMS) {
      return Array.from(c.subarray(0, length), (term) => scale * term + 0);
    }
  }
}

/** The frame, of `generalizedKind`, for c0…cp. Cepstra differ in length from frame to frame. */
export function fromGeneralized(c: ArrayLike<number>, gamma: number, time: number): Frame {
  if (gamma === 0) return { time, coefficients: Array.from(c) };
  const base = 1 + gamma * c[0];
  const a = Float64Array.from({ length: c.length - 1 }, (_, i) => (-gamma * c[i + 1]) / base + 0);
  if (!(base > 0) || !stepDown(a, a.slice())) {
    throw new SpecenvError(
      'unstable',
      `the frame at ${Number(time.toFixed(4))} s is not a stable generalised cepstrum with γ = ${gamma}: check γ and the order, and that SPTK wrote it with neither -n nor -u`,
    );
  }
  if (gamma === -1) return { time, gain: 1 / base, coefficients: Array.from(a) };
  const coefficients = series(a, -1 / gamma);
  coefficients[0] = Math.log1p(gamma * c[0]) / gamma;
  return { time, coefficients };
}
