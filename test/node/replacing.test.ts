import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { analyze } from 'specenv';
import { openAudio, readAudio, writeAudio, writeTrack } from 'specenv/node';
import { expect, it } from 'vitest';
import { aiff, chunk, comm, fmt, ID3V2, join, ssnd, wav } from '../support/audio-files.js';
import { scratch } from '../support/command.js';

const { folder, path } = scratch();
const samples = Buffer.from(Array.from({ length: 2000 }, (_, i) => 1 + ((i * 37) % 250)));
const whole = wav(fmt(), chunk('data', samples));
const claiming = (size, body) => wav(fmt(), chunk('data', body, { size }));
const flac = readFileSync(new URL('../src/formats/audio/fixtures/tones.flac', import.meta.url));

async function inPlace(name, bytes, output = name) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  writeFileSync(path(name), bytes);
  if (output !== name) linkSync(path(name), path(output));
  const input = await openAudio(path(name), { onWarning });
  const error = await writeAudio(path(output), input, { onWarning }).catch((caught) => caught);
  input.close();
  expect(readdirSync(folder).filter((each) => each.endsWith('.tmp'))).toEqual([]);
  return { error, warnings: warnings.join(), kept: readFileSync(path(output)).equals(bytes) };
}

it.each([
  ['past the length', 'a.wav', claiming(500, samples)],
  [
    'past the length',
    'a.wav',
    claiming(500, join(samples.subarray(0, 500), Buffer.alloc(9000), samples)),
  ],
  ['second sound', 'a.wav', join(whole, whole)],
  ['second sound', 'a.wav', join(wav(fmt(), chunk('data', samples), chunk('LIST', 'INFO')), whole)],
  ['second sound', 'a.aif', join(Array(2).fill(aiff('AIFF', comm(1, 1000, 16), ssnd(samples))))],
  ['is damaged', 'a.flac', Buffer.from(flac).fill(0, 3000, 3050)],
])('keeps a file that was read without what is %s (%s)', async (cause, name, bytes) => {
  const { error, warnings, kept } = await inPlace(name, bytes);
  expect([kept, error?.code]).toEqual([true, 'io']);
  expect(error.message).toMatch(RegExp(`${name} is not replaced: .*${cause}`));
  expect(warnings).toContain(cause);
});

it('knows such a file under another name', async () => {
  expect((await inPlace('b.wav', join(whole, whole), 'link.wav')).kept).toBe(true);
});

it.each([
  ['cut short', claiming(9000, samples)],
  ['never finished', claiming(0, samples)],
])('mends in place a file that was %s, since all of it is read', async (cause, bytes) => {
  const { error, warnings } = await inPlace('c.wav', bytes);
  expect([error, warnings]).toEqual([undefined, expect.stringContaining(cause)]);
  expect(readFileSync(path('c.wav')).equals(whole)).toBe(true);
});

it('names the metadata that goes with a replaced file', async () => {
  const tagged = join(ID3V2, wav(fmt(), chunk('acid', 'tempo'), chunk('data', samples)));
  expect((await inPlace('d.wav', tagged)).warnings).toMatch(/without ID3 tags and its acid chunk/);
});

it('never puts a track in the place of a recording, whatever it is called', async () => {
  writeFileSync(path('take.json'), whole);
  const track = analyze(await readAudio(path('take.json')));
  await expect(writeTrack(path('take.json'), track)).rejects.toThrow(/it is a recording/);
  expect(readFileSync(path('take.json')).equals(whole)).toBe(true);
});
