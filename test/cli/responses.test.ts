// An impulse response replaces an earlier response, and never a recording.
import { readFileSync, writeFileSync } from 'node:fs';
import { readAudio, writeAudio } from 'specenv/node';
import { beforeAll, expect, it } from 'vitest';
import { scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';

const RATE = 8000;
const { path, attempt, specenv } = scratch();
const save = (name, samples, options = {}) => writeAudio(path(name), mono(samples, RATE), options);
const respond = (list, output, ...flags) =>
  specenv('convert', list, '-o', output, '--rate', RATE, ...flags);
const take = noise(4000, 1, 0.1);
const drum = take.map((x, i) => x * Math.exp(-i / 600));

function expectKept(name, ...words) {
  const before = readFileSync(path(name));
  const { status, stderr } = attempt(...words, '-o', name);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/is not replaced: .* recording/)]);
  expect(readFileSync(path(name)).equals(before)).toBe(true);
}

beforeAll(async () => {
  writeFileSync(path('cut.txt'), 'Filter: ON PK Fc 1000 Hz Gain -12 dB Q 4\n');
  writeFileSync(path('low.txt'), 'Filter: ON LP Fc 300 Hz\n');
  await save('a.wav', take);
  await save('b.wav', noise(4000, 2, 0.1));
  specenv('analyze', 'a.wav', '--average', '-o', 'a.json');
});

it.each([
  ['a.wav', 'convert a.json'],
  ['a.wav', 'convert cut.txt --rate 8000 --length 4000'],
  ['a.wav', 'match a.wav b.wav --to impulse-response'],
  ['a.wav', 'match b.wav b.wav --to impulse-response'],
])('keeps %s from %s', (name, line) => expectKept(name, ...line.split(' ')));

it.each([
  ['drum.wav', drum, 'float32'],
  ['padded.wav', Float64Array.from([...take, ...new Float64Array(4000)]), 'float32'],
  ['take.flac', take, 'pcm16'],
])('takes %s for a recording', async (name, samples, format) => {
  await save(name, samples, { format });
  expectKept(name, 'convert', 'a.json');
});

it("is not misled by a response's tags on another sound", async () => {
  respond('cut.txt', 'tagged.wav');
  await save('tagged.wav', take, { metadata: (await readAudio(path('tagged.wav'))).metadata });
  expectKept('tagged.wav', 'convert', 'a.json');
});

it.each(['wav', 'flac', 'aiff', 'ogg'])('replaces an earlier response in %s', (extension) => {
  const name = `again.${extension}`;
  respond('cut.txt', name, '--length', 20);
  const before = readFileSync(path(name));
  respond('low.txt', name);
  expect(readFileSync(path(name)).equals(before)).toBe(false);
});

it.each([
  ['low.txt', 'float32', []],
  ['low.txt', 'float32', ['--length', 64]],
  ['cut.txt', 'pcm16', ['--length', 4]],
])('replaces a response that has no tag: %s, %s, %j', async (list, format, flags) => {
  const name = `bare${flags[1]}.wav`;
  respond('cut.txt', name, ...flags);
  await save(name, (await readAudio(path(name))).channels[0], { format });
  respond(list, name, ...flags);
});
