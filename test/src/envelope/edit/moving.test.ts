import { describe, expect, it } from 'vitest';
import { convertTrack, drawEnvelope, editTrack, evaluate, isStable } from '../../../../index.js';
import { editSource } from '../../../../src/envelope/edit/edit.js';
import { editVoice } from '../../../../src/envelope/edit/edit-voice.js';
import { KINDS } from '../../../../src/envelope/track.js';
import { lpcFrame, peak, random, rms, stablePolynomial } from '../../../support/signals.js';

const RATE = 16000;
const HZ = Array.from({ length: 160 }, (_, i) => 25 + 50 * i);
const contour = (...pairs) => pairs.map(([time, value]) => ({ time, value }));
const lpc = (...frames) => ({ kind: 'lpc' as const, sampleRate: RATE, frames });
const resonator = (time, gain = 1) => ({ time, gain, coefficients: [1.4, -0.8] });
const apart = (a, b, at) =>
  rms(evaluate(a, HZ, { at }).map((level, i) => level - evaluate(b, [HZ[i]])[0]));

describe.each(['lpc', 'cepstrum', 'curve'] as const)('contours on a %s track', (to) => {
  const track = convertTrack(lpc(resonator(0)), { to });
  const morph = drawEnvelope({ formants: [{ frequencyHz: 3000, bandwidthHz: 900 }] }, RATE);

  it.each([
    ['formant', -3, 5, {}],
    ['formant', -3, 5, { morph, interpolation: 'lsf' }],
    ['flatten', 0.2, 0.8, {}],
    ['gainDb', -12, 6, {}],
    ['gainDb', -12, 6, { tiltDb: 1 }],
    ['amount', 0.1, 0.7, { morph }],
  ])('give at each moment what a fixed %s does', (name, from, to, rest) => {
    const moved = editTrack(track, { ...rest, [name]: contour([0.1, from], [0.14, to]) });
    for (const [at, part] of [
      [0, 0],
      [0.11, 0.25],
      [9, 1],
    ]) {
      const fixed = editTrack(track, { ...rest, [name]: from + part * (to - from) });
      // A moving result is fitted to 0.2 dB rms.
      expect(apart(moved, fixed, at)).toBeLessThan(0.25);
    }
  });
});

it('flattens by the share that is asked for', () => {
  const depth = (track) => evaluate(track, [1700])[0] - evaluate(track, [7000])[0];
  const track = lpc(resonator(0));
  expect(depth(editTrack(track, { flatten: 0.3 })) / depth(track)).toBeCloseTo(0.7, 2);
});

it('moves the formants of a glide as it would after the glide', () => {
  const [track, morph] = [600, 1100].map((frequencyHz) =>
    drawEnvelope({ formants: [{ frequencyHz, bandwidthHz: 200 }] }, RATE),
  );
  const glide = { morph, interpolation: 'lsf' } as const;
  const after = editTrack(editTrack(track, glide), { formant: 7 });
  expect(apart(editTrack(track, { ...glide, formant: 7 }), after, 0)).toBeLessThan(0.05);
});

describe('a contour', () => {
  it('steps where two points share a time', () => {
    const stepped = editTrack(lpc(resonator(0), resonator(1)), {
      gainDb: contour([0.5, 0], [0.5, -20]),
    });
    const [before, after] = [0.499, 0.5].map((at) => evaluate(stepped, [1000], { at })[0]);
    expect(after - before).toBeCloseTo(-20, 9);
  });

  it('of stretch sends each moment to its integral, and leaves a fixed envelope fixed', () => {
    const stretch = contour([0, 1], [1, 3]);
    const stretched = editTrack(lpc(resonator(0), resonator(2, 3)), { stretch });
    const gainAt = (time) => stretched.frames.find((frame) => frame.time > time - 1e-9).gain;
    expect(gainAt(0.5 + 0.5 ** 2)).toBeCloseTo(1.5, 9);
    expect(stretched.frames.at(-1)).toEqual(resonator(5, 3));
    expect(editTrack(lpc(resonator(0)), { stretch }).frames).toHaveLength(1);
  });
});

it.each([{}, { tiltDb: 1 }, { average: true }])('reports its progress once, for %o', (options) => {
  const seen = [];
  const track = lpc(...[1, 2, 3, 5].map((time) => resonator(time)));
  Array.from(editSource(track, options, (fraction) => seen.push(fraction)).frames);
  expect(seen).toEqual([0, 0.25, 0.5, 1]);
});

describe('transport', () => {
  const bumps =
    (...list) =>
    (hz) =>
      list.reduce(
        (sum, [centre, width, power]) =>
          sum + (power / width) * Math.exp(-(((hz - centre) / width) ** 2)),
        1e-9,
      );
  const frequencies = Array.from({ length: 801 }, (_, i) => 10 * i);
  const curve = (power) => ({
    kind: 'curve' as const,
    sampleRate: RATE,
    frequencies,
    frames: [{ time: 0, amplitudes: frequencies.map((hz) => Math.sqrt(power(hz))) }],
  });
  const expectPower = (track, power, list, within) => {
    const levels = evaluate(track, list);
    expect(peak(levels.map((level, i) => level - 10 * Math.log10(power(list[i]))))).toBeLessThan(
      within,
    );
  };

  it.each(KINDS)('moves the centre, the width and the level of a peak in a %s track', (to) => {
    const track = convertTrack(curve(bumps([1000, 200, 1])), { to });
    const morph = curve(bumps([3000, 600, 16]));
    const result = editTrack(track, {
      morph,
      amount: 0.25,
      interpolation: 'transport',
      onWarning() {},
    });
    expect(result.kind).toBe(to);
    expectPower(result, bumps([1500, 300, 2]), [1000, 1200, 1500, 1800, 2000], 0.3);
  });

  it('slides two peaks into one', () => {
    const morph = curve(bumps([3000, 200, 2]));
    const two = curve(bumps([1000, 200, 1], [5000, 200, 1]));
    const half = editTrack(two, { morph, interpolation: 'transport' });
    const levels = evaluate(half, frequencies);
    const energy = (from, to) =>
      levels.slice(from / 10, to / 10).reduce((sum, l) => sum + 10 * 10 ** (l / 10), 0);
    for (const centre of [2000, 4000])
      expect(energy(centre - 500, centre + 500) / Math.sqrt(Math.PI)).toBeCloseTo(1, 2);
  });

  it('leaves an envelope that meets itself as it is, down to its deepest valleys', () => {
    const power = (hz) => bumps([1000, 200, 1], [5000, 200, 1])(hz) ** 2;
    const same = editTrack(curve(power), {
      morph: curve(power),
      amount: 0.3,
      interpolation: 'transport',
    });
    expectPower(same, power, frequencies, 0.01);
  });
});

describe('a voice', () => {
  const voice = {
    sampleRate: RATE,
    length: RATE,
    pitch: [
      [0, 100],
      [0.5, 200],
      [0.51, 0],
      [1, 0],
    ].map(([time, frequencyHz]) => ({ time, frequencyHz })),
    envelope: lpc(resonator(0), resonator(1, 2)),
    aperiodicity: {
      kind: 'curve' as const,
      sampleRate: RATE,
      lambda: 0,
      frequencies: [0],
      frames: [0, 1].map((time) => ({ time, amplitudes: [0.5] })),
    },
  };

  it('takes the edits of a track in its envelope alone', () => {
    const edits = { formant: 3, gainDb: 12 };
    expect(editVoice(voice, edits)).toEqual({
      ...voice,
      envelope: editTrack(voice.envelope, edits),
    });
  });

  it('is stretched in all of its parts, and its pitch follows a contour between its own points', () => {
    const edited = editVoice(voice, { stretch: 1.5, pitch: contour([0, 0], [0.25, 12], [0.5, 0]) });
    const { length, pitch, envelope, aperiodicity } = edited;
    const ends = [pitch, envelope.frames, aperiodicity.frames].map((list) => list.at(-1).time);
    expect([length / RATE, ...ends]).toEqual([1.5, 1.5, 1.5, 1.5]);
    expect(pitch.find(({ time }) => time >= 0.375).frequencyHz).toBeCloseTo(300, 9);
    expect(pitch.filter(({ time }) => time > 0.75).map((point) => point.frequencyHz)).toEqual([
      0, 0,
    ]);
  });
});

it('gives stable, finite frames at rising times for any options', () => {
  const next = random(3);
  const pick = (...values) => values[Math.floor(next() * values.length)];
  const rarely = (...values) => (next() < 0.3 ? pick(...values) : undefined);
  const made = (seed) => {
    const frames = [0, 0.02].map((time, i) =>
      lpcFrame(stablePolynomial(8, 0.99, seed + i), pick(0, 1e-4, 1), time),
    );
    return convertTrack(lpc(...frames), { to: pick(...KINDS), order: 16, lambda: pick(0, 0.5) });
  };
  for (let round = 0; round < 30; round++) {
    const morph = pick(undefined, made(100 + round), made(200 + round));
    const options = {
      ...(morph && {
        morph,
        amount: pick(1e-9, 0.5, [0, 1]),
        interpolation: pick('db', 'lsf', 'transport'),
      }),
      formant: rarely(-48, 48, contour([0, -48], [0, 48], [0.03, 0])),
      sharpen: rarely(-1, 4),
      flatten: rarely(0.5, contour([0, 1], [0.01, 0])),
      invert: rarely(true),
      divide: rarely(made(300 + round)),
      tiltDb: rarely(-24, 24),
      gainDb: rarely(-200, contour([-0.01, 200], [0.01, -200])),
      smoothMs: rarely(1, 2000),
      stretch: rarely(0.001, contour([0, 1000], [0.01, 0.001])),
      order: rarely(1, 40),
      onWarning() {},
    };
    // isStable checks the track as well.
    expect(isStable(editTrack(made(round), options)), `round ${round}`).toBe(true);
  }
});
