// The built package as a bundler meets it.
import { execFileSync } from 'node:child_process';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { ROOT } from './support/command.js';

/** The files that leave any code in a browser bundle of this module, lazy chunks included. */
async function filesIn(contents) {
  const { metafile } = await build({
    stdin: { contents, resolveDir: ROOT },
    absWorkingDir: ROOT,
    bundle: true,
    format: 'esm',
    platform: 'browser',
    external: ['@audio/*'],
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  return Object.values(metafile.outputs).flatMap(({ inputs, imports }) => [
    ...Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0),
    ...imports.map(({ path }) => path),
  ]);
}

const HEAVY = /meyda|wavefile|@audio|fflate/;

describe('the `specenv` entry', () => {
  it('bundles whole for a browser, with nothing from Node', async () => {
    const files = await filesIn("export * from 'specenv'");
    expect(files.join()).toMatch(HEAVY);
    expect(files.filter((path) => /^node:|^dist\/(node|cli)\//.test(path))).toEqual([]);
  });

  it('gives `analyze` alone without meyda, wavefile, a decoder, an engine or a plot', async () => {
    const files = await filesIn("export { analyze } from 'specenv'");
    expect(files).toContain('dist/analysis/estimators/lpc.js');
    expect(files.filter((path) => HEAVY.test(path) || /synthesis|plots/.test(path))).toEqual([]);
  });

  it.each(['specenv', 'specenv/web'])('%s changes nothing when it is imported', (entry) => {
    const script = `
      const names = () => Object.getOwnPropertyNames(globalThis);
      const before = names();
      let compiled = 0;
      WebAssembly.Module = class { constructor() { compiled++; } };
      await import('${entry}');
      // zod keeps its own settings in a global.
      const added = names().filter((name) => !before.includes(name) && !name.startsWith('__zod'));
      console.log(JSON.stringify({ added, compiled }));`;
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: ROOT,
    });
    expect(JSON.parse(printed)).toEqual({ added: [], compiled: 0 });
  });
});

describe('the `specenv/web` entry', () => {
  it("shares the library's modules in a bundle", async () => {
    const files = await filesIn("export * from 'specenv/web'");
    expect(files).toContain('dist/src/errors.js');
    expect(files.filter((path) => HEAVY.test(path))).toEqual([]);
  });

  it('leaves the worklet out for the AudioBuffer helpers alone', async () => {
    const files = await filesIn("export { toAudioBuffer } from 'specenv/web'");
    expect(files).toContain('dist/web/audio-buffer.js');
    expect(files.join()).not.toMatch(/worklet/);
  });
});
