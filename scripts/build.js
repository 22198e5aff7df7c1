// Builds everything in dist/ from npm packages alone.
import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildCommand } from './build-command.js';
import { buildKernels } from './build-kernels.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await buildKernels();
if (existsSync('scripts/build-web.js')) await (await import('./build-web.js')).buildWeb();
if (existsSync('cli/commands')) await buildCommand();
if (existsSync('index.ts')) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
    stdio: 'inherit',
  });
}
