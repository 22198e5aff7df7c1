import { existsSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { analyzeVoice } from '../../analysis/voice/analyze-voice.js';
import { readAudio, writeAudio, writeTrack, writeVoice } from '../../node/index.js';
import { vocode } from '../../workflows/vocoder/vocoder.js';
import { scratch } from '../support/command.js';
import { repetition } from '../support/partials.js';
import { mono, snr } from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const { path, specenv, attempt } = scratch();
const vowel = mono(voice(140, vowelResponse(VOWELS.u), 0.7), 16000);
const melody = [{ time: 0, frequencyHz: 180 }];
beforeAll(async () => {
  await writeAudio(path('in.wav'), vowel, { format: 'float64' });
  writeFileSync(path('tune.csv'), 'time,frequencyHz\n0,180\n');
});

it.each([
  ['--pitch -3 --formant 2 --stretch 1.5', { pitch: -3, formant: 2, stretch: 1.5 }],
  ['--f0 A2,165 --bands 16', { f0: [110, 165], bands: 16 }],
  [
    '--melody tune.csv --formant 0:2 --scale C,E,G --retune-ms 15',
    { melody, formant: 2, scale: 'C E G', retuneMs: 15 },
  ],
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

it('synth sounds a stored voice as the vocoder would', async () => {
  await writeVoice(path('voice.sdif'), analyzeVoice(vowel));
  specenv('synth', 'voice.sdif', '--melody', 'tune.csv', '--format', 'float64', '-o', 'out.wav');
  const [stored] = (await readAudio(path('out.wav'))).channels;
  const [direct] = vocode(vowel, { excitation: 'pulse', melody }).channels;
  expect(stored.length).toBe(direct.length);
  // The vocoder goes on analysing past the end, where a stored voice holds its last frame.
  expect(snr(direct.subarray(0, -320), stored.subarray(0, -320))).toBeGreaterThan(80);
});

it('synth sounds a plain track by a note, and asks for one', async () => {
  await writeTrack(path('lpc.json'), analyze(vowel));
  expect(attempt('synth', 'lpc.json', '-o', 'out.wav').stderr).toMatch(/give --melody, --f0/);
  specenv('synth', 'lpc.json', '--f0', '200', '-o', 'out.wav');
  const [result] = (await readAudio(path('out.wav'))).channels;
  expect(repetition(result, 80)).toBeGreaterThan(0.9);
});
