// Runs every js and sh block of the README and the docs, and every script in examples/, as a user
// would: in a folder where the package is installed.
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMAND, ROOT, scratch } from '../support/command.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

function userFolder() {
  const { folder, path } = scratch();
  mkdirSync(path('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, path('node_modules/specenv'));
  symlinkSync(COMMAND, path('node_modules/.bin/specenv'));
  for (const name of ['voice', 'strings', 'noise'])
    copyFileSync(join(ROOT, `fixtures/${name}.wav`), path(`${name}.wav`));
  const PATH = [path('node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(
    delimiter,
  );
  const run = (program, ...words) => {
    const done = spawnSync(program, words, {
      cwd: folder,
      env: { ...process.env, PATH },
      encoding: 'utf8',
    });
    expect(done.status, `${words.at(-1)}\n${done.stderr}`).toBe(0);
  };
  return { path, run };
}

describe.each(PAGES)('%s', (page) => {
  const blocks = [...textOf(page).matchAll(/^```(js|sh)\n([\s\S]*?)^```/gm)];
  const { path, run } = userFolder();

  it.each(blocks.map(([, language, code], i) => [i + 1, language, code]))(
    'runs block %i, in %s',
    (_, language, code) => {
      writeFileSync(path('block.mjs'), code);
      if (language === 'js') run(process.execPath, 'block.mjs');
      else run('bash', '-e', '-o', 'pipefail', '-c', code);
    },
  );

  it('links only to what exists, and is in the table of docs', () => {
    const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
      ([, target]) => target,
    );
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
    expect(`(README.md)${textOf('README.md')}`).toContain(`(${page})`);
  });
});

describe('examples/', () => {
  const { path, run } = userFolder();

  it.each(readdirSync(join(ROOT, 'examples')))('%s writes a sound', (name) => {
    const before = readdirSync(path('.')).length;
    run(process.execPath, join(ROOT, 'examples', name));
    expect(readdirSync(path('.')).length).toBeGreaterThan(before);
  });
});
