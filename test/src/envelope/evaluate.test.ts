import { describe, expect, it } from 'vitest';
import * as specenv from '../../../index.js';
import { evaluateAll } from '../../../src/envelope/evaluate.js';
import { unchanging } from '../../../src/envelope/look-up.js';
import { db, mono, noise } from '../../support/signals.js';

const { evaluate, frameAt } = specenv;
const sampleRate = 16000;
const frameOf = (m) => ({ time: m / 100, gain: m + 1, coefficients: [0.5] });
const rising = (length) => ({
  kind: 'lpc' as const,
  sampleRate,
  frames: Array.from({ length }, (_, m) => frameOf(m)),
});

it('gives a track as a matrix', () => {
  const rows = evaluateAll(rising(3), [0, 8000]);
  expect(rows.map((row) => Array.from(row))).toEqual(
    [1, 2, 3].map((gain) => [gain / 0.5, gain / 1.5].map((x) => expect.closeTo(db(x), 9))),
  );
  expect(() => evaluateAll(rising(3), [NaN])).toThrow(/list of numbers/);
});

describe('evaluating every frame', () => {
  it('reads an array a few times over, not once for each', () => {
    let reads = 0;
    const frames = new Proxy(rising(1000).frames, {
      get: (list, key) => {
        reads++;
        return list[key];
      },
    });
    const track = { ...rising(1), frames };
    for (let m = 999; m >= 0; m--) expect(frameAt(track, m / 100).gain).toBe(m + 1);
    expect(reads).toBeLessThan(60 * 1000);
  });

  it("resumes the walk over a file's frames, and can go back", () => {
    let reads = 0;
    const frames = unchanging({
      *[Symbol.iterator]() {
        for (let m = 0; m < 300; m++, reads++) yield frameOf(m);
      },
    });
    const track = { ...rising(1), frames };
    for (let m = 0; m < 299; m++)
      expect(frameAt(track, (m + 0.25) / 100).gain).toBeCloseTo(m + 1.25, 9);
    expect(reads).toBeLessThan(3 * 300);
    expect(frameAt(track, 0.015).gain).toBeCloseTo(2.5, 9);
  });

  it('sees what has been changed since it last looked', () => {
    const track = rising(4);
    const level = (at = 0.015) => evaluate(track, [0], { at })[0];
    expect(level()).toBeCloseTo(db(5), 9);
    track.frames[2].gain = 8;
    expect(level()).toBeCloseTo(db(10), 9);
    track.frames[3].coefficients = [0.5, 0.25];
    expect(level(1)).toBeCloseTo(db(16), 9);
    track.frames[2].gain = NaN;
    expect(level).toThrow(/frame 2: its gain/);
    track.frames[2] = frameOf(2);
    track.frames.push(frameOf(0));
    expect(level).toThrow(/times must rise/);
  });
});

describe('frames that are not an array', () => {
  const sound = mono(noise(800), sampleRate);
  const { frames: list, ...header } = rising(4);
  const partials = { frames: [{ time: 0.015, partials: [{ frequencyHz: 500, amplitude: 1 }] }] };
  const uses = {
    filter: (track) => specenv.filter(sound, track),
    'filter with a control': (track) => specenv.filter(sound, track, { formant: 1 }),
    createLiveFilter: (track) =>
      specenv.runProcessor(sound, specenv.createLiveFilter(track, { sampleRate, channelCount: 1 })),
    isStable: specenv.isStable,
    evaluate: (track) => evaluate(track, [100], { at: 0.015 }),
    evaluateAll: (track) => evaluateAll(track, [100]),
    convertTrack: specenv.convertTrack,
    editTrack: specenv.editTrack,
    'a second track': (track) => specenv.editTrack(rising(1), { multiply: track, order: 4 }),
    shapePartials: (track) => specenv.shapePartials(partials, track),
    trackToFilter: (track) => specenv.trackToFilter(track, { at: 0.015 }),
  };

  it.each(Object.keys(uses))('are refused by %s if they can be read only once', (name) => {
    const once = [list.values(), list.values(), list.values()];
    const wrong = [
      once[0],
      { [Symbol.iterator]: () => once[1] },
      {
        *[Symbol.iterator]() {
          yield* once[2];
        },
      },
    ];
    for (const frames of wrong)
      expect(() => uses[name]({ ...header, frames })).toThrow(/only once/);
    expect(() => uses[name]({ ...header, frames: Promise.resolve(list) })).toThrow(/await/);
    expect(() => uses[name]({ ...header, frames: (async function* () {})() })).toThrow(/a stream/);
  });

  it.each(Object.keys(uses))('work in %s, even as one object filled anew', (name) => {
    const frames = {
      *[Symbol.iterator]() {
        const frame = frameOf(0);
        for (const { time, gain } of list) yield Object.assign(frame, { time, gain });
      },
    };
    expect(uses[name]({ ...header, frames })).toEqual(uses[name]({ ...header, frames: list }));
  });
});
