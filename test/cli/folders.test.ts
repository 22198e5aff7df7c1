import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { encodeWav } from 'specenv';
import { expect, it } from 'vitest';
import { scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';

const { path, attempt, specenv } = scratch();
const take = (seed) => Buffer.from(encodeWav(mono(noise(800, seed, 0.05), 8000)));
function put(name, bytes = take(1)) {
  mkdirSync(dirname(path(name)), { recursive: true });
  writeFileSync(path(name), bytes);
}

it('replaces its own results, and no other recording', () => {
  put('in/a.wav');
  put('in/b.wav');
  put('in/older/a.wav', take(2));
  const words = ['convert', 'in', '--out-dir', 'in/older'];
  const first = attempt(...words);
  expect([first.status, first.stderr]).toEqual([1, expect.stringMatching(/older.a\.wav is not/)]);
  expect(readFileSync(path('in/older/a.wav'))).toEqual(take(2));
  specenv(...words, '--overwrite');
  specenv(...words, '--normalize');
  expect(readFileSync(path('in/older/b.wav'))).not.toEqual(take(1));

  // A result that someone has worked on is theirs.
  put('in/older/b.wav', take(3));
  expect(attempt(...words, '--jobs', 1).stderr).toMatch(/b\.wav is not replaced.*\n.*1 of 2/);
  // With no mark, results that would not change are still accepted.
  put('in/older/b.wav');
  rmSync(path('in/older/.specenv-results'));
  specenv(...words);
});

it('keeps the result of another recording with the same name', () => {
  put('monday/take.wav');
  put('tuesday/take.wav', take(2));
  const result = () => readFileSync(path('library/take.wav'));
  specenv('convert', 'monday', '--out-dir', 'library');
  const before = result();
  const words = ['convert', 'tuesday', '--out-dir', 'library'];
  const cause = expect.stringMatching(/made from another input, monday.take\.wav/);
  expect(attempt(...words)).toMatchObject({ status: 1, stderr: cause });
  expect(attempt(...words, '--skip-existing')).toMatchObject({ status: 0, stderr: cause });
  expect(result()).toEqual(before);
  specenv(...words, '--overwrite');
  expect(result()).not.toEqual(before);
  expect(attempt('convert', 'monday', '--out-dir', 'library').status).toBe(1);
});

it('knows an input that was edited, moved, or reached by another way', () => {
  put('tree/in/a.wav');
  specenv('convert', 'tree/in', '--out-dir', 'tree/out');
  renameSync(path('tree'), path('moved'));
  put('moved/in/a.wav', take(2));
  specenv('convert', path('moved/in/a.wav'), '--out-dir', 'moved/in/../out');
  expect(readFileSync(path('moved/out/a.wav'))).toEqual(take(2));
  renameSync(path('moved/in'), path('alone'));
  specenv('convert', 'alone', '--out-dir', 'moved/out', '--normalize');
  expect(readFileSync(path('moved/out/a.wav'))).not.toEqual(take(2));
});

it('names every sound that it does not convert', () => {
  put('mixed/take.wav');
  put('mixed/take.m4a', 'x');
  put('mixed/memo.m4a', '\0\0\0\x18ftypM4A ');
  put('mixed/bare.raw', 'x');
  put('mixed/renamed.bak');
  put('mixed/notes.txt', 'x');
  const { stderr, status } = attempt(
    'convert',
    'mixed',
    '--out-dir',
    'o',
    '--audio-format',
    'flac',
  );
  for (const name of ['take.m4a', 'memo.m4a', 'bare.raw', 'renamed.bak'])
    expect(stderr).toContain(name);
  expect([status, stderr.includes('notes'), existsSync(path('o/take.flac'))]).toEqual([
    1,
    false,
    true,
  ]);
});

it.each([
  [['analyze', 'two', '--frame-size', 16, '--order', 200], 2, /order/],
  [['cross', 'two', 'missing.wav'], 1, /missing\.wav/],
])('gives a cause that all files share once: %j', (words, status, cause) => {
  put('two/a.wav');
  put('two/b.wav');
  const done = attempt(...words, '--out-dir', 'none', '--jobs', 1);
  expect([done.status, done.stderr.trim().split('\n')]).toEqual([
    status,
    [expect.stringMatching(cause)],
  ]);
});

it.runIf(process.platform === 'linux')('reads names that are in Latin-1', () => {
  const folder = Buffer.from(path('old/\xe9t\xe9'), 'latin1');
  mkdirSync(folder, { recursive: true });
  writeFileSync(Buffer.concat([folder, Buffer.from('/caf\xe9.wav', 'latin1')]), take(1));
  specenv('convert', 'old', '--out-dir', 'new');
  expect(readFileSync(path('new/été/café.wav'))).toEqual(take(1));
});

it.each([
  [['vocode', 'in.wav', 'out.wav'], /as in -o out\.wav/],
  [['effect', 'reverb', 'in.wav', 'out.wav'], /as in -o out\.wav/],
  [['effect', 'reverb', 'in.wav', '--mix', '0:0,1:2', '-o', 'x.wav'], /not \[0:0, 1:2\]/],
  [['convert', 'in.wav', '-o', '--normalize'], /-o has no value before --normalize/],
  [['convert', 'a `rate` b.wav', '-o', 'x.wav'], /a `rate` b\.wav: there is no such/],
  [['vocode', 'in.wav', '--pitch', 'ramp.csv', '-o', 'x.wav'], /ramp\.csv: there is no such/],
])('explains %j', (words, message) => {
  put('in.wav');
  expect(attempt(...words).stderr).toMatch(message);
  expect(existsSync(path('--normalize'))).toBe(false);
});
