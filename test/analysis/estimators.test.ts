import { analyze, convertTrack, createAnalyzer, evaluate, isStable } from 'specenv';
import { describe, expect, it } from 'vitest';
import { METHODS } from '../../analysis/methods.js';
import {
  db,
  impulse,
  lfilter,
  magnitudeAt,
  mono,
  noise,
  peak,
  rms,
  sine,
  stablePolynomial,
} from '../support/signals.js';

const RATE = 16000;
const hertz = Array.from({ length: 400 }, (_, i) => 20 * i + 10);
const polynomial = stablePolynomial(4, 0.8, 2);
const coloured = lfilter([0.05], polynomial, noise(RATE * 2));
const truth = hertz.map((hz) => db(0.05 / magnitudeAt(polynomial, (2 * Math.PI * hz) / RATE)));
const minus = (a, b) => Array.from(a, (v, i) => v - b[i]);
const SETTINGS = ['lpc', 'burg', 'covariance', 'cepstrum', 'mel-cepstrum', 'curve'].flatMap(
  (method) => [0, 'bark'].map((lambda) => ({ method, lambda })),
);

describe.each(SETTINGS)('$method with lambda $lambda', (settings) => {
  const run = (samples, more = {}) =>
    analyze(mono(samples, RATE), { ...settings, ...more, onWarning() {} });

  it('finds the filter that coloured unit noise, at its level', () => {
    const track = run(coloured, { average: true });
    expect(track.frames).toHaveLength(1);
    expect(rms(minus(evaluate(track, hertz), truth))).toBeLessThan(0.6);
  });

  it("gives the envelope the frame's power", () => {
    const track = run(coloured.subarray(0, 2000), { frameSize: 400, hop: 130, window: 'hann' });
    const window = Array.from({ length: 400 }, (_, n) => Math.sin((Math.PI * n) / 400) ** 2);
    const level = db(rms(window.map((w, n) => w * coloured[5 * 130 - 200 + n])) / rms(window));
    const amplitudes = evaluate(track, hertz, { at: (5 * 130) / RATE }).map((v) => 10 ** (v / 20));
    expect(db(rms(amplitudes))).toBeCloseTo(level, 2);
  });

  it('changes only the level when the input is very faint', () => {
    const [loud, faint] = [1, 1e-30].map((scale) =>
      evaluate(run(coloured.subarray(0, 900).map((v) => v * scale)), hertz, { at: 256 / RATE }),
    );
    expect(peak(minus(loud, faint).map((v) => v - 600))).toBeLessThan(1e-6);
  });

  it('gives -200 dB for digital silence', () => {
    expect(peak(evaluate(run(new Float64Array(700)), hertz).map((v) => v + 200))).toBeLessThan(
      1e-9,
    );
  });

  it.each([
    ['a tone of 100 samples', sine(100, 440, RATE), { order: 16 }],
    ['a long pure tone at a high order', sine(3000, 440, RATE), { order: 200, hop: 500 }],
    ['DC', new Float64Array(2000).fill(0.5), {}],
    ['a click between gaps', impulse(3000, 1500), {}],
    ['one sample', Float64Array.of(0.5), {}],
    ['no samples', new Float64Array(0), {}],
    ['order 1', noise(1000), { order: 1 }],
    ['a hop that does not divide the frame', noise(1001), { frameSize: 301, hop: 77 }],
    ['a hop longer than the frame', noise(1001), { frameSize: 64, hop: 100 }],
  ])('stays finite and stable on %s', (_name, samples, more) => {
    const track = run(samples, more);
    expect(track.frames).toHaveLength(Math.floor(samples.length / track.analysis.hop) + 1);
    expect(isStable(track)).toBe(true);
    for (const { time } of track.frames)
      expect(peak(evaluate(track, hertz, { at: time }))).toBeLessThan(400);
  });
});

it("gives Burg's own reflection coefficients", () => {
  const track = analyze(mono(coloured.subarray(0, 500), RATE), {
    method: 'burg',
    order: 12,
    frameSize: 100,
    hop: 50,
  });
  let forward = Array.from(coloured.subarray(100, 200));
  let backward = forward;
  const expected = Array.from({ length: 12 }, () => {
    const [f, b] = [forward.slice(1), backward.slice(0, -1)];
    const dot = (x, y) => x.reduce((sum, v, n) => sum + v * y[n], 0);
    const k = (-2 * dot(f, b)) / (dot(f, f) + dot(b, b));
    forward = f.map((v, n) => v + k * b[n]);
    backward = b.map((v, n) => v + k * f[n]);
    return k;
  });
  const { coefficients } = convertTrack(track, { to: 'reflection' }).frames[3];
  expect(peak(minus(coefficients, expected))).toBeLessThan(1e-7);
});

describe('analysis', () => {
  const stereo = { sampleRate: RATE, channels: [noise(9000, 1), noise(9000, 2)] };

  it('gives the same frames for any block size, and after a reset', () => {
    const analyzer = createAnalyzer({ sampleRate: RATE, channelCount: 2 });
    for (const size of [1, 777]) {
      const frames = [];
      for (let at = 0; at < 9000; at += size) {
        frames.push(...analyzer.process(stereo.channels.map((x) => x.subarray(at, at + size))));
      }
      expect([...frames, ...analyzer.flush()]).toEqual(analyze(stereo).frames);
      analyzer.reset();
    }
  });

  it('picks a channel, and warns when the mix cancels', () => {
    expect(analyze(stereo, { channel: 2 })).toEqual(analyze(mono(stereo.channels[1], RATE)));
    expect(() => analyze(stereo, { channel: 3 })).toThrow(/only 2/);
    const warnings = [];
    const channels = [noise(500), noise(500).map((v) => -v)];
    analyze(
      { sampleRate: RATE, channels },
      { onWarning: (warning) => warnings.push(warning.message) },
    );
    expect(warnings).toEqual([expect.stringMatching(/cancel/)]);
  });

  it("takes the caller's own estimator", () => {
    const method = {
      create: ({ sampleRate }) => ({
        layout: { kind: 'curve', sampleRate, lambda: 0, size: 1, frequencies: [0] },
        estimate: ({ power }, { values }) => values.fill(Math.sqrt(power)),
      }),
    };
    const track = analyze(mono(new Float64Array(2000).fill(0.25), RATE), { method });
    expect(track.frames[8].amplitudes[0]).toBeCloseTo(0.25, 12);
  });

  it('refuses what cannot work, by name', () => {
    expect(() => analyze(stereo, { order: 300, frameSize: 1024 })).toThrow(/`order`.*256/);
    expect(() => analyze(stereo, { order: 64, frameSize: 64 })).toThrow(/below `frameSize`/);
    expect(() => analyze(stereo, { method: 'brug' })).toThrow(/one of lpc, burg/);
    expect(() => analyze(mono(noise(99, 1, 1e200)))).toThrow(/too large/);
  });
});

describe('each option at a middle value', () => {
  const x = coloured.subarray(0, 1000);
  const framing = { frameSize: 200, hop: 70 };

  it.each([
    ['hamming', [0.54, 0.46]],
    ['blackman', [0.42, 0.5, 0.08]],
  ])('gives the textbook cepstrum under a %s window', (window, terms) => {
    const { frames } = analyze(mono(x, RATE), { method: 'cepstrum', order: 5, window, ...framing });
    const weight = (n) =>
      terms.reduce((sum, a, i) => sum + a * Math.cos(i * (Math.PI + (Math.PI * n) / 100)), 0);
    const frame = x.slice(250, 450).map((v, n) => v * weight(n));
    const omegas = Array.from({ length: 256 }, (_, k) => (Math.PI * k) / 128);
    const levels = omegas.map((omega) => Math.log(magnitudeAt(frame, omega)));
    const expected = [1, 2, 3, 4, 5].map((i) =>
      levels.reduce((sum, level, k) => sum + (level * Math.cos(i * omegas[k])) / 128, 0),
    );
    expect(frames[5].time).toBe(350 / RATE);
    expect(frames[5].coefficients.slice(1)).toEqual(expected.map((c) => expect.closeTo(c, 6)));
  });

  it.each(Object.keys(METHODS))('sets the size and the axis of %s', (method) => {
    const lambda = method === 'filter-bank' ? 0 : 0.3;
    const track = analyze(mono(x, RATE), { method, order: 13, lambda, hop: 500 });
    const { coefficients, amplitudes = coefficients } = track.frames[1];
    expect(amplitudes).toHaveLength(track.kind === 'lpc' ? 13 : 14);
    if (track.kind !== 'curve') expect(track.lambda).toBe(0.3);
    else if (lambda) {
      // Point 7 of 13 is where the warped frequency is 7π / 13.
      const omega = 2 * Math.atan((0.7 / 1.3) * Math.tan((7 * Math.PI) / 26));
      expect(track.frequencies[7]).toBeCloseTo((omega * RATE) / 2 / Math.PI, 6);
    }
  });
});
