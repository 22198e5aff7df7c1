import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { analyze, editTrack, evaluate, matchCurve, matchEq, morph } from '../../index.js';
import { readAudio, readTrack, writeAudio, writeTrack } from '../../node/index.js';
import { COMMAND, scratch } from '../support/command.js';
import { lfilter, mono, noise, snr } from '../support/signals.js';

const { folder, path, specenv, attempt } = scratch();
const channels = [1, 2].map((seed) => lfilter([1], [1, -0.6], noise(20000, seed, 0.05)));
const first = { sampleRate: 16000, channels };
const second = mono(lfilter([1], [1, 0.3], noise(7000, 3, 0.05)), 22050);
const track = analyze(first);

beforeAll(async () => {
  await writeAudio(path('a.wav'), first, { format: 'float64' });
  await writeAudio(path('b.wav'), second, { format: 'float64' });
  await writeTrack(path('a.json'), track);
});

async function expectSound(name, expected) {
  const { channels: actual } = await readAudio(path(name));
  expect(actual).toHaveLength(2);
  for (const c of [0, 1]) expect(snr(expected.channels[c], actual[c])).toBeGreaterThan(200);
}

it('edits a track as the library does', async () => {
  specenv('edit', 'a.json', '--formant', -2, '--smooth-ms', 40, '--stretch', 2, '-o', 'b.json');
  const expected = editTrack(track, { formant: -2, smoothMs: 40, stretch: 2 });
  expect((await readTrack(path('b.json'))).frames).toEqual(expected.frames);
});

it('multiplies by a typed curve, which needs no sample rate', async () => {
  writeFileSync(path('eq.csv'), 'Hz,dB\n0,0\n8000,-16\n');
  specenv('edit', 'a.json', '--multiply', 'eq.csv', '--freeze', 0.5, '-o', 'c.json');
  const [after] = evaluate(await readTrack(path('c.json')), [3000]);
  expect(after - evaluate(track, [3000], { at: 0.5 })[0]).toBeCloseTo(-6, 1);
});

it('moves controls by contours', async () => {
  specenv('edit', 'a.json', '--gain-db', '0:0,1:-20', '--stretch', '0:1,1:2', '-o', 'd.json');
  const ramp = (...values) => values.map((value, time) => ({ time, value }));
  const expected = editTrack(track, { gainDb: ramp(0, -20), stretch: ramp(1, 2) });
  expect((await readTrack(path('d.json'))).frames).toEqual(expected.frames);
});

it('keeps the format of each file in a batch, unless one is asked for', async () => {
  mkdirSync(path('in'));
  const names = ['one.sdif', 'three.csv', 'two.json'];
  for (const name of names) await writeTrack(path(`in/${name}`), track);
  specenv('edit', 'in', '--gain-db', -6, '--out-dir', 'same');
  specenv('edit', 'in', '--track-format', 'csv', '--out-dir', 'asked');
  const listed = (name) => readdirSync(path(name)).filter((file) => !file.startsWith('.'));
  expect(listed('same')).toEqual(names);
  expect(listed('asked')).toEqual(['one.csv', 'three.csv', 'two.csv']);
  expect(readFileSync(path('same/one.sdif'), 'latin1').slice(0, 4)).toBe('SDIF');
  const [after] = evaluate(await readTrack(path('same/one.sdif')), [500]);
  expect(after - evaluate(track, [500])[0]).toBeCloseTo(-6, 3);
});

it('edits a voice into a voice', async () => {
  const pitch = [0, 1].map((time) => ({ time, frequencyHz: 100 }));
  const voice = { format: 'specenv-voice', version: 1, sampleRate: 16000, length: 20000, pitch };
  writeFileSync(path('v.json'), JSON.stringify({ ...voice, envelope: track }));
  specenv('edit', 'v.json', '--pitch', 12, '--stretch', 2, '--gain-db', 6, '-o', 'w.json');
  const edited = JSON.parse(readFileSync(path('w.json'), 'utf8'));
  expect(edited).toMatchObject({ format: 'specenv-voice', length: 40000 });
  expect(edited.pitch).toEqual([0, 2].map((time) => ({ time, frequencyHz: 200 })));
  expect(edited.envelope.frames).toEqual(editTrack(track, { stretch: 2, gainDb: 6 }).frames);
  expect(attempt('edit', 'a.json', '--pitch', 1, '-o', 'no.json').stderr).toMatch(/only a voice/);
});

it('streams a moving morph as the library makes it', async () => {
  specenv('morph', 'a.wav', 'b.wav', '--amount', '0,1', '--method', 'lpc', '-o', 'm.wav');
  await expectSound('m.wav', morph(first, second, { amount: [0, 1], method: 'lpc' }));
});

it('matches a sound that comes through a pipe', async () => {
  const done = spawnSync(process.execPath, [COMMAND, 'match', '-', 'b.wav', '-o', 'e.wav'], {
    cwd: folder,
    input: readFileSync(path('a.wav')),
  });
  expect(done.status).toBe(0);
  await expectSound('e.wav', matchEq(first, second));
});

it('writes the matching curve for a track name', async () => {
  specenv('match', 'a.wav', 'b.wav', '-o', 'e.json');
  const curves = [await readTrack(path('e.json')), matchCurve(first, second)];
  const [written, expected] = curves.map((curve) => evaluate(curve, [50, 500, 5000]));
  expect(snr(expected, written)).toBeGreaterThan(200);
});

it.each([
  [['edit', 'a.json', '--amount', 1, '-o', 'no.json'], /--amount needs a second track.*--morph/],
  [['morph', 'a.wav', 'b.wav', '--amount', '0,2', '-o', 'no.wav'], /--amount must be/],
  [['match', 'a.wav', 'b.wav', '--normalize', '-o', 'no.json'], /--normalize has no part/],
  [['match', '-', '-', '-o', 'no.wav'], /standard input/],
])('refuses %j', (words, message) => {
  const { status, stderr } = attempt(...words);
  expect([status, existsSync(path(words.at(-1)))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});
