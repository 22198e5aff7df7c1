import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../support/command.js';

it.each([
  ['createCrossNode', 'specenv/web', 80],
  ['createVocoderNode', 'specenv/web', 80],
  ['createMorphNode', 'specenv/web', 80],
  ['createFilterNode', 'specenv/web', 50],
  ['createNotesNode', 'specenv/web', 10],
  ['analyze', 'specenv', 45],
])('%s, of %s, costs a page under %i kB gzipped', async (name, entry, kilobytes) => {
  const stdin = { contents: `export { ${name} } from '${entry}'`, resolveDir: ROOT };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(gzipSync(outputFiles[0].contents).length / 1000).toBeLessThan(kilobytes);
});
