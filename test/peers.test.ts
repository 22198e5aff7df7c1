// Against numbers from SciPy and SPTK, which scripts/make-peer-numbers.py stored. SPTK's are 32-bit.
import { analyze, convertTrack, filter } from 'specenv';
import { expect, it } from 'vitest';
import peers from './peer-numbers.json';
import { lpcFrame, mono, snr } from './support/signals.js';

const RATE = 16000;
const track = { kind: 'lpc', sampleRate: RATE, frames: [lpcFrame(peers.polynomial, 0.25)] };
const noise = mono(Float64Array.from(peers.noise), RATE);
const converted = (source, options) => convertTrack(source, options).frames[0].coefficients;

it("solves SciPy's Toeplitz equations, gain included", () => {
  const { frames } = analyze(mono(Float64Array.from(peers.lfilter), RATE), {
    order: 6,
    frameSize: 128,
    hop: 64,
  });
  expect(snr(peers.toeplitz, frames[1].coefficients)).toBeGreaterThan(140);
  expect(frames[1].gain / peers.toeplitzGain).toBeCloseTo(1, 7);
});

it.each(['fft', 'fir', 'direct', 'sos', 'lattice', 'warped-lattice'])(
  "is SciPy's lfilter in the %s engine",
  (engine) => {
    expect(snr(peers.lfilter, filter(noise, track, { engine }).channels[0])).toBeGreaterThan(150);
  },
);

it.each([
  ['lpc2par', { to: 'reflection' }],
  ['lpc2c', { to: 'cepstrum', order: 20 }],
  ['lpc2lsp', { to: 'lsf' }],
])("gives the numbers of SPTK's %s", (tool, options) => {
  expect(snr(peers[tool], converted(track, options))).toBeGreaterThan(130);
});

it("warps a cepstrum as SPTK's freqt does", () => {
  const cepstrum = {
    kind: 'cepstrum',
    sampleRate: RATE,
    frames: [{ time: 0, coefficients: peers.lpc2c }],
  };
  expect(snr(peers.freqt, converted(cepstrum, { lambda: 0.42, order: 12 }))).toBeGreaterThan(130);
});

it("glides as SPTK's ltcdf does", () => {
  const frames = [
    { time: 0, gain: 0.25, coefficients: peers.lpc2par },
    { time: 128 / RATE, gain: 1, coefficients: peers.lpc2par.map((k) => -0.5 * k) },
  ];
  const [ours] = filter(noise, { kind: 'reflection', sampleRate: RATE, frames }).channels;
  expect(snr(peers.ltcdf, ours)).toBeGreaterThan(130);
});
