import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { analyze, crossSynthesize } from 'specenv';
import { readAudio, writeAudio, writeTrack } from 'specenv/node';
import { expect, it } from 'vitest';
import { COMMAND, scratch } from '../support/command.js';
import { lpcFrame, mono, noise, snr } from '../support/signals.js';

const { folder, path, attempt, specenv } = scratch();
const voice = mono(noise(9001, 1, 0.05), 16000);
const carrier = { sampleRate: 22050, channels: [noise(5000, 2, 0.1), noise(5000, 3, 0.1)] };
await writeAudio(path('voice.wav'), voice, { format: 'float64' });
await writeAudio(path('carrier.wav'), carrier, { format: 'float64' });
writeFileSync(
  path('unstable.json'),
  JSON.stringify({
    format: 'specenv',
    version: 1,
    kind: 'lpc',
    sampleRate: 16000,
    frames: [lpcFrame([1, -1.2])],
  }),
);

it('gives what the library gives, from a looped and resampled carrier', async () => {
  specenv('cross', 'voice.wav', 'carrier.wav', '-o', 'out.wav', '--formant', -2);
  const { channels } = await readAudio(path('out.wav'));
  expect(
    snr(crossSynthesize(voice, carrier, { formant: -2 }).channels[1], channels[1]),
  ).toBeGreaterThan(250);
});

it('crosses a stored track with a MIDI file, at another rate, as the library does', async () => {
  const header = [...Buffer.from('MThd'), 0, 0, 0, 6, 0, 0, 0, 1, 0, 100];
  const events = [0, 0x90, 57, 127, 100, 0x80, 57, 0, 0, 0xff, 0x2f, 0];
  const chunk = [...Buffer.from('MTrk'), 0, 0, 0, events.length, ...events];
  writeFileSync(path('note.mid'), Uint8Array.from([...header, ...chunk]));
  const track = analyze(voice, { method: 'filter-bank' });
  await writeTrack(path('bank.sdif'), track);
  const flags = ['--rate', 22050, '--formant', '0:0,0.5:4', '--format', 'float32'];
  specenv('cross', 'bank.sdif', 'note.mid', '-o', 'out.wav', ...flags);
  const expected = crossSynthesize(track, [{ time: 0, duration: 0.5, frequencyHz: 220 }], {
    rate: 22050,
    formant: [0, 0.5].map((time) => ({ time, value: 8 * time })),
  });
  const { sampleRate, channels } = await readAudio(path('out.wav'));
  expect([sampleRate, snr(expected.channels[0], channels[0]) > 80]).toEqual([22050, true]);
});

it('gives a fixed envelope the length of the carrier, and resamples a sound to --rate', async () => {
  await writeTrack(path('fixed.json'), analyze(voice, { average: true }));
  specenv('cross', 'fixed.json', 'carrier.wav', '-o', 'out.wav', '--rate', 22050);
  expect((await readAudio(path('out.wav'))).channels.map(({ length }) => length)).toEqual([
    5000, 5000,
  ]);
  specenv('cross', 'voice.wav', 'carrier.wav', '-o', 'out.wav', '--rate', 22050);
  const { channels } = await readAudio(path('out.wav'));
  const expected = crossSynthesize(voice, carrier, { rate: 22050 });
  expect(snr(expected.channels[0], channels[0])).toBeGreaterThan(250);
});

it('loops a carrier too long to remember, from a file or a pipe', async () => {
  const long = mono(noise(2 ** 20 + 20_000, 4, 0.1).map(Math.fround), 8000);
  await writeAudio(path('long.wav'), long, { format: 'float32' });
  await writeAudio(path('longer.wav'), mono(new Float64Array(2 ** 21 + 30_000), 8000));
  for (const name of ['long.wav', '-']) {
    const words = [
      'cross',
      'longer.wav',
      name,
      '-o',
      'out.wav',
      '--mix',
      '0',
      '--format',
      'float32',
    ];
    spawnSync(process.execPath, [COMMAND, ...words], {
      cwd: folder,
      input: readFileSync(path('long.wav')),
    });
    const [samples] = (await readAudio(path('out.wav'))).channels;
    const again = samples.subarray(long.channels[0].length + 100);
    expect(snr(long.channels[0].subarray(100, 100 + again.length), again)).toBe(Infinity);
  }
});

it.each([
  ['cross missing.wav carrier.wav', 1, /missing\.wav/],
  ['cross - -', 2, /only one of the two/],
  ['cross voice.wav carrier.wav --order many', 2, /--order must be a whole number/],
  ['cross voice.wav carrier.wav --engine latice', 2, /--engine must be one of .*lattice/],
  ['cross voice.wav carrier.wav --channel 2', 2, /--channel is 2/],
  ['cross unstable.json carrier.wav', 1, /not stable/],
  ['filter voice.wav', 2, /--with/],
  ['filter voice.wav --with unstable.json', 1, /unstable\.json.*not stable/],
])('refuses %s in one line, and keeps the old output', (line, status, message) => {
  writeFileSync(path('kept.wav'), 'earlier work');
  const before = readdirSync(folder);
  const done = attempt(...line.split(' '), '-o', 'kept.wav');
  expect([done.status, done.stderr.trim().split('\n')]).toEqual([
    status,
    [expect.stringMatching(message)],
  ]);
  expect([readFileSync(path('kept.wav'), 'utf8'), readdirSync(folder)]).toEqual([
    'earlier work',
    before,
  ]);
});
