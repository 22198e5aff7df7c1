import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { ABILITIES } from '../../cli/demo/abilities.js';
import { scratch } from '../support/command.js';

const { path, specenv, attempt } = scratch();
let warnings;

beforeAll(() => {
  warnings = specenv('demo', '-o', '.').stderr.replace(/^.*wrote .*\n/gm, '');
});

test('the page plays each ability before and after, from files beside it', () => {
  const page = readFileSync(path('index.html'), 'utf8');
  const links = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => link);
  expect(links.filter((link) => !existsSync(path(link)))).toEqual([]);
  for (const name of ['voice', 'strings', 'talking', ...ABILITIES.map(({ name }) => name)]) {
    expect(links).toContain(`${name}.wav`);
  }
  expect(warnings).toBe('');
});

test('every engine ran in the report', () => {
  const report = readFileSync(path('report.html'), 'utf8');
  expect(report).toContain('Cheapest setting that meets 90 dB');
  expect(report).not.toContain('class="failure"');
});

test('its output must be a folder', () => {
  writeFileSync(path('taken'), '');
  expect(attempt('demo', '-o', 'taken').stderr).toMatch(/a file of that name is in the way/);
  expect(attempt('demo', '-o', '-').status).toBe(2);
});

test("keeps a recording that has the name of one of the demo's", () => {
  mkdirSync(path('mine'));
  writeFileSync(path('mine/voice.wav'), 'my own');
  expect(attempt('demo', '-o', 'mine').stderr).toMatch(/voice\.wav is not replaced/);
  expect(readFileSync(path('mine/voice.wav'), 'utf8')).toBe('my own');
});
