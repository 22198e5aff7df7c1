// The GNU parallel recipe in the docs, on this machine alone.
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { COMMAND, ROOT, scratch } from '../support/command.js';

const { folder, path } = scratch();

it('analyses a corpus, keeps its sounds, and retries what failed', () => {
  const [recipe] = readFileSync(join(ROOT, 'docs/many-files.md'), 'utf8').match(
    /^find corpus[^`]*/m,
  );
  const env = { ...process.env, HOME: folder, PATH: `${folder}:${process.env.PATH}` };
  const run = () => spawnSync('bash', ['-c', recipe], { cwd: folder, env }).status;
  const made = () =>
    ['a.wav', 'a.sdif', 'b.sdif'].map((name) => existsSync(path(`corpus/${name}`)));
  symlinkSync(COMMAND, path('specenv'));
  mkdirSync(path('corpus'));
  writeFileSync(path('machines.txt'), ':\n');
  copyFileSync(join(ROOT, 'fixtures/noise.wav'), path('corpus/a.wav'));
  writeFileSync(path('corpus/b.wav'), 'not yet a sound');
  expect([run(), made()]).toEqual([1, [true, true, false]]);
  copyFileSync(join(ROOT, 'fixtures/noise.wav'), path('corpus/b.wav'));
  expect([run(), made()]).toEqual([0, [true, true, true]]);
});
