import { compare, comparisonReport, convertTrack, filter } from 'specenv';
import { describe, expect, test } from 'vitest';
import { measurer } from '../../../workflows/compare/measures.js';
import {
  convolve,
  db,
  lfilter,
  lpcFrame,
  mono,
  noise,
  peak,
  snr,
  stablePolynomial,
} from '../../support/signals.js';

const RATE = 16_000;
const ENGINES = ['direct', 'fft', 'fir', 'lattice', 'mlsa', 'sos', 'warped-lattice'];
const sound = mono(noise(4000, 1, 0.1), RATE);
const trackOf = (polynomials) => ({
  kind: 'lpc',
  sampleRate: RATE,
  frames: polynomials.map((polynomial, m) => lpcFrame(polynomial, 1, (m * 256) / RATE)),
});
const moving = trackOf([1, 2, 3, 4, 5, 6].map((seed) => stablePolynomial(10, 0.999, seed)));
const row = (rows, engine) => rows.find((trial) => trial.engine === engine);
const snrs = (rows) => rows.map((trial) => trial.snrDb);
/** Sharp resonances crowded into the low frequencies, as a voice's are at a high sample rate. */
const crowded = (pairs, spacing) =>
  Array.from({ length: pairs }, (_, i) => [1, -1.99 * Math.cos(spacing * (i + 1)), 0.995 ** 2]);

test('mlsa has its rows: exact on a cepstrum, gliding, and in 32 bits', () => {
  const cepstra = convertTrack(moving, { to: 'cepstrum', order: 24, lambda: 0.4 });
  const { engines, interpolation, rounding } = compare(sound, { with: cepstra, seconds: 0.1 });
  expect(row(engines, 'mlsa')).toMatchObject({ order: 24, lambda: 0.4 });
  expect(row(engines, 'mlsa').snrDb).toBeGreaterThan(120);
  expect(row(interpolation, 'mlsa').latency).toBe(0);
  expect(row(rounding, 'mlsa').isolatedSnrDb).toSatisfy((db) => db > 100 && db < 140);
});

describe('a moving all-pole track', () => {
  const found = compare(sound, { with: moving, targetSnr: 70 });

  test('every engine that holds poles is exact, though none is the reference', () => {
    expect(found.engines.map((trial) => trial.engine).sort()).toEqual(ENGINES);
    for (const trial of found.engines) {
      expect(trial.snrDb).toBeGreaterThan(trial.engine === 'mlsa' ? 10 : 120);
      expect(trial.snrDb).toBeLessThan(300);
      expect(trial.speed).toBeGreaterThan(0);
      expect(trial.latency).toBe(512);
      expect(trial.fftSize ?? trial.taps ?? trial.order).toBeGreaterThanOrEqual(10);
    }
    expect(JSON.parse(JSON.stringify(found))).toEqual(found);
  });

  test.each(['wrapAround', 'truncation'])('the %s error falls as the size grows', (study) => {
    const figures = snrs(found[study]);
    expect(figures).toEqual(figures.toSorted((a, b) => a - b));
    expect(figures[0]).toBeLessThan(25);
    expect(figures.at(-1)).toBeGreaterThan(120);
  });

  test('the figures are those of `filter`', () => {
    const run = (options) => filter(sound, moving, { ...options, onWarning() {} }).channels[0];
    const exact = run({ engine: 'lattice', update: 'overlap-add' });
    const short = run({ fftSize: 1024 });
    const trial = row(compare(sound, { with: moving, fftSize: 1024 }).engines, 'fft');
    expect(trial.snrDb).toBeCloseTo(snr(exact, short), 2);
    expect(trial.maxError).toBeCloseTo(peak(exact.map((y, n) => y - short[n])), 6);
    expect(row(found.interpolation, 'lattice').snrDb).toBeCloseTo(
      snr(exact, run({ engine: 'lattice' })),
      2,
    );
    expect(snr(exact, run(found.cheapest.options))).toBeGreaterThan(70);
  });

  test('the cheapest setting is about the fastest that meets the target', () => {
    const rivals = [...found.engines, ...found.wrapAround].filter((trial) => trial.snrDb >= 70);
    expect(1.25 * found.cheapest.speed).toBeGreaterThanOrEqual(
      Math.max(...rivals.map((trial) => trial.speed)),
    );
    expect(compare(sound, { with: moving, targetSnr: 299, seconds: 0.1 }).cheapest).toBeUndefined();
  });

  test('a fit is exact in its own family, and improves with order in the others', () => {
    const fits = (kind, warped) =>
      found.fitting.filter((fit) => fit.kind === kind && fit.lambda > 0 === warped);
    expect(Math.min(...snrs(fits('lpc', false)))).toBeGreaterThan(120);
    const distances = fits('cepstrum', false).map((fit) => fit.logSpectralDb);
    expect(distances).toEqual(distances.toSorted((a, b) => b - a));
    expect(Math.max(...snrs(fits('cepstrum', false)))).toBeLessThan(60);
  });

  test('a later excerpt meets the later frames', () => {
    const late = {
      ...moving,
      frames: moving.frames.map((frame) => ({ ...frame, time: frame.time + 1 })),
    };
    const padded = mono(Float64Array.from([...new Float64Array(RATE), ...sound.channels[0]]), RATE);
    for (const options of [{ fromSeconds: 1 }, {}]) {
      const again = compare(padded, { with: late, seconds: 0.25, ...options });
      expect(again.excerpt).toEqual({ sampleRate: RATE, start: 1, length: 4000 });
      expect(again.wrapAround[2].snrDb).toBeCloseTo(found.wrapAround[2].snrDb, 4);
    }
  });
});

test('one pole loses exactly the energy of the tail that is cut off', () => {
  const white = mono(noise(16_000), RATE);
  const found = compare(white, { with: trackOf([[1, -0.9]]) });
  for (const { taps, snrDb } of found.truncation.filter((trial) => trial.taps <= 64)) {
    expect(snrDb).toBeCloseTo(-taps * db(0.9), 0);
  }
  expect(found.interpolation).toEqual([]);
  const [minimum, zero] = found.phase;
  expect(minimum.snrDb).toBeGreaterThan(150);
  expect(zero.snrDb).toBeLessThan(5);
  expect(Math.abs(zero.loudnessDb)).toBeLessThan(0.1);
});

test('a moving track is cut as a fixed one is', () => {
  const polynomial = stablePolynomial(10, 0.99);
  const [still, twice] = [[polynomial], [polynomial, polynomial]].map((polynomials) =>
    snrs(compare(sound, { with: trackOf(polynomials) }).truncation).filter((snrDb) => snrDb < 90),
  );
  expect(still.length).toBeGreaterThan(2);
  expect(twice).toEqual(still.map((snrDb) => expect.closeTo(snrDb, 2)));
});

describe('in 32 bits', () => {
  const sharp = (spacing) => {
    const polynomial = convolve(crowded(6, spacing).reduce(convolve), stablePolynomial(20, 0.9));
    return convertTrack(trackOf([polynomial, polynomial]), { to: 'reflection' });
  };

  test('a sharp, high-order direct form is far worse than the lattice', () => {
    const { rounding, engines } = compare(sound, { with: sharp(0.3) });
    expect(row(engines, 'direct').snrDb).toBeGreaterThan(120);
    expect(row(rounding, 'direct').failure).toBeUndefined();
    expect(row(rounding, 'lattice').snrDb).toBeGreaterThan(row(rounding, 'direct').snrDb + 20);
    expect(row(rounding, 'lattice').snrDb).toBeLessThan(140);
  });

  test('a structure that diverges says so, and the rest still run', () => {
    const { rounding } = compare(sound, { with: sharp(0.16) });
    expect(row(rounding, 'direct')).toMatchObject({
      snrDb: -300,
      failure: expect.stringMatching(/^diverges: /),
    });
    for (const engine of ['sos', 'lattice', 'warped-lattice'])
      expect(row(rounding, engine).snrDb).toBeGreaterThan(60);
  });

  test('rounding is told apart from fitting', () => {
    const frames = [{ time: 0, amplitudes: [1, 0.1, 1] }];
    const curve = { kind: 'curve', sampleRate: RATE, frequencies: [0, 2000, 5000], frames };
    const lattice = row(compare(sound, { with: curve }).rounding, 'lattice');
    expect(lattice.isolatedSnrDb).toBeGreaterThan(lattice.snrDb + 20);
  });
});

test('a cascade that no direct form can hold is still compared', () => {
  const sections = crowded(12, 0.02).map(([, a1, a2]) => ({
    b0: 0.01,
    b1: 0.02,
    b2: 0.01,
    a1,
    a2,
  }));
  const shape = { form: 'sos', gain: 1, sections };
  const { engines } = compare(sound, { with: shape });
  expect(row(engines, 'direct').failure).toMatch(/cannot hold/);
  for (const engine of ['fft', 'fir', 'sos'])
    expect(row(engines, engine).snrDb).toBeGreaterThan(120);
  expect(comparisonReport(sound, { with: shape })).toContain('class="failure"');
});

test('the measures know a change of gain from a change of colour', () => {
  const x = noise(16_000);
  const measure = measurer(x, RATE);
  const louder = measure(x.map((sample) => 2 * sample));
  expect(louder.snrDb).toBeCloseTo(0, 9);
  expect(louder.logSpectralDb).toBeCloseTo(db(2), 3);
  expect(louder.loudnessDb).toBeCloseTo(db(2), 3);
  expect(louder.mfccDb + louder.centroidHz).toBeLessThan(0.001);
  const duller = measure(lfilter([1, 1], [1], x));
  // |1 + e^(−jω)| has its centroid at (1 − 2/π) of the band, and a flat spectrum at a half.
  expect(Math.abs(duller.centroidHz - 8000 * (2 / Math.PI - 0.5))).toBeLessThan(30);
  expect(duller.mfccDb).toBeGreaterThan(2);
});

test('the report needs no other file, and keeps its title as text', () => {
  const page = comparisonReport(sound, { title: '<img src=x>', order: 12 });
  expect(page).toContain('&lt;img src=x&gt;');
  expect(page).toContain('lpc, order 12');
  expect(page.match(/<audio/g)).toHaveLength(10);
  expect(page.match(/<svg xmlns/g)).toHaveLength(6);
  expect(page).not.toMatch(/(src|href)="(?!data:)|<script|<img/);
  expect(page.replace(/base64,[^"]+/g, '')).not.toMatch(/NaN|Infinity|undefined/);
});

test.each([
  [mono(new Float64Array(100)), {}, /silent/],
  [mono(new Float64Array(0)), {}, /no samples/],
  [sound, { with: { form: 'fir', b: [0] } }, /filtered sound is silent/],
  [sound, { with: trackOf([[1, -1.5]]) }, /not stable/],
  [sound, { with: { form: 'direct', b: [1], a: [1, -1.5] } }, /unstable/],
  [sound, { with: moving, order: 8 }, /`order` is for analysing/],
  [sound, { fromSeconds: 5 }, /ends at 0.25 s/],
])('refuses what it cannot compare', (audio, options, message) => {
  expect(() => compare(audio, options)).toThrow(message);
});
