import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeAudio } from '../../node/index.js';
import { distance } from '../../workflows/distance/distance.js';
import { scratch } from '../support/command.js';
import { lfilter, mono, noise } from '../support/signals.js';

const { path, attempt } = scratch();

it('prints the means and writes the frames that the library gives', async () => {
  const first = mono(noise(4000, 1, 0.1), 16000);
  const second = mono(lfilter([1], [1, -0.5], noise(5500, 2, 0.1)), 22050);
  await writeAudio(path('a.wav'), first, { format: 'float64' });
  await writeAudio(path('b.wav'), second, { format: 'float64' });
  const { frames, mean } = distance(first, second, { sampleRate: 8000, ignoreLevel: true });
  const words = ['distance', 'a.wav', 'b.wav', '--rate', 8000, '--ignore-level'];
  const printed = JSON.parse(attempt(...words, '--json', '-o', 'd.csv').stdout);
  expect(printed).toMatchObject({ sampleRate: 8000, order: 24, frameCount: frames.length });
  expect(printed.mean.logSpectralDb).toBeCloseTo(mean.logSpectralDb, 9);
  const [heading, ...rows] = readFileSync(path('d.csv'), 'utf8').trim().split('\n');
  expect(heading).toBe('time,secondTime,melCepstralDb,logSpectralDb,itakuraSaito,silent');
  expect(rows).toHaveLength(frames.length);
  expect(Number(rows[7].split(',')[4])).toBeCloseTo(frames[7].itakuraSaito, 9);
  expect(attempt(...words).stdout).toContain(`distortion  ${mean.melCepstralDb.toFixed(3)} dB`);
  expect(attempt(...words, '-o', 'd.wav').stderr).toMatch(/go to .csv or .json/);
});
