import { existsSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { readAudio, writeAudio } from '../../node/index.js';
import { vocode } from '../../workflows/vocoder/vocoder.js';
import { scratch } from '../support/command.js';
import { mono, snr } from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const { path, specenv, attempt } = scratch();
const vowel = mono(voice(140, vowelResponse(VOWELS.u), 0.7), 16000);
beforeAll(() => writeAudio(path('in.wav'), vowel, { format: 'float64' }));

it.each([
  ['--pitch -3 --formant 2 --stretch 1.5', { pitch: -3, formant: 2, stretch: 1.5 }],
  ['--f0 110,165 --bands 16', { f0: [110, 165], bands: 16 }],
])('vocode %s writes what the library returns', async (flags, options) => {
  specenv('vocode', 'in.wav', ...flags.split(' '), '-o', 'out.wav');
  const { channels } = await readAudio(path('out.wav'));
  expect(snr(vocode(vowel, options).channels[0], channels[0])).toBeGreaterThan(250);
});

it('refuses a combination that cannot work, in terms of flags, and writes nothing', () => {
  const done = attempt('vocode', 'in.wav', '--excitation', 'noise', '--pitch', 2, '-o', 'no.wav');
  expect(done.status).toBe(2);
  expect(done.stderr).toMatch(/--pitch cannot work with --excitation noise, because/);
  expect(existsSync(path('no.wav'))).toBe(false);
});
