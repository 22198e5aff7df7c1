import { writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { readAudio } from '../../node/read/read-audio.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { effect } from '../../synthesis/effects/effects.js';
import { scratch } from '../support/command.js';
import { lpcFrame, mono, noise } from '../support/signals.js';

const { path, specenv, attempt } = scratch();
const audio = mono(noise(9000, 1, 0.01), 16000);
const track = { kind: 'lpc', sampleRate: 16000, frames: [lpcFrame([1, -1, 0.9])] };

beforeAll(async () => {
  await writeAudio(path('in.wav'), audio, { format: 'float64' });
  writeFileSync(path('t.json'), JSON.stringify({ format: 'specenv', version: 1, ...track }));
});

it.each([
  [
    'reverb --rt60 0.3 --channels 2 --room-meters 4,5,3',
    { rt60: 0.3, channels: 2, roomMeters: [4, 5, 3] },
  ],
  ['fir-comb --delay-ms 2 --gain -1', { delayMs: 2, gain: -1 }],
  ['convolve --impulse in.wav', { impulse: audio }],
  ['warp-sweep --with t.json', { with: track }],
])('effect %s writes what the library gives', async (line, options) => {
  const [name, ...flags] = line.split(' ');
  specenv('effect', name, 'in.wav', ...flags, '-o', 'out.wav');
  expect((await readAudio(path('out.wav'))).channels).toEqual(
    effect(audio, name, options).channels,
  );
});

it.each([
  ['echo', /no effect "echo"/],
  ['iir-comb --gain 1', /--gain must be a number above -1 and below 1, not 1/],
  ['flanger --rt60 2', /flanger has no --rt60; it takes --delay-ms/],
  ['convolve', /needs a response, by --impulse/],
])('effect %s is bad usage', (line, message) => {
  const [name, ...flags] = line.split(' ');
  const { status, stderr } = attempt('effect', name, 'in.wav', ...flags, '-o', 'bad.wav');
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
