// Triangular bands over FFT bins. src/kernels/spectra/bands.ts describes `starts` and `shares`.

function startOf(starts: usize, band: usize): usize {
  return (<usize>load<f64>(starts + band)) << 3;
}

export function bandSums(
  starts: usize,
  bands: i32,
  shares: usize,
  values: usize,
  out: usize,
): void {
  let carried: f64 = 0;
  let at: usize = 0;
  for (const end = startOf(starts, 0); at < end; at += 8) carried += load<f64>(values + at);
  for (let band: usize = 0; band < (<usize>bands) << 3; band += 8) {
    let upper: f64 = 0;
    for (const end = startOf(starts, band + 8); at < end; at += 8) {
      const part = load<f64>(values + at) * load<f64>(shares + at);
      carried += load<f64>(values + at) - part;
      upper += part;
    }
    store<f64>(out + band, carried);
    carried = upper;
  }
}

/** A band may write one value too many, which the next one replaces. */
export function bandSpread(
  starts: usize,
  bands: i32,
  shares: usize,
  values: usize,
  out: usize,
): void {
  store<f64>(values + ((<usize>bands) << 3), 0);
  for (let at: usize = 0; at < startOf(starts, 0); at += 8) store<f64>(out + at, load<f64>(values));
  for (let band: usize = 0; band < (<usize>bands) << 3; band += 8) {
    const low = v128.load64_splat(values + band);
    const rise = f64x2.sub(v128.load64_splat(values + band, 8), low);
    for (let at = startOf(starts, band), end = startOf(starts, band + 8); at < end; at += 16) {
      v128.store(out + at, f64x2.add(low, f64x2.mul(v128.load(shares + at), rise)));
    }
  }
}
