import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, editTrack } from '../../index.js';
import { readAudio } from '../../node/index.js';
import { distance } from '../../workflows/distance/distance.js';
import { ROOT, scratch } from '../support/command.js';
import { peak } from '../support/signals.js';

const { path } = scratch();

test("mel-cepstral distortion is that of SPTK's cdist, in each frame and in the mean", async () => {
  const sound = await readAudio(join(ROOT, 'fixtures/voice.wav'));
  const first = analyze(sound, { method: 'mel-cepstrum', order: 34, hop: 1000 });
  const second = editTrack(first, { formant: 2, gainDb: 5, order: 34 });
  for (const [name, { frames }] of Object.entries({ first, second }))
    writeFileSync(path(name), Float32Array.from(frames.flatMap((frame) => frame.coefficients)));
  const cdist = (...flags) => {
    const bytes = execFileSync('sptk', [
      'cdist',
      '-m',
      '34',
      ...flags,
      path('first'),
      path('second'),
    ]);
    return new Float32Array(Uint8Array.from(bytes).buffer);
  };
  const { frames, mean } = distance(first, second);
  const theirs = cdist('-f');
  expect(frames).toHaveLength(theirs.length);
  expect(peak(theirs.map((value, m) => value - frames[m].melCepstralDb))).toBeLessThan(1e-4);
  expect(mean.melCepstralDb).toBeGreaterThan(1);
  const heard = theirs.filter((_, m) => !frames[m].silent);
  expect(mean.melCepstralDb).toBeCloseTo(heard.reduce((a, b) => a + b) / heard.length, 4);
});
