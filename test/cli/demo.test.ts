import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readAudio } from '../../node/read/read-audio.js';
import { scratch } from '../support/command.js';

const { path, specenv, attempt } = scratch();

test('the demo writes its sounds, and a report in which every engine ran', async () => {
  specenv('demo');
  expect(readdirSync(path('demo')).sort()).toEqual([
    'report.html',
    'strings.wav',
    'talking.wav',
    'voice.wav',
  ]);
  const [voice, talking] = await Promise.all(
    ['voice', 'talking'].map((name) => readAudio(path(`demo/${name}.wav`))),
  );
  expect(talking.channels[0].length).toBe(voice.channels[0].length);
  const report = readFileSync(path('demo/report.html'), 'utf8');
  expect(report).toContain('Cheapest setting that meets 90 dB');
  expect(report).not.toContain('class="failure"');
});

test('its output must be a folder', () => {
  writeFileSync(path('taken'), '');
  expect(attempt('demo', '-o', 'taken').stderr).toMatch(/a file of that name is in the way/);
  expect(attempt('demo', '-o', '-').status).toBe(2);
});
