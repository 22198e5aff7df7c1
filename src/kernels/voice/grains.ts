// The stages that shape a voice's grains and add them to the output, with the portable twins of
// assembly/voice/grains.ts. Each works on the `spectrum` of one set of arrays. A ring is that of an
// `OverlapAdd`, in the same workspace.
import { forwardPortable, inversePortable } from '../spectra/fft-portable.js';
import { type PeriodArrays, type PeriodKernels, windowReach } from './periods.js';

export type GrainKernels = PeriodKernels &
  Record<
    | 'restoreGrain'
    | 'ratioFilter'
    | 'multiplyBins'
    | 'addSpectrum'
    | 'addFaded'
    | 'pieceSpectrum'
    | 'lowBand',
    (...values: number[]) => void
  >;
export type GrainArrays = PeriodArrays<GrainKernels>;

/**
 * With G = scale·spectrum and H = e^levels, the spectrum becomes G·√((1 + ε) / (|G / H|² + ε)). Below
 * bin `first` it then fades out, by sin⁴.
 */
export function restoreGrain(
  { run, bins, spectrum, levels }: GrainArrays,
  scale: number,
  softness: number,
  first: number,
): void {
  const { re, im } = spectrum;
  if (run) {
    run.restoreGrain(bins, re.byteOffset, im.byteOffset, scale, levels.byteOffset, softness, first);
    return;
  }
  for (let k = 0; k < bins; k++) {
    const relative = ((scale * re[k]) ** 2 + (scale * im[k]) ** 2) * Math.exp(-2 * levels[k]);
    const fade = Math.sin((Math.PI / 2) * Math.min(1, k / first)) ** 4;
    const gain = scale * fade * Math.sqrt((1 + softness) / (relative + softness));
    re[k] *= gain;
    im[k] *= gain;
  }
}

/** Makes `other` the minimum-phase filter whose ln |H| is wanted − levels, but at most `most`. */
export function ratioFilter(arrays: GrainArrays, most: number): void {
  const { run, size, bins, table, x, work, other, levels, wanted } = arrays;
  const { re, im } = other;
  if (run) {
    run.ratioFilter(
      size,
      table.byteOffset,
      wanted.byteOffset,
      levels.byteOffset,
      most,
      x.byteOffset,
      work.byteOffset,
      re.byteOffset,
      im.byteOffset,
    );
    return;
  }
  for (let k = 0; k < bins; k++) re[k] = Math.min(most, wanted[k] - levels[k]);
  im.fill(0);
  inversePortable(other, x);
  for (let n = 1; n < size / 2; n++) x[n] *= 2;
  forwardPortable(x.fill(0, bins), other);
  for (let k = 0; k < bins; k++) {
    const gain = Math.exp(re[k]);
    re[k] = gain * Math.cos(im[k]);
    im[k] = gain * Math.sin(im[k]);
  }
}

function multiplyBin({ spectrum }: GrainArrays, k: number, byRe: number, byIm: number): void {
  const { re, im } = spectrum;
  const real = re[k] * byRe - im[k] * byIm;
  im[k] = re[k] * byIm + im[k] * byRe;
  re[k] = real;
}

/** Multiplies the spectrum by `other`. */
export function applyFilter(arrays: GrainArrays): void {
  const { run, bins, spectrum, other } = arrays;
  const { re, im } = spectrum;
  if (run) {
    run.multiplyBins(bins, re.byteOffset, im.byteOffset, other.re.byteOffset, other.im.byteOffset);
  } else for (let k = 0; k < bins; k++) multiplyBin(arrays, k, other.re[k], other.im[k]);
}

/**
 * Adds the spectrum's signal to a ring from `position` on, which need not be whole. Its ends, where
 * ringing wraps round, fade over `edge` samples: a multiple of 4.
 */
export function addSpectrum(
  arrays: GrainArrays,
  edge: number,
  ring: Float64Array,
  position: number,
  gain: number,
): void {
  const { run, size, bins, table, x, work, spectrum } = arrays;
  const whole = Math.round(position);
  const start = whole & (ring.length - 1);
  if (run) {
    run.addSpectrum(
      size,
      table.byteOffset,
      spectrum.re.byteOffset,
      spectrum.im.byteOffset,
      position - whole,
      edge,
      x.byteOffset,
      work.byteOffset,
      ring.byteOffset,
      ring.length,
      start,
      gain,
    );
    return;
  }
  const step = (2 * Math.PI * (whole - position)) / size;
  for (let k = 0; k < bins; k++) multiplyBin(arrays, k, Math.cos(k * step), Math.sin(k * step));
  spectrum.im[0] = spectrum.im[bins - 1] = 0;
  inversePortable(spectrum, x);
  for (let n = 0; n < size; n++) {
    const depth = Math.min(n + 0.5, size - n - 0.5) / edge;
    const taper = depth < 1 ? Math.sin((Math.PI / 2) * depth) ** 2 : 1;
    ring[(start + n) & (ring.length - 1)] += gain * taper * x[n];
  }
}

/** Adds gain·fade·signal, from index `from`, to a ring. It keeps all 64 bits. */
export function addFaded(
  { run }: GrainArrays,
  signal: Float64Array,
  from: number,
  fade: Float64Array,
  ring: Float64Array,
  position: number,
  gain: number,
): void {
  const start = position & (ring.length - 1);
  if (run) {
    const address = signal.byteOffset + 8 * from;
    run.addFaded(address, fade.byteOffset, fade.length, ring.byteOffset, ring.length, start, gain);
    return;
  }
  for (let n = 0; n < fade.length; n++) {
    ring[(start + n) & (ring.length - 1)] += signal[from + n] * fade[n] * gain;
  }
}

/** The spectrum of fade·(signal − low), with the signal from index `from`. The fade's length is even. */
export function pieceSpectrum(
  { run, size, table, x, work, spectrum }: GrainArrays,
  signal: Float64Array,
  from: number,
  low: Float64Array,
  fade: Float64Array,
): void {
  if (run) {
    run.pieceSpectrum(
      size,
      table.byteOffset,
      signal.byteOffset + 8 * from,
      low.byteOffset,
      fade.byteOffset,
      fade.length,
      x.byteOffset,
      work.byteOffset,
      spectrum.re.byteOffset,
      spectrum.im.byteOffset,
    );
    return;
  }
  x.fill(0);
  for (let n = 0; n < fade.length; n++) x[n] = (signal[from + n] - low[n]) * fade[n];
  forwardPortable(x, spectrum);
}

/**
 * Fills `low` with the signal from index `from`, filtered by 2·(c + c²) / L with c = cos(2πn / L) and
 * |n| < L / 2. Its gain is 1 at 0 and at 1 / L cycles a sample, a half at 2 / L, and 0 at every further
 * multiple. It is worked out every `spacing` samples, with straight lines between.
 */
export function lowBand(
  { run, x, raw }: GrainArrays,
  signal: Float64Array,
  from: number,
  length: number,
  spacing: number,
  low: Float64Array,
): void {
  const reach = windowReach(length);
  if (run) {
    const address = signal.byteOffset + 8 * (from - reach);
    const count = low.length;
    run.lowBand(
      address,
      count,
      length,
      reach,
      spacing,
      x.byteOffset,
      raw.byteOffset,
      low.byteOffset,
    );
    return;
  }
  for (let i = -reach; i <= reach; i++) {
    const cosine = Math.cos((2 * Math.PI * i) / length);
    x[reach + i] = (2 * (cosine + cosine * cosine)) / length;
  }
  const base = signal[from];
  for (let n = 0, last = 0, before = 0; last < low.length; n = Math.min(low.length, n + spacing)) {
    let value = base;
    for (let i = -reach; i <= reach; i++) value += x[reach + i] * (signal[from + n + i] - base);
    for (let i = last; i < n; i++) low[i] = before + ((value - before) * (i - last)) / (n - last);
    last = n;
    before = value;
  }
}
