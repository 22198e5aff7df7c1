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

/** Each of the busiest commands has a smaller program of its own, since reading one takes time too. */
export function loadProgram(command = ''): Loaded {
  const pathOf = (name: string): string => fileURLToPath(new URL(`./${name}.js`, import.meta.url));
  const hasOwn = /^[a-z]+$/.test(command) && existsSync(pathOf(`program-${command}`));
  const filename = pathOf(hasOwn ? `program-${command}` : 'program');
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
  if (!process.versions.v8.startsWith('11.')) return;
  // Measured on Node 20: kernels are optimised sooner, and the compiler's threads, which share the
  // cores, inline less. That takes an eighth from a short job.
  setFlagsFromString('--wasm-tiering-budget=100000 --max-inlined-bytecode-size-cumulative=200');
}

/**
 * Node 20 ends by waiting for the compiler's threads. If one of those finds the heap at its limit, it
 * waits in turn for a collection, and both wait for ever. Under this flag it grows the heap instead.
 */
export function prepareExit(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--stress-incremental-marking');
}
