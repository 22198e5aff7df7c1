// The recursions of H = g / A(z), with A = 1 − Σ aᵢ z⁻ⁱ and Aₘ(z) = Aₘ₋₁(z) + kₘ z⁻ᵐ Aₘ₋₁(1/z).
// Arrays hold a1…ap and k1…kp. Markel and Gray, "Linear Prediction of Speech" (1976).

/** Raises the predictor's order from m to m + 1. An array brings k, since a number may be boxed. */
export function raiseOrder(a: Float64Array, m: number, reflections: Float64Array): void {
  const k = reflections[m];
  for (let i = 0, j = m - 1; i <= j; i++, j--) {
    const near = a[i];
    const far = a[j];
    a[i] = near + k * far;
    a[j] = far + k * near;
  }
  a[m] = -k;
}

/** Reflection to predictor coefficients. The two may be one array. */
export function stepUp(k: Float64Array, a: Float64Array): void {
  for (let m = 0; m < k.length; m++) raiseOrder(a, m, k);
}

/** Predictor to reflection coefficients, which may be one array. False if the filter is unstable. */
export function stepDown(a: Float64Array, k: Float64Array): boolean {
  k.set(a);
  for (let m = a.length - 1; m >= 0; m--) {
    const last = -k[m];
    if (!(Math.abs(last) < 1)) return false;
    const scale = 1 / ((1 - last) * (1 + last));
    for (let i = 0, j = m - 1; i <= j; i++, j--) {
      const near = k[i];
      const far = k[j];
      k[i] = (near - last * far) * scale;
      k[j] = (far - last * near) * scale;
    }
    k[m] = last;
  }
  return true;
}

/**
 * Levinson's recursion from the autocorrelation r0…rp to both sets of coefficients. Returns the
 * prediction error. It stops early, leaving zeros, rather than let rounding make it unstable.
 */
export function levinson(r: Float64Array, a: Float64Array, k: Float64Array): number {
  let error = r[0];
  for (let m = 0; m < k.length; m++) {
    let even = -r[m + 1];
    let odd = m & 1 ? a[m - 1] * r[1] : 0;
    for (let i = 0; i + 1 < m; i += 2) {
      even += a[i] * r[m - i];
      odd += a[i + 1] * r[m - i - 1];
    }
    const next = (even + odd) / error;
    if (!(Math.abs(next) < 1 - 1e-12)) {
      a.fill(0, m);
      k.fill(0, m);
      break;
    }
    k[m] = next;
    raiseOrder(a, m, k);
    error *= 1 - next * next;
  }
  return error;
}

/**
 * The mean of 1 / |A(D(z))|² over plain frequency. That is a Poisson integral, whose value is
 * B(−λ) / (A(−λ)·Π(1 − k²)), where B is A with the sign of every k changed.
 */
export function allPolePower(k: Float64Array, lambda: number): number {
  let power = 1;
  if (lambda === 0) {
    for (let m = 0; m < k.length; m++) power *= 1 - k[m] * k[m];
    return 1 / power;
  }
  let mirrorA = 1;
  let mirrorB = 1;
  for (let m = 0; m < k.length; m++) {
    const growthA = 1 - k[m] * lambda * mirrorA;
    const growthB = 1 + k[m] * lambda * mirrorB;
    mirrorA = (k[m] - lambda * mirrorA) / growthA;
    mirrorB = (-k[m] - lambda * mirrorB) / growthB;
    power *= growthB / (growthA * (1 - k[m] * k[m]));
  }
  return power;
}

/** The reflection coefficients of a1…ap with every pole's radius times `scale`. False if unstable. */
export function stepDownScaled(a: Float64Array, scale: number, k: Float64Array): boolean {
  for (let i = 0, power = 1; i < a.length; i++) {
    power *= scale;
    k[i] = power * a[i];
  }
  return stepDown(k, k);
}

/**
 * Fills `k` from a predictor whose poles only rounding can have put outside the unit circle. All are
 * drawn in, by the least that leaves the predictor of `k` stable too. `work` is as long as `k`.
 */
export function drawIn(a: Float64Array, k: Float64Array, work: Float64Array): void {
  for (let margin = 0; margin < 1; margin = 4 * margin || 1e-9) {
    if (!stepDownScaled(a, 1 - margin, k)) continue;
    stepUp(k, work);
    if (stepDown(work, work)) return;
  }
  k.fill(0);
}
