import { analyze, type Filter, plotEnvelope, plotImpulse, plotResponse, plotZPlane } from 'specenv';
import { describe, expect, test } from 'vitest';
import { db, lfilter, lpcFrame, mono, noise, sine } from '../support/signals.js';
import { panelsOf, worstMiss } from '../support/svg.js';

const RATE = 8000;
const onePole: Filter = { form: 'direct', b: [1], a: [1, -0.6] };
const omega = (hz) => (2 * Math.PI * hz) / RATE;
const square = (hz) => 1.36 - 1.2 * Math.cos(omega(hz));
const resonator = (radius, angle) => [1, -2 * radius * Math.cos(angle), radius * radius];
const trackOf = (frames, more = {}) => ({ kind: 'lpc', sampleRate: RATE, frames, ...more });

describe('response', () => {
  test.each([
    ['a filter', onePole],
    ['a track', trackOf([lpcFrame([1, -0.6])])],
    ['a long FIR', { form: 'fir', b: Array.from({ length: 600 }, (_, n) => 0.6 ** n) }],
    [
      'a cepstrum',
      trackOf(
        [{ time: 0, coefficients: Array.from({ length: 40 }, (_, n) => (n ? 0.6 ** n / n : 0)) }],
        { kind: 'cepstrum' },
      ),
    ],
  ])('of %s follows the closed forms of one pole', (_name, source) => {
    const [level, phase, delay] = panelsOf(plotResponse(source, { sampleRate: RATE }));
    expect([level.left, level.right]).toEqual([0, 4000]);
    expect(level.paths[0].length).toBeGreaterThan(10);
    expect(worstMiss(level.paths[0], (hz) => -10 * Math.log10(square(hz)))).toBeLessThan(0.02);
    const angle = (hz) => -Math.atan2(0.6 * Math.sin(omega(hz)), 1 - 0.6 * Math.cos(omega(hz)));
    expect(worstMiss(phase.paths[0], angle)).toBeLessThan(0.003);
    const ms = (hz) => (1000 * (0.6 * Math.cos(omega(hz)) - 0.36)) / square(hz) / RATE;
    expect(worstMiss(delay.paths[0], ms)).toBeLessThan(0.001);
  });

  test('keeps the top of a resonance narrower than a pixel', () => {
    const [{ paths }] = panelsOf(plotResponse({ form: 'direct', b: [1], a: resonator(0.999, 1) }));
    const top = Math.max(...paths[0].map(([, level]) => level));
    expect(top).toBeCloseTo(-db(0.001 * 1.999 * Math.sin(1)), 0);
  });
});

describe('z-plane', () => {
  test('puts poles and zeros where they are, and names an unstable filter', () => {
    const svg = plotZPlane({ form: 'direct', b: [1, 0.5], a: resonator(1.1, 1) });
    const [poles, zeros] = panelsOf(svg)[0].paths;
    expect(poles).toHaveLength(2);
    expect(poles[0][0]).toBeCloseTo(1.1 * Math.cos(1), 2);
    expect(Math.abs(poles[0][1])).toBeCloseTo(1.1 * Math.sin(1), 2);
    expect(zeros[0][0]).toBeCloseTo(-0.5, 2);
    expect(svg).toMatch(/largest pole radius 1.1; unstable/);
  });

  test('unwarps a warped track, and counts the zeros at λ', () => {
    const [panel] = panelsOf(plotZPlane(trackOf([lpcFrame([1, 0, -0.25])], { lambda: 0.4 })));
    const places = panel.paths[0].map(([re]) => re).sort((a, b) => a - b);
    expect(places[0]).toBeCloseTo(-0.1 / 0.8, 2);
    expect(places[1]).toBeCloseTo(0.9 / 1.2, 2);
    expect(panel.paths[1][0][0]).toBeCloseTo(0.4, 2);
    expect(panel.markup).toContain('>2</text>');
  });
});

describe('impulse', () => {
  test('shows the samples and the energy that is left', () => {
    const [samples, decay] = panelsOf(plotImpulse(onePole, { sampleRate: RATE }));
    expect(samples.paths[0]).toHaveLength(16);
    expect(worstMiss(samples.paths[0], (ms) => 0.6 ** (8 * ms))).toBeLessThan(0.002);
    expect(worstMiss(decay.paths[0], (ms) => 8 * ms * db(0.6))).toBeLessThan(0.1);
  });

  test('draws an unstable track, with no decay', () => {
    const svg = plotImpulse(trackOf([lpcFrame([1, -1.01])]));
    expect(svg).toContain('(unstable)');
    expect(panelsOf(svg)).toHaveLength(1);
  });
});

describe('envelope', () => {
  const sound = mono(lfilter([0.1], onePole.a, noise(16_000)), RATE);

  test("lays every estimator at the spectrum's own level", () => {
    const options = { at: 1, frameSize: 8192, order: 8, scale: 'linear' };
    const svg = plotEnvelope(sound, { ...options, method: ['lpc', 'burg', 'cepstrum'] });
    const [, ...envelopes] = panelsOf(svg)[0].paths;
    expect(envelopes).toHaveLength(3);
    for (const path of envelopes) {
      expect(worstMiss(path, (hz) => -20 - 10 * Math.log10(square(hz)))).toBeLessThan(1.6);
    }
  });

  test("draws a tone's spectrum at its power, at the loudest moment", () => {
    const burst = sine(16_000, 1000, RATE).map(
      (x, n) => x * (Math.abs(n - 12_000) < 200 ? 1 : 0.1),
    );
    const svg = plotEnvelope(mono(burst, RATE), { scale: 'linear', frameSize: 256 });
    expect(svg).toContain('at 1.5 s');
    const [[hz, level]] = panelsOf(svg)[0].paths[0].sort((a, b) => b[1] - a[1]);
    expect(Math.abs(hz - 1000)).toBeLessThan(5);
    expect(level).toBeCloseTo(10 * Math.log10(256 / 6), 0);
  });

  test('analyses the very frame that `analyze` does', () => {
    const both = [sound, analyze(sound)];
    const [, own, given] = panelsOf(plotEnvelope(both, { at: 0.8, method: 'lpc' }))[0].paths;
    expect(own).toEqual(given);
  });

  test('glides between frames, and warns outside them', () => {
    const track = trackOf([lpcFrame([1, 0], 1, 0), lpcFrame([1, 0], 3, 1)]);
    const levelAt = (options) => panelsOf(plotEnvelope(track, options))[0].paths[0][0][1];
    const warnings = [];
    expect(levelAt({ at: 0.5 })).toBeCloseTo(db(2), 1);
    expect(levelAt({})).toBeCloseTo(db(3), 1);
    expect(levelAt({ at: 9, onWarning: (warning) => warnings.push(warning) })).toBeCloseTo(
      db(3),
      1,
    );
    expect(warnings).toHaveLength(1);
  });

  test.each([
    [{ at: 3 }, /`at` is 3 s, but the sound ends at 2 s/],
    [{ at: -1 }, /starts at 0 s/],
    [{ fromHz: 5000 }, /`fromHz` must be below/],
    [{ fromHz: 0, scale: 'log' }, /above 0/],
    [{ method: ['lpc', 'guess'] }, /`method` must be one or more of/],
    [{ labels: ['one'] }, /`labels` must name each/],
  ])('refuses %o', (options, message) => {
    expect(() => plotEnvelope(sound, options)).toThrow(message);
  });
});

describe.each([plotEnvelope, plotResponse, plotZPlane, plotImpulse])('$name', (plot) => {
  test('keeps text as text', () => {
    const text = '<script>"&\u0001\ud800';
    const svg = plot(onePole, { title: text, labels: [text] });
    expect(svg).toContain('&lt;script&gt;&quot;&amp;\ufffd\ufffd');
    expect(svg).not.toContain('<script');
  });

  test.each([
    ['silence', mono(new Float64Array(100))],
    ['one sample', mono(Float64Array.of(0.5))],
    ['a filter that passes nothing', { form: 'fir', b: [0] }],
    ['a wire', { form: 'fir', b: [1] }],
    ['an integrator', { form: 'direct', b: [1], a: [1, -1] }],
    ['a huge gain', { form: 'fir', b: [1e200, 1e199] }],
  ])('draws %s in finite numbers', (_name, source) => {
    expect(plot(source)).not.toMatch(/NaN|Infinity|undefined/);
  });

  test.each([[[]], [null], ['voice.wav'], [{}]])('refuses %o', (source) => {
    expect(() => plot(source)).toThrow(expect.objectContaining({ code: 'bad-track' }));
  });
});
