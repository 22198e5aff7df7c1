// The steps of a partitioned convolution. src/kernels/spectra/convolution.ts says what they compute.

export { realFft, realIfft } from './fft';

export function multiplyAdd(a: usize, b: usize, sum: usize, half: usize, adding: bool): void {
  const kept = i64x2.splat(adding ? -1 : 0);
  for (const end = sum + half; sum < end; a += 16, b += 16, sum += 16) {
    const ar = v128.load(a);
    const ai = v128.load(a + half);
    const br = v128.load(b);
    const bi = v128.load(b + half);
    const re = f64x2.sub(f64x2.mul(ar, br), f64x2.mul(ai, bi));
    const im = f64x2.add(f64x2.mul(ar, bi), f64x2.mul(ai, br));
    v128.store(sum, f64x2.add(re, v128.and(v128.load(sum), kept)));
    v128.store(sum + half, f64x2.add(im, v128.and(v128.load(sum + half), kept)));
  }
}
