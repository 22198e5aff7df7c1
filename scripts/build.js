// Builds everything in dist/ from npm packages alone.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildCommand, cacheCommand } from './build-command.js';
import { buildKernels } from './build-kernels.js';
import { buildLibrary } from './build-library.js';
import { buildTypes } from './build-types.js';
import { buildWeb } from './build-web.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await buildKernels();
await buildWeb();
await buildCommand();
cacheCommand();
await buildLibrary();
await buildTypes();
