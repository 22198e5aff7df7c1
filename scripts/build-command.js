// Bundles the command line. Each command is a chunk of its own, loaded only when it is run.
import { chmodSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';

export async function buildCommand() {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  await build({
    entryPoints: ['cli/main.ts', 'cli/worker.ts'],
    outdir: 'dist/cli',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Some of the decoders hold LGPL code, so they stay replaceable packages.
    external: ['@audio/*'],
    define: { SPECENV_VERSION: JSON.stringify(version) },
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
  chmodSync('dist/cli/main.js', 0o755);
}
