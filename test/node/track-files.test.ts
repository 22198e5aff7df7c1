import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openTrack, openTrackOrFilter, readFilter, readTrack } from '../../node/read/read-track.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { writeFilter, writeTrack } from '../../node/write/write-track.js';
import { formatTrack } from '../../src/formats/tracks/format-track.js';
import { scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';
import { STORED_FILTERS, STORED_TRACKS } from '../support/stored-values.js';

const { folder, path } = scratch();
const { frames, ...header } = STORED_TRACKS.lpc;

async function* batchesOf(...batches) {
  yield* batches;
}

test.each(['a.json', 'a.CSV', 'a.sdif', 'plain'])('a stream is written to %s', async (name) => {
  const batches = batchesOf(frames.slice(0, 1), [], frames.slice(1));
  await writeTrack(path(name), { ...header, batches });
  expect(await readTrack(path(name))).toEqual(STORED_TRACKS.lpc);
});

test('a long SDIF track is walked twice, even once its file has been replaced', async () => {
  const frameAt = (m) => ({ time: m, coefficients: Array.from(noise(200, m)) });
  const long = { kind: 'cepstrum', sampleRate: 8000, frames: [...Array(3000).keys()].map(frameAt) };
  await writeTrack(path('long.sdif'), long);
  expect(statSync(path('long.sdif')).size).toBeGreaterThan(2 ** 22);
  const source = await openTrack(path('long.sdif'));
  expect(Array.isArray(source.frames)).toBe(false);
  await writeTrack(path('long.sdif'), source);
  await writeTrack(path('long.sdif'), STORED_TRACKS.lpc);
  expect(JSON.stringify([...source.frames])).toBe(JSON.stringify(long.frames));
});

test('a bad frame leaves the old file and nothing else', async () => {
  writeFileSync(path('kept.json'), 'earlier work');
  const before = readdirSync(folder);
  const batches = batchesOf(frames, [{ time: 1, gain: NaN, coefficients: [] }]);
  await expect(writeTrack(path('kept.json'), { ...header, batches })).rejects.toThrow(/frame 3/);
  await expect(writeTrack(path('kept.json'), undefined)).rejects.toThrow(/kind must be/);
  expect(readFileSync(path('kept.json'), 'utf8')).toBe('earlier work');
  expect(readdirSync(folder)).toEqual(before);
});

test('a name that promises another kind of file is refused', async () => {
  await expect(writeTrack(path('a.wav'), STORED_TRACKS.lpc)).rejects.toThrow(/ends in one of/);
  const asCsv = writeTrack(path('a.json'), STORED_TRACKS.lpc, { trackFormat: 'csv' });
  await expect(asCsv).rejects.toThrow(/its name says json/);
});

test('a filter is recognised by its tag, whatever its name', async () => {
  await writeFilter(path('filter.json'), STORED_FILTERS.sos);
  expect(await readFilter(path('filter.json'))).toEqual(STORED_FILTERS.sos);
  expect(await openTrackOrFilter(path('filter.json'))).toEqual(STORED_FILTERS.sos);
  await expect(readTrack(path('filter.json'))).rejects.toThrow(/filter.json: .* not a track/);
});

test('errors name the file, even those met in the middle of a walk', async () => {
  await writeTrack(path('cut.sdif'), STORED_TRACKS.lpc);
  truncateSync(path('cut.sdif'), statSync(path('cut.sdif')).size - 9);
  const source = await openTrack(path('cut.sdif'));
  expect(() => [...source.frames]).toThrow(/cut\.sdif: the SDIF file is cut short/);
  await writeAudio(path('sound.wav'), mono(noise(100, 1, 0.1)));
  await expect(readTrack(path('sound.wav'))).rejects.toThrow(/sound\.wav: .* WAV audio/);
  await expect(readTrack(path('none.json'))).rejects.toThrow(/none\.json: there is no such file/);
});

test('a typed curve past the limit is refused by its size', async () => {
  writeFileSync(path('huge.txt'), '100 -3\n'.repeat(1000));
  truncateSync(path('huge.txt'), 2 ** 28 + 1);
  await expect(readTrack(path('huge.txt'))).rejects.toThrow(/256 MiB/);
});

test.each(['json', 'csv'])('a long %s track stays in its file', async (trackFormat) => {
  const frames = [0, 1].map((time) => ({ time, gain: 1, coefficients: [0.5 - time] }));
  const track = { kind: 'lpc', sampleRate: 8000, lambda: 0, frames };
  const blank = `${' '.repeat(2 ** 16)}\n`.repeat(2 ** 10);
  const text = formatTrack(track, { trackFormat });
  writeFileSync(
    path('long'),
    trackFormat === 'csv' ? text + blank : text.replace('[0.5', `[${blank}0.5`),
  );
  const opened = await openTrack(path('long'));
  expect(Array.isArray(opened.frames)).toBe(false);
  expect([...opened.frames]).toEqual(frames);
});
