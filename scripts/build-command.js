// Bundles the command line as CommonJS, which Node starts faster than modules. `main.js` holds just
// enough for `--help`, and loads the commands from `declare.js` when one is named.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

export async function buildCommand() {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const shared = {
    outdir: 'dist/cli',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: 'warning',
  };
  await build({
    ...shared,
    entryPoints: ['cli/main.ts'],
    external: ['./declare.js'],
    supported: { 'dynamic-import': false },
    define: { SPECENV_VERSION: JSON.stringify(version) },
  });
  await build({
    ...shared,
    entryPoints: ['cli/declare.ts', 'cli/worker.ts'],
    // Some of the decoders hold LGPL code, so they stay replaceable packages.
    external: ['@audio/*'],
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename);` },
  });
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/main.js', 0o755);
}
