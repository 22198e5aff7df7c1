// The vocoder on running speech, with Praat as the judge of pitch.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { clarity } from '../../bench/support/clarity.js';
import { praatPitch, shareOnTarget } from '../../bench/support/praat-pitch.js';
import { readAudio, writeAudio } from '../../node/index.js';
import { vocode } from '../../workflows/vocoder/vocoder.js';
import { ROOT, scratch } from '../support/command.js';

const { path } = scratch();
const voice = await readAudio(join(ROOT, 'fixtures/voice.wav'));

async function pitchOf(audio) {
  await writeAudio(path('sound.wav'), audio, { format: 'float32' });
  return praatPitch(path('sound.wav'));
}

it.each([
  ['pulse', -4],
  ['pulse', 5],
  ['residual', -4],
  ['residual', 5],
])('%s moves the pitch by %d semitones', async (excitation, pitch) => {
  const heard = await pitchOf(vocode(voice, { excitation, pitch, formant: 2 }));
  expect(shareOnTarget(await pitchOf(voice), heard, pitch)).toBeGreaterThan(0.9);
});

it("leaves the speaker's pitch out of a whisper", async () => {
  const heard = await pitchOf(vocode(voice, { excitation: 'noise' }));
  expect(shareOnTarget(await pitchOf(voice), heard, 0)).toBeLessThan(0.02);
});

it('keeps the words clear with pulses', () => {
  const { channels } = vocode(voice, { excitation: 'pulse' });
  expect(clarity(voice.channels[0], channels[0], voice.sampleRate)).toBeGreaterThan(0.9);
});
