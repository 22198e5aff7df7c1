// Bundles the library for Node, which takes half a second to load it as several hundred files. The two
// entries share their chunks, and so their classes. Bundlers for pages take the separate files instead.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

export async function buildLibrary() {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  await build({
    entryPoints: { index: 'index.ts', node: 'node/index.ts' },
    outdir: 'dist/bundled',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // zod is a hundred files itself, of which a few parts are used.
    external: Object.keys(dependencies).filter((name) => name !== 'zod'),
    logLevel: 'warning',
  });
}
