// Starts the bundled program. Parsing and compiling it would take as long as a short job, so the
// build keeps V8's compiled code beside it. Another version of V8 rejects that, and compiles afresh.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

interface Loaded {
  program: typeof import('./program.js');
  script: Script;
  cachePath: string;
}

export function loadProgram(): Loaded {
  const filename = fileURLToPath(new URL('./program.js', import.meta.url));
  const cachePath = filename.replace(/js$/, 'cache');
  const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  const loaded = { exports: {} as Loaded['program'] };
  // A script cannot import by itself.
  script.runInThisContext()(loaded, require, (name: string) => import(name), filename);
  return { program: loaded.exports, script, cachePath };
}

/** This comes after loading, since V8 also rejects code that was compiled under other flags. */
export function tuneEngine(): void {
  // V8 would grow its young heap with the length of a run, though little in it lives for long.
  setFlagsFromString('--semi-space-growth-factor=1');
}
