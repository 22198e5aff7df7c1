// Bundles what runs in a page: the worklet, the library for a plain script tag, and the studio.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const WORKLET = 'dist/browser/worklet.js';
const WORKLET_SOURCE = 'dist/web/worklet-source.js';
const STUDIO = ['index.html', 'icon.svg', 'studio.css', 'main.ts', 'worker.ts'];

function bundle(options) {
  return build({
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    // Some of the decoders hold LGPL code, so they stay replaceable packages.
    external: ['@audio/*'],
    logLevel: 'warning',
    plugins: [
      {
        name: 'worklet-source',
        setup: ({ onResolve }) =>
          onResolve({ filter: /\/worklet-source\.js$/ }, () => ({ path: resolve(WORKLET_SOURCE) })),
      },
    ],
    ...options,
  });
}

export async function buildWeb() {
  await bundle({ entryPoints: ['web/worklet/register.ts'], outfile: WORKLET });
  // As a string the worklet passes through any bundler, and no asset needs copying.
  const source = JSON.stringify(readFileSync(WORKLET, 'utf8'));
  mkdirSync('dist/web', { recursive: true });
  writeFileSync(WORKLET_SOURCE, `export const WORKLET_SOURCE = ${source};\n`);

  await bundle({
    entryPoints: { index: 'index.ts', web: 'web/index.ts' },
    outdir: 'dist/browser',
    splitting: true,
  });
  await bundle({
    entryPoints: STUDIO.map((name) => `web/studio/${name}`),
    outdir: 'dist/studio',
    loader: { '.html': 'copy', '.svg': 'copy' },
  });
}
