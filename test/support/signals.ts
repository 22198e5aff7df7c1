// Seeded signals and textbook measures, written apart from the product's code.

/** A seeded source of uniform numbers in [0, 1). */
export function random(seed = 1) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Gaussian white noise. */
export function noise(length, seed = 1, level = 1) {
  const next = random(seed);
  return Float64Array.from(
    { length },
    () => level * Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
  );
}

export function sine(length, hz, sampleRate, level = 1) {
  return Float64Array.from(
    { length },
    (_, n) => level * Math.sin((2 * Math.PI * hz * n) / sampleRate),
  );
}

export function impulse(length, at = 0) {
  return Float64Array.from({ length }, (_, n) => (n === at ? 1 : 0));
}

export const mono = (samples, sampleRate = 44100) => ({ sampleRate, channels: [samples] });
export const db = (amplitude) => 20 * Math.log10(Math.abs(amplitude));
export const rms = (x) => Math.sqrt(x.reduce((sum, v) => sum + v * v, 0) / x.length);
export const peak = (x) => x.reduce((most, v) => Math.max(most, Math.abs(v)), 0);

/** In dB; Infinity when the two are equal, and NaN if either holds a NaN. */
export function snr(reference, actual) {
  if (reference.length !== actual.length) {
    throw new Error(`${actual.length} samples, expected ${reference.length}`);
  }
  const error = rms(Float64Array.from(reference, (v, n) => v - actual[n]));
  return error === 0 ? Infinity : db(rms(reference) / error);
}

/** The difference equation of b / a, with a[0] = 1. */
export function lfilter(b, a, x) {
  const y = new Float64Array(x.length);
  for (let n = 0; n < x.length; n++) {
    for (let i = 0; i < b.length && i <= n; i++) y[n] += b[i] * x[n - i];
    for (let i = 1; i < a.length && i <= n; i++) y[n] -= a[i] * y[n - i];
  }
  return y;
}

export function convolve(a, b) {
  return Array.from(lfilter(b, [1], [...a, ...new Array(b.length - 1).fill(0)]));
}

/** |Σ x[n]·e^(−jωn)|. */
export function magnitudeAt(x, omega) {
  let re = 0;
  let im = 0;
  for (let n = 0; n < x.length; n++) {
    re += x[n] * Math.cos(omega * n);
    im -= x[n] * Math.sin(omega * n);
  }
  return Math.hypot(re, im);
}

/** A stable A(z) = [1, …] of even order, with well-spread poles no further out than `radius`. */
export function stablePolynomial(order, radius, seed = 1) {
  const next = random(seed);
  let polynomial = [1];
  for (let pair = 0; pair < order / 2; pair++) {
    const angle = ((pair + 0.2 + 0.6 * next()) * 2 * Math.PI) / order;
    const r = radius - 0.08 * next();
    polynomial = convolve(polynomial, [1, -2 * r * Math.cos(angle), r * r]);
  }
  return polynomial;
}

/** The frame for gain / A(z). */
export function lpcFrame(polynomial, gain = 1, time = 0) {
  return { time, gain, coefficients: polynomial.slice(1).map((a) => -a) };
}
