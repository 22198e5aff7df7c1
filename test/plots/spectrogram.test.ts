import { plotEnvelope, plotSpectrogram } from 'specenv';
import { expect, test } from 'vitest';
import { levelColours } from '../../plots/drawing/colours.js';
import { SoundSpectrogram } from '../../plots/views/spectrogram.js';
import { spectrogramOptions } from '../../plots/views/spectrogram-picture.js';
import { parseOptions } from '../../src/options.js';
import { lpcFrame, mono, noise, sine } from '../support/signals.js';
import { panelsOf, pngIn } from '../support/svg.js';
import { pulsedVowel, VOWELS } from '../support/vowels.js';

const RATE = 8000;
const linear = { scale: 'linear' };
/** 500 Hz for 1.5 s, and then 3000 Hz for as long. */
const twoTones = Float64Array.from([...sine(12_000, 500, RATE), ...sine(12_000, 3000, RATE)]);

/** The shades at one time, and where the brightest of them lie, from 0 at the foot to 1. */
function columnAt(svg, time) {
  const [{ markup, left, right }] = panelsOf(svg);
  const { width, height, column } = pngIn(markup);
  const shades = column(Math.floor((width * (time - left)) / (right - left)));
  const top = Math.max(...shades);
  return { shades, place: 1 - (shades.indexOf(top) + shades.lastIndexOf(top) + 1) / 2 / height };
}

test.each([
  ['linear', (hz) => hz / 4000],
  ['log', (hz) => Math.log(hz / 20) / Math.log(200)],
  ['bark', (hz) => Math.asinh(hz / 600) / Math.asinh(4000 / 600)],
])('tones lie at their times and frequencies on a %s scale', (scale, place) => {
  const svg = plotSpectrogram(mono(twoTones, RATE), { scale });
  expect(columnAt(svg, 1.45).place).toBeCloseTo(place(500), 2);
  expect(columnAt(svg, 1.55).place).toBeCloseTo(place(3000), 2);
});

test.each([undefined, 100, 1e6])(
  'a stream said to be %s samples long keeps its timing',
  (length) => {
    const settings = parseOptions(spectrogramOptions, linear);
    const listener = new SoundSpectrogram({ sampleRate: RATE, channelCount: 1, length }, settings);
    for (let at = 0; at < twoTones.length; at += 777)
      listener.push([twoTones.subarray(at, at + 777)]);
    const svg = listener.finish();
    expect(panelsOf(svg)[0].right).toBeCloseTo(3, 2);
    expect(columnAt(svg, 1.3).place).toBeCloseTo(0.125, 2);
    expect(columnAt(svg, 1.7).place).toBeCloseTo(0.75, 2);
  },
);

test('a range of time is drawn alone', () => {
  const svg = plotSpectrogram(mono(twoTones, RATE), {
    ...linear,
    fromSeconds: 1.4,
    toSeconds: 1.8,
  });
  expect(panelsOf(svg)[0].left).toBeCloseTo(1.4, 3);
  expect(columnAt(svg, 1.45).place).toBeCloseTo(0.125, 2);
  expect(columnAt(svg, 1.79).place).toBeCloseTo(0.75, 2);
  expect(() => plotSpectrogram(mono(twoTones, RATE), { fromSeconds: 4 })).toThrow(/`fromSeconds`/);
});

test("a track's level glides in dB between frames that are far apart", () => {
  const frames = [lpcFrame([1, 0], 1, 0), lpcFrame([1, 0], 1e-4, 10)];
  const svg = plotSpectrogram({ kind: 'lpc', sampleRate: RATE, frames });
  for (const time of [1, 5, 9]) {
    expect(Math.abs(columnAt(svg, time).shades[9] - 127 * (1 - time / 10))).toBeLessThan(2);
  }
});

test('pitch and formants are marked where they are', () => {
  const sound = mono(pulsedVowel(120, VOWELS.a, 0.5), 16_000);
  const svg = plotSpectrogram(sound, { ...linear, pitch: true, formants: true, toHz: 3000 });
  const [formants, , pitch] = panelsOf(svg)[0].paths;
  const near = (path, hz, within) => path.filter(([, y]) => Math.abs(y - hz) < within);
  expect(near(pitch, 120, 3).length).toBeGreaterThan(85);
  for (const hz of VOWELS.a.slice(0, 3)) {
    const times = near(formants, hz, 50).map(([time]) => time);
    expect(Math.max(...times) - Math.min(...times)).toBeGreaterThan(0.45);
  }
  const strays = formants.filter(
    ([time, y]) =>
      Math.abs(time - 0.25) < 0.2 && VOWELS.a.every((hz) => Math.abs(y / hz - 1) > 0.07),
  );
  expect(strays).toEqual([]);
});

test("a voice is drawn as its envelope, with its pitch and a formant's path that breaks at a leap", () => {
  const resonance = (hz, time) =>
    lpcFrame([1, -1.9 * Math.cos((2 * Math.PI * hz) / RATE), 0.9025], 1, time);
  const frames = [500, 550, 1500, 1400].map((hz, m) => resonance(hz, m / 10));
  const envelope = { kind: 'lpc', sampleRate: RATE, frames };
  const pitch = [200, 0, 300].map((frequencyHz, m) => ({ time: m / 10, frequencyHz }));
  const sung = { sampleRate: RATE, length: 2400, pitch, envelope };
  const svg = plotSpectrogram(sung, { ...linear, formants: true });
  const [formants, , marks] = panelsOf(svg)[0].paths;
  const tens = (path) => path.map(([, hz]) => 10 * Math.round(hz / 10));
  expect(tens(marks)).toEqual([200, 300]);
  expect(tens(formants)).toEqual([500, 550, 1500, 1400]);
  expect(svg).toMatch(/ d="M[^ML"]+L[^ML"]+M[^ML"]+L[^ML"]+"/);
  expect(plotEnvelope(sung, { at: 0.1 })).toBe(plotEnvelope(envelope, { at: 0.1 }));
});

test('an hour of noise, which does not compress, makes a small file', () => {
  const hour = mono(noise(3600 * 1000), 1000);
  expect(plotSpectrogram(hour, { frameSize: 512 }).length).toBeLessThan(600_000);
});

test('silence is black', () => {
  const svg = plotSpectrogram(mono(new Float64Array(4000), RATE), { pitch: true, formants: true });
  expect(Math.max(...columnAt(svg, 0.2).shades)).toBe(0);
  expect(panelsOf(svg)[0].paths.flat()).toEqual([]);
});

test('louder is always lighter', () => {
  const colours = levelColours(64);
  const luma = (i) =>
    0.2126 * colours[3 * i] + 0.7152 * colours[3 * i + 1] + 0.0722 * colours[3 * i + 2];
  for (let i = 1; i < 64; i++) expect(luma(i)).toBeGreaterThan(luma(i - 1));
});

test.each([
  [{ form: 'fir', b: [1] }, {}, /no spectrogram/],
  [mono(new Float64Array(0)), {}, /no samples/],
  [{ kind: 'lpc', sampleRate: RATE, frames: [lpcFrame([1, 0])] }, { pitch: true }, /needs a sound/],
])('refuses what it cannot draw', (source, options, message) => {
  expect(() => plotSpectrogram(source, options)).toThrow(message);
});
