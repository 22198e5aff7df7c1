// Exact recursions for the one-sided cepstrum, ln H(z) = Σ cᵢ z⁻ⁱ.

/** The cepstrum of g / A(z): cₙ = aₙ + Σ (i/n)·cᵢ·aₙ₋ᵢ. */
export function cepstrumOfAllPole(gain: number, a: Float64Array, c: Float64Array): void {
  c[0] = Math.log(gain);
  for (let n = 1; n < c.length; n++) {
    let sum = 0;
    for (let i = Math.max(1, n - a.length); i < n; i++) sum += i * c[i] * a[n - i - 1];
    c[n] = sum / n + (n <= a.length ? a[n - 1] : 0);
  }
}

/**
 * The same recursion solved for a. True if the rest of the cepstrum agrees, that is, if it is the
 * cepstrum of an all-pole filter of this order.
 */
export function allPoleOfCepstrum(c: Float64Array, a: Float64Array): boolean {
  for (let n = 1; n < c.length; n++) {
    let sum = 0;
    for (let i = Math.max(1, n - a.length); i < n; i++) sum += i * c[i] * a[n - i - 1];
    if (n <= a.length) a[n - 1] = c[n] - sum / n;
    else if (!(Math.abs(c[n] - sum / n) < 1e-9)) return false;
  }
  return c.length > a.length + 2;
}

/** The same series in powers of D(z) (Oppenheim and Johnson, 1972), cut at the length of `out`. */
export function warpCepstrum(c: Float64Array, lambda: number, out: Float64Array): void {
  out.fill(0);
  for (let n = c.length - 1; n >= 0; n--) {
    let before = out[0];
    out[0] = c[n] + lambda * before;
    for (let i = 1; i < out.length; i++) {
      const old = out[i];
      out[i] =
        lambda * old + (i === 1 ? (1 - lambda * lambda) * before : before - lambda * out[i - 1]);
      before = old;
    }
  }
}

/** An order that is too smooth to follow the harmonics of any voice below 500 Hz, when not warped. */
export function usualCepstralOrder(sampleRate: number, lambda: number): number {
  return Math.min(Math.round(sampleRate / 500), lambda ? 40 : 256);
}
