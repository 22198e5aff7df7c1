// Runs the built command as a user would, in a scratch folder.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/cli/main.js');

/** A folder that goes when the test file ends, and the command run inside it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'specenv-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const attempt = (...words) =>
    spawnSync(process.execPath, [COMMAND, ...words.map(String)], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 100_000,
    });
  const specenv = (...words) => {
    const done = attempt(...words);
    if (done.status !== 0) throw new Error(`specenv ${words.join(' ')}: ${done.stderr}`);
    return done;
  };
  return { folder, path: (name) => join(folder, name), attempt, specenv };
}
