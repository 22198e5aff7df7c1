// Builds everything in dist/ from npm packages alone.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildCommand } from './build-command.js';
import { buildKernels } from './build-kernels.js';
import { buildWeb } from './build-web.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await buildKernels();
await buildWeb();
await buildCommand();
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
});
