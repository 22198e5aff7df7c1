// Both paths against textbook sums: this file also runs with WebAssembly forbidden.
import { describe, expect, it } from 'vitest';
import { autocorrelate } from '../../../src/kernels/prediction/autocorrelation.js';
import { complexExponential, complexReciprocal } from '../../../src/kernels/spectra/complex.js';
import * as fft from '../../../src/kernels/spectra/fft.js';
import { forwardPortable } from '../../../src/kernels/spectra/fft-portable.js';
import { cosineMoments, powerSeries } from '../../../src/kernels/spectra/series.js';
import * as vector from '../../../src/kernels/vector.js';
import { noise, snr } from '../../support/signals.js';

const sum = (count, term) =>
  Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b);
const series = (length, term) => Float64Array.from({ length }, (_, i) => term(i));

describe('the FFT', () => {
  it.each([16, 32, 64, 128, 512])('is the DFT at size %i, of a shorter signal', (size) => {
    const x = noise(size - 3, size);
    const spectrum = fft.createSpectrum(size);
    fft.forwardFft(x, spectrum);
    const dft = (wave) =>
      series(size / 2 + 1, (k) =>
        sum(x.length, (n) => x[n] * wave((-2 * Math.PI * ((k * n) % size)) / size)),
      );
    expect(snr(dft(Math.cos), spectrum.re)).toBeGreaterThan(280);
    expect(snr(dft(Math.sin), spectrum.im)).toBeGreaterThan(280);
  });

  it.each([16, 32, 1024, 2048, 65536])('equals fft.js and inverts at size %i', (size) => {
    const x = noise(size, 2);
    const [ours, theirs] = [fft.createSpectrum(size), fft.createSpectrum(size)];
    fft.forwardFft(x, ours);
    forwardPortable(x, theirs);
    expect(snr(theirs.im, ours.im)).toBeGreaterThan(280);
    const back = new Float64Array(size);
    fft.inverseFft(ours, back);
    expect(snr(x, back)).toBeGreaterThan(280);
  });

  it('gives the autocorrelation from the power spectrum, as the direct sum does', () => {
    const x = noise(101, 3);
    const expected = series(19, (k) => sum(101 - k, (n) => x[n] * x[n + k]));
    const [power, r] = [new Float64Array(65), new Float64Array(19)];
    fft.powerSpectrum(x, power);
    fft.inverseEvenFft(power, r);
    expect(snr(expected, r)).toBeGreaterThan(280);
    autocorrelate(x, r.fill(0));
    expect(snr(expected, r)).toBeGreaterThan(280);
  });

  it('convolves round the circle', () => {
    const [x, h, y] = [noise(32, 4), noise(32, 5), new Float64Array(32)];
    const expected = series(32, (n) => sum(32, (i) => h[i] * x[(n - i + 32) % 32]));
    const a = fft.createSpectrum(32);
    fft.forwardFft(h, a);
    fft.convolveCircular(x, a, y);
    expect(snr(expected, y)).toBeGreaterThan(280);
  });
});

describe('vector arithmetic', () => {
  const x = noise(1001, 6, 100);
  const out = new Float64Array(1001);

  it('takes exponentials and logarithms to 13 digits', () => {
    vector.exponential(x, out);
    expect(Math.max(...out.map((v, n) => Math.abs(v / Math.exp(x[n]) - 1)))).toBeLessThan(1e-13);
    vector.logarithm(x.map(Math.exp), out);
    expect(Math.max(...out.map((v, n) => Math.abs(v - x[n])))).toBeLessThan(1e-13);
    vector.logarithm(new Float64Array(1001), out);
    expect(out[1000]).toBeCloseTo(-708.396, 2);
  });

  it('takes complex exponentials and reciprocals', () => {
    const z = { re: x.map((v) => v / 100), im: x.slice() };
    complexExponential(z);
    expect(
      snr(
        x.map((v) => Math.exp(v / 100) * Math.cos(v)),
        z.re,
      ),
    ).toBeGreaterThan(250);
    complexReciprocal(z, 2);
    expect(
      snr(
        x.map((v) => -2 * Math.exp(-v / 100) * Math.sin(v)),
        z.im,
      ),
    ).toBeGreaterThan(250);
  });

  it('multiplies, and gives the energy', () => {
    expect(vector.multiply(x, x, out) / sum(1001, (n) => x[n] ** 4)).toBeCloseTo(1, 12);
    expect(out).toEqual(x.map((v) => v * v));
  });
});

it('sums series at uneven angles', () => {
  const [angles, c] = [noise(37, 7), noise(21, 8)];
  const points = { re: angles.map(Math.cos), im: angles.map(Math.sin) };
  const values = { re: new Float64Array(37), im: new Float64Array(37) };
  powerSeries(c, points, values);
  expect(
    snr(
      angles.map((a) => sum(21, (i) => c[i] * Math.sin(i * a))),
      values.im,
    ),
  ).toBeGreaterThan(280);
  const moments = new Float64Array(21);
  cosineMoments(angles, points.re, moments);
  expect(
    snr(
      series(21, (k) => sum(37, (n) => angles[n] * Math.cos(k * angles[n]))),
      moments,
    ),
  ).toBeGreaterThan(260);
});
