import { describe, expect, it } from 'vitest';
import { convertTrack, drawEnvelope, editTrack, evaluate, isStable } from '../../../../index.js';
import { editSource } from '../../../../src/envelope/edit/edit.js';
import { KINDS } from '../../../../src/envelope/track.js';
import { convolve, db, lpcFrame, magnitudeAt, peak, random } from '../../../support/signals.js';

const RATE = 16000;
const HZ = Array.from({ length: 800 }, (_, i) => 5 + 10 * i);
const quiet = { onWarning() {} };

const resonators = (formants, bandwidthHz = 160) =>
  formants.reduce(
    (polynomial, hz) => {
      const r = Math.exp((-Math.PI * bandwidthHz) / RATE);
      return convolve(polynomial, [1, -2 * r * Math.cos((2 * Math.PI * hz) / RATE), r * r]);
    },
    [1],
  );
const A = resonators([600, 1700, 3000, 4600, 6500]);
const B = resonators([900, 2200, 3500, 5000, 6900]);
const truth = (polynomial) => (hz) => -db(magnitudeAt(polynomial, (2 * Math.PI * hz) / RATE));
const [a, b] = [A, B].map(truth);
const lpc = (...frames) => ({ kind: 'lpc' as const, sampleRate: RATE, frames });
const fixed = (polynomial, to) => convertTrack(lpc(lpcFrame(polynomial)), { to });
const errors = (track, expected, at = 0) =>
  evaluate(track, HZ, { at }).map((level, i) => level - expected(HZ[i]));
const worst = (track, expected, at = 0) => peak(errors(track, expected, at));
const powerDb = (levels) => db(Math.sqrt(levels.reduce((sum, l) => sum + 10 ** (l / 10), 0)));
const peaksOf = (track, at = 0) => {
  const levels = evaluate(track, HZ, { at });
  return HZ.filter((_, i) => levels[i] > levels[i - 1] && levels[i] > levels[i + 1]);
};

describe.each(KINDS)('editing a %s track', (kind) => {
  const track = fixed(A, kind);
  const tilt = (hz) => -3 * Math.log2(Math.hypot(hz, 50) / Math.hypot(1000, 50));

  it.each([
    ['gain', { gainDb: -7 }, (hz) => a(hz) - 7],
    ['tilt', { tiltDb: -3 }, (hz) => a(hz) + tilt(hz)],
    ['formants up', { formant: 4 }, (hz) => a(hz / 2 ** (4 / 12))],
    ['formants down', { formant: -5 }, (hz) => a(Math.min(8000, hz * 2 ** (5 / 12)))],
    ['invert', { invert: true }, (hz) => -a(hz)],
    ['multiply', { multiply: fixed(B, 'cepstrum') }, (hz) => a(hz) + b(hz)],
    ['divide', { divide: fixed(B, 'lsf') }, (hz) => a(hz) - b(hz)],
    ['dB morph', { morph: fixed(B, 'curve'), amount: 0.25 }, (hz) => 0.75 * a(hz) + 0.25 * b(hz)],
    ['glide to the end', { morph: fixed(B, 'curve'), amount: 1, interpolation: 'lsf' }, b],
  ] as const)('%s follows the closed form', (_, options, expected) => {
    const before = structuredClone(track);
    const result = editTrack(track, options);
    expect(result.kind).toBe(kind);
    expect(worst(result, expected)).toBeLessThan(0.2);
    expect(isStable(result)).toBe(true);
    expect(track).toEqual(before);
  });

  it('flattens and sharpens at the same power', () => {
    const own = evaluate(track, HZ);
    const [flat, sharp] = [{ flatten: 1 }, { sharpen: 1 }].map((o) =>
      evaluate(editTrack(track, o), HZ),
    );
    expect(Math.max(...flat) - Math.min(...flat)).toBeLessThan(0.01);
    for (const levels of [flat, sharp]) expect(powerDb(levels)).toBeCloseTo(powerDb(own), 1);
    const depth = (levels) => levels[300] - (levels[240] + levels[360]) / 2;
    expect(depth(sharp) / depth(own)).toBeGreaterThan(1.7);
    expect(depth(sharp) / depth(own)).toBeLessThan(2);
    const slope = (levels) => powerDb(levels.slice(0, 400)) - powerDb(levels.slice(400));
    expect(Math.abs(slope(sharp) - slope(own))).toBeLessThan(0.25 * slope(own));
  });

  it('glides formants by LSF, where dB leaves both sets', () => {
    const morph = fixed(B, kind);
    const glided = peaksOf(editTrack(track, { morph, interpolation: 'lsf' }));
    expect(glided).toHaveLength(5);
    [750, 1950, 3250, 4800, 6700].forEach((hz, i) => {
      expect(Math.abs(glided[i] - hz)).toBeLessThan(40);
    });
    expect(peaksOf(editTrack(track, { morph })).length).toBeGreaterThan(8);
  });
});

describe('editing over time', () => {
  const times = Array.from({ length: 41 }, (_, m) => m / 100);
  const step = lpc(
    ...times.map((time) => (time < 0.195 ? lpcFrame(A, 1, time) : lpcFrame(B, 2, time))),
  );
  const mixed = (share) => (hz) =>
    10 * Math.log10(share * 10 ** (a(hz) / 10) + (1 - share) * 4 * 10 ** (b(hz) / 10));

  it('stretches and freezes without touching a coefficient', () => {
    expect(editTrack(step, { stretch: 2 }).frames).toEqual(
      step.frames.map((frame) => ({ ...frame, time: 2 * frame.time })),
    );
    expect(editTrack(step, { freeze: 0.3 }).frames).toEqual([lpcFrame(B, 2)]);
  });

  it('averages power, weighting each frame by its time', () => {
    expect(worst(editTrack(step, { average: true }), mixed(20 / 41))).toBeLessThan(0.1);
    const uneven = lpc(lpcFrame(A, 1, 0), lpcFrame(B, 2, 1), lpcFrame(B, 2, 4));
    expect(worst(editTrack(uneven, { average: true }), mixed(1 / 6))).toBeLessThan(0.1);
  });

  it('smooths with a centred window and no more reach than it says', () => {
    const smooth = editTrack(step, { smoothMs: 50 });
    expect(worst(smooth, a, 0.14)).toBeLessThan(0.01);
    expect(worst(smooth, mixed(0), 0.25)).toBeLessThan(0.01);
    expect(worst(editTrack(step, { smoothMs: 50, freeze: 0.195 }), mixed(0.5))).toBeLessThan(0.1);
  });

  it('lets a silent frame cost only its share of the power', () => {
    const gap = lpc(...times.map((time) => lpcFrame(A, time === 0.2 ? 0 : 1, time)));
    const expected = (hz) => a(hz) + 10 * Math.log10(0.8);
    expect(worst(editTrack(gap, { smoothMs: 50 }), expected, 0.2)).toBeLessThan(0.01);
  });

  it('moves between fixed envelopes, with the formants always between their ends', () => {
    const options = { morph: fixed(B, 'lpc'), amount: [0, 1], interpolation: 'lsf' as const };
    const moving = editTrack(fixed(A, 'lpc'), { ...options, amountTimes: [1, 2] });
    expect(moving.frames).toHaveLength(101);
    expect(worst(moving, a, 0)).toBeLessThan(1e-6);
    expect(worst(moving, b, 2)).toBeLessThan(1e-6);
    const second = [1, 1.25, 1.5, 1.75, 2].map((at) => peaksOf(moving, at)[1]);
    for (let i = 1; i < 5; i++) expect(Math.abs(second[i] - second[i - 1] - 125)).toBeLessThan(30);
    expect(() => editTrack(fixed(A, 'lpc'), options)).toThrow(/needs `amountTimes`/);
  });

  it('has a frame wherever a moving operand has one', () => {
    const ramp = lpc(lpcFrame([1], 1, 0.005), lpcFrame([1], 2, 0.2));
    expect(editTrack(fixed(A, 'cepstrum'), { multiply: step }).frames).toHaveLength(41);
    expect(editTrack(step, { multiply: ramp }).frames).toHaveLength(42);
  });

  it('gives the same frames on every walk', () => {
    const source = editSource(step, { smoothMs: 30, formant: 1 });
    expect([...source.frames]).toEqual([...source.frames]);
  });
});

describe('editing', () => {
  it('keeps formants in Hz across warpings and sample rates', () => {
    const warped = convertTrack(fixed(A, 'lpc'), { lambda: 0.4 });
    const multiply = convertTrack(fixed(B, 'cepstrum'), { sampleRate: 22050 });
    const result = editTrack(warped, { multiply });
    expect(result.lambda).toBe(0.4);
    expect(worst(result, (hz) => a(hz) + b(hz))).toBeLessThan(0.2);
  });

  it('glides drawn formants past one another’s places, at full height', () => {
    const [ah, ee] = [
      [730, 1090, 2440],
      [270, 2290, 3010],
    ].map((peaks) =>
      drawEnvelope(
        { formants: peaks.map((frequencyHz) => ({ frequencyHz, bandwidthHz: 90 })) },
        44100,
      ),
    );
    const half = editTrack(ah, { morph: ee, interpolation: 'lsf' });
    const strong = peaksOf(half).filter((hz) => evaluate(half, [hz])[0] > -6);
    expect(strong).toHaveLength(3);
    [500, 1690, 2725].forEach((hz, i) => {
      expect(Math.abs(strong[i] - hz)).toBeLessThan(50);
    });
  });

  it('keeps the corners of drawn curves exactly', () => {
    const line = (...pairs) =>
      drawEnvelope(
        { points: pairs.map(([frequencyHz, levelDb]) => ({ frequencyHz, levelDb })) },
        RATE,
      );
    const notch = line([999, 0], [1000, -40], [1001, 0]);
    const result = editTrack(line([0, 0], [2000, -20]), { formant: 12, multiply: notch });
    expect(result.frequencies).toEqual([0, 999, 1000, 1001, 4000]);
    expect(evaluate(result, [1000])[0]).toBeCloseTo(-45, 9);
  });

  it.each(['lpc', 'reflection', 'lsf'] as const)('leaves %s stable under extreme edits', (to) => {
    const next = random(5);
    for (let trial = 0; trial < 12; trial++) {
      const [first, morph] = [0, 1].map(() => {
        const frames = [0, 0.01].map((time) => ({
          time,
          gain: next(),
          coefficients: Array.from({ length: 12 }, () => 1.98 * next() - 0.99),
        }));
        return convertTrack({ kind: 'reflection', sampleRate: RATE, frames }, { to });
      });
      const result = editTrack(first, {
        morph,
        interpolation: trial % 2 ? 'lsf' : 'db',
        formant: 96 * next() - 48,
        sharpen: 4 * next(),
        tiltDb: 48 * next() - 24,
        invert: trial % 3 === 0,
        ...quiet,
      });
      expect(isStable(result)).toBe(true);
    }
  });

  it('warns of a division by silence, which a ceiling tames', () => {
    const silence = lpc(lpcFrame([1, 0], 0));
    const heard = [];
    const onWarning = ({ message }) => heard.push(message);
    expect(
      worst(editTrack(silence, { invert: true, ceilingDb: 20, onWarning }), () => 20),
    ).toBeLessThan(1e-6);
    expect(heard).toEqual([]);
    editTrack(silence, { invert: true, onWarning });
    expect(heard).toEqual([expect.stringMatching(/200 dB.*ceilingDb/)]);
  });

  it('takes an order', () => {
    expect(editTrack(fixed(A, 'lpc'), { formant: 2, order: 14 }).frames[0]).toHaveProperty(
      'coefficients.length',
      14,
    );
    expect(editTrack(fixed(A, 'curve'), { order: 64 }).frequencies).toHaveLength(65);
  });

  it.each([
    [{ amount: 0.2 }, /`amount` needs a second track/],
    [{ average: true, freeze: 0 }, /pick one/],
    [{ order: 300 }, /limit of 256/],
    [{ multiply: 3 }, /`multiply` must be a track/],
    [{ divide: lpc() }, /`divide`: a track needs at least one frame/],
    [{ multiply: lpc(lpcFrame([1, -1.5], 1, 0.5)) }, /`multiply`: the frame at 0.5 s.*not stable/],
    [{ morph: lpc(lpcFrame(B)), amount: [0, 1], amountTimes: [1, 1] }, /must rise/],
    [{ morph: lpc(lpcFrame(B)), amount: [0, 1], amountTimes: [1] }, /one time for each/],
  ])('refuses %j', (options, message) => {
    expect(() => editTrack(fixed(A, 'lpc'), options as object)).toThrow(message);
  });

  it('refuses an unstable track even for a gain', () => {
    expect(() => editTrack(lpc(lpcFrame([1, -1.5])), { gainDb: 1 })).toThrow(/not stable/);
  });
});
