import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { COMMAND, scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';

const { folder, path, attempt, specenv } = scratch();
const NAMES = ['a', 'b.take 2', 'inner/a'];
mkdirSync(path('in/inner'), { recursive: true });
for (const [i, name] of [...NAMES, '../carrier'].entries()) {
  await writeAudio(path(`in/${name}.wav`), mono(noise(3000 + 500 * i, i + 1, 0.05), 16000));
}
writeFileSync(path('in/notes.txt'), 'not a sound');
specenv('analyze', 'carrier.wav', '-o', 'shape.json');

it.each([
  ['cross', ['carrier.wav'], 'wav'],
  ['filter', ['--with', 'shape.json'], 'wav'],
  ['vocode', ['--pitch', 2], 'wav'],
  ['analyze', ['--track-format', 'sdif'], 'sdif'],
])(
  '%s gives the same bytes for a folder on two threads as for one file',
  (name, words, extension) => {
    specenv(name, 'in', ...words, '--out-dir', name, '--jobs', 2);
    for (const file of NAMES) expect(existsSync(path(`${name}/${file}.${extension}`))).toBe(true);
    specenv(name, 'in/a.wav', ...words, '-o', `one.${extension}`);
    expect(readFileSync(path(`${name}/a.${extension}`))).toEqual(
      readFileSync(path(`one.${extension}`)),
    );
  },
);

it.each([1, 2])('reports a bad file, finishes the rest and resumes, with %i jobs', (jobs) => {
  const words = [
    'analyze',
    'in/a.wav',
    'in/notes.txt',
    'carrier.wav',
    '--out-dir',
    `o${jobs}`,
    '--jobs',
    jobs,
  ];
  const first = attempt(...words);
  expect([first.status, readdirSync(path(`o${jobs}`)).sort()]).toEqual([
    1,
    ['a.json', 'carrier.json'],
  ]);
  expect(first.stderr).toMatch(/notes\.txt[\s\S]*1 of 3 files failed; 2 written/);
  writeFileSync(path(`o${jobs}/a.json`), 'kept');
  expect(attempt(...words, '--skip-existing').stderr).toMatch(/2 already there/);
  expect(readFileSync(path(`o${jobs}/a.json`), 'utf8')).toBe('kept');
});

it.each([
  ['vocode in/a.wav in/inner/a.wav --out-dir refused', /would both be written to refused.a\.wav/],
  ['vocode in --out-dir in', /would replace the input/],
  ['cross carrier.wav in/a.wav --out-dir .', /would replace the input carrier/],
  ['vocode in/a.wav carrier.wav -o refused', /need --out-dir/],
  ['vocode in/a.wav -o x.wav --out-dir refused', /not both/],
  ['vocode - --out-dir refused', /standard input/],
  ['vocode in/a.wav', /-o/],
])('refuses %s before any work', (line, message) => {
  const done = attempt(...line.split(' '));
  expect([done.status, existsSync(path('refused'))]).toEqual([2, false]);
  expect(done.stderr).toMatch(message);
});

it('leaves no debris when its threads are stopped', async () => {
  for (const name of ['x', 'y'])
    await writeAudio(path(`${name}.wav`), mono(noise(500_000, 1, 0.05), 8000));
  const words = ['analyze', 'x.wav', 'y.wav', '--hop', '2', '--out-dir', 'stopped', '--jobs', '2'];
  const child = spawn(process.execPath, [COMMAND, ...words], { cwd: folder });
  while (!existsSync(path('stopped')) || readdirSync(path('stopped')).length < 2) await sleep(10);
  child.kill('SIGINT');
  await once(child, 'exit');
  expect(readdirSync(path('stopped'))).toEqual([]);
});
