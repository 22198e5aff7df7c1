import { describe, expect, it } from 'vitest';
import { convertFilter } from '../../../src/filter/convert.js';
import { filterToTrack, trackToFilter } from '../../../src/filter/envelope.js';
import { impulseResponse } from '../../../src/filter/impulse.js';
import {
  convolve,
  db,
  impulse,
  lfilter,
  lpcFrame,
  magnitudeAt,
  snr,
  stablePolynomial,
} from '../../support/signals.js';

const sampleRate = 16000;
const odd = convolve(stablePolynomial(12, 0.95), [1, -0.6]);
const OMEGAS = [0, 0.1, 0.5, 1, 2, 3];
const warped = (omega, lambda) =>
  omega + 2 * Math.atan((lambda * Math.sin(omega)) / (1 - lambda * Math.cos(omega)));

function worstDb(filter, levelAt) {
  const h = impulseResponse(filter);
  return Math.max(...OMEGAS.map((omega) => Math.abs(db(magnitudeAt(h, omega)) - levelAt(omega))));
}

describe.each(['fir', 'direct', 'sos'])('an envelope in %s form', (form) => {
  it('is the frame at the time asked for', () => {
    const frames = [lpcFrame([1, 0.5]), lpcFrame(odd, 0.1, 1)];
    const filter = trackToFilter({ kind: 'lpc', sampleRate, frames }, { to: form, at: 1 });
    expect(filter.form).toBe(form);
    const h = impulseResponse(filter, { length: 2000 });
    expect(snr(lfilter([0.1], odd, impulse(2000)), h)).toBeGreaterThan(form === 'fir' ? 159 : 250);
  });

  it('undoes the warping exactly', () => {
    const track = { kind: 'lpc', sampleRate, lambda: 0.4, frames: [lpcFrame(odd, 0.1)] };
    const level = (omega) => db(0.1 / magnitudeAt(odd, warped(omega, 0.4)));
    expect(worstDb(trackToFilter(track, { to: form }), level)).toBeLessThan(1e-4);
  });

  it('follows a warped cepstrum', () => {
    const coefficients = [-1, 1.5, -0.7, 0.3];
    const track = {
      kind: 'cepstrum',
      sampleRate,
      lambda: 0.3,
      frames: [{ time: 0, coefficients }],
    };
    const level = (omega) =>
      db(
        Math.exp(coefficients.reduce((sum, c, i) => sum + c * Math.cos(i * warped(omega, 0.3)), 0)),
      );
    expect(worstDb(trackToFilter(track, { to: form }), level)).toBeLessThan(
      form === 'fir' ? 1e-5 : 0.02,
    );
  });
});

it('fits plain poles, and says so, where the direct form cannot hold warped ones', () => {
  const a = stablePolynomial(32, 0.8);
  const track = { kind: 'lpc', sampleRate, lambda: 0.7, frames: [lpcFrame(a)] };
  const warnings = [];
  const filter = trackToFilter(track, {
    to: 'direct',
    onWarning: (w) => warnings.push(w.message),
  });
  expect(worstDb(filter, (omega) => -db(magnitudeAt(a, warped(omega, 0.7))))).toBeLessThan(0.05);
  expect(warnings).toEqual([expect.stringMatching(/plain ones are fitted/)]);
});

it('refuses an unstable frame', () => {
  const track = { kind: 'lpc', sampleRate, frames: [lpcFrame([1, -1.25])] };
  expect(() => trackToFilter(track)).toThrow(/radius is 1.25/);
});

describe('a filter as an envelope', () => {
  it('is exact when it is all-pole', () => {
    const direct = { form: 'direct', b: [-0.5], a: odd };
    expect(filterToTrack(direct, sampleRate).frames).toEqual([lpcFrame(odd, 0.5)]);
    const [frame] = filterToTrack(convertFilter(direct), sampleRate).frames;
    expect(snr(lpcFrame(odd).coefficients, frame.coefficients)).toBeGreaterThan(250);
  });

  it('is otherwise a curve of its magnitude', () => {
    const b = [0.2, 1, 0.5];
    const { frequencies, frames } = filterToTrack({ form: 'direct', b, a: odd }, sampleRate);
    const omegas = frequencies.map((hz) => (2 * Math.PI * hz) / sampleRate);
    const truth = omegas.map((omega) => magnitudeAt(b, omega) / magnitudeAt(odd, omega));
    expect(snr(truth, frames[0].amplitudes)).toBeGreaterThan(240);
  });

  it('does not multiply out a cascade of crowded poles', () => {
    const sections = new Array(12).fill({ b0: 1, b1: 0, b2: 0, a1: -1.9, a2: 0.91 });
    const track = filterToTrack({ form: 'sos', gain: 1e-24, sections }, sampleRate);
    expect(track.frames[0].amplitudes[0]).toBeCloseTo(1, 9);
  });

  it('converts on to any kind', () => {
    const track = filterToTrack({ form: 'fir', b: [1, 0.5] }, sampleRate, {
      to: 'cepstrum',
      order: 2,
    });
    expect(snr([0, 0.5, -0.125], track.frames[0].coefficients)).toBeGreaterThan(90);
  });
});
