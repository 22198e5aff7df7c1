import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeAudio } from '../../node/write/write-audio.js';
import { writeTrack } from '../../node/write/write-track.js';
import { scratch } from '../support/command.js';
import { db, lpcFrame, mono, noise, sine } from '../support/signals.js';

const { path, specenv, attempt } = scratch();
const factsOf = (...words) => JSON.parse(specenv('info', ...words, '--json').stdout);

test("a sound's length, levels and centroid are those of its tone", async () => {
  const channels = [sine(24000, 3000, 48000, 0.5), new Float64Array(24000)];
  const metadata = { tags: { INAM: 'Take\u001b[2J one' } };
  await writeAudio(
    path('tone.wav'),
    { sampleRate: 48000, channels },
    { format: 'float32', metadata },
  );
  const facts = factsOf('tone.wav');
  expect(facts).toMatchObject({ type: 'sound', channelCount: 2, length: 24000, seconds: 0.5 });
  expect(facts.peakDb).toEqual([expect.closeTo(db(0.5), 5), -200]);
  expect(facts.rmsDb[0]).toBeCloseTo(db(0.5 / Math.SQRT2), 5);
  expect(Math.abs(facts.spectrum.centroidHz / 3000 - 1)).toBeLessThan(0.1);
  const { stdout } = specenv('info', 'tone.wav');
  expect(stdout).toMatch(/Peak +-6\.0, -200\.0 dBFS/);
  expect(stdout).toMatch(/Tag INAM +Take \[2J one/);
});

test('white noise is described as the flat envelope of its level is', async () => {
  await writeAudio(path('noise.wav'), mono(noise(160000, 1, 0.1), 16000), { format: 'float32' });
  const frames = [lpcFrame([1], 0.1)];
  await writeTrack(path('flat.json'), { kind: 'lpc', sampleRate: 16000, frames });
  const [sound, track] = ['noise.wav', 'flat.json'].map((name) => factsOf(name).spectrum);
  expect(sound.flatness).toBeGreaterThan(0.99);
  for (const name of ['centroidHz', 'loudness'])
    expect(Math.abs(sound[name] / track[name] - 1)).toBeLessThan(0.01);
});

test.each([0, 500])('%i samples of silence have no timbre and no NaN', async (length) => {
  await writeAudio(path('silence.wav'), mono(new Float64Array(length)));
  expect(factsOf('silence.wav')).toMatchObject({ length, rmsDb: [-200] });
  expect(specenv('info', 'silence.wav').stdout).not.toMatch(/NaN|Infinity|Centroid/);
});

test("a track's levels follow the closed form for one pole", async () => {
  const frames = [0.1, 0.4, 0.2].map((gain, m) => lpcFrame([1, -0.6], gain, m / 100));
  await writeTrack(path('pole.sdif'), { kind: 'lpc', sampleRate: 8000, frames });
  const facts = factsOf('pole.sdif');
  expect(facts).toMatchObject({ format: 'sdif', order: 1, frameCount: 3, hop: 80, stable: true });
  expect([facts.loudestDb, facts.loudestTime]).toEqual([expect.closeTo(db(0.4 / 0.8), 9), 0.01]);
  expect(facts.meanDb).toBeCloseTo(db(Math.sqrt(0.07) / 0.8), 9);
});

test("a filter's peak is found at its resonance", () => {
  writeFileSync(path('ring.txt'), 'WW_FILTER_IIR_DIRECT\n1\n2\n1\n0\n0.9801\n');
  const facts = factsOf('ring.txt', '--track-rate', 8000);
  expect(facts).toMatchObject({ type: 'filter', poleCount: 2, peakHz: 2000, stable: true });
  expect(facts.peakDb).toBeCloseTo(-db(1 - 0.9801), 9);
});

test('what is unstable is described, not refused', async () => {
  writeFileSync(path('loud.txt'), 'WW_FILTER_IIR_DIRECT\n1\n1\n1\n-1.25\n');
  expect(specenv('info', 'loud.txt').stdout).toMatch(/Stable +no, largest pole radius 1.25/);
  const frames = [lpcFrame([1, -1.2])];
  await writeTrack(path('loud.json'), { kind: 'lpc', sampleRate: 8000, frames });
  expect(factsOf('loud.json').stable).toBe(false);
});

test('a file that is nothing known is explained in the terms of its name', () => {
  for (const name of ['words.wav', 'words.csv']) writeFileSync(path(name), 'not audio at all\n');
  expect(attempt('info', 'words.wav').stderr).toMatch(/words.wav is text, not audio/);
  expect(attempt('info', 'words.csv').stderr).toMatch(/words.csv: not a track/);
});

test('SDIF partials are described, though they are no track', () => {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
  const rows = Buffer.from(Float64Array.of(1, 220, 0.5, 0, 2, 440, 0.25, 0).buffer).swap64();
  const parts = [
    'SDIF',
    words(8, 3, 1),
    '1TRC',
    words(96, 0, 0, 0, 1),
    '1TRC',
    words(8, 2, 4),
    rows,
  ];
  writeFileSync(path('two.sdif'), Buffer.concat(parts.map((part) => Buffer.from(part))));
  expect(factsOf('two.sdif')).toMatchObject({ type: 'partials', frameCount: 1, mostPartials: 2 });
});

test('a picture or a report is named, not read as a curve', () => {
  writeFileSync(path('plot.svg'), '<svg>\n100 0\n200 -6\n</svg>');
  expect(attempt('info', 'plot.svg').stderr).toMatch(/plot.svg: .* it is HTML or XML/);
});
