import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

const project = (name, test) => ({
  resolve: {
    alias: [
      { find: /^specenv$/, replacement: source('index.ts') },
      { find: /^specenv\/node$/, replacement: source('node/index.ts') },
    ],
  },
  test: { name, testTimeout: 120_000, hookTimeout: 120_000, ...test },
});

// Files share their modules, which saves loading and warming up the library for each. And the many
// commands that they start need no certificates, which would take each of them 50 ms to read.
const QUICK = { isolate: false, env: { NODE_EXTRA_CA_CERTS: '' } };

export default defineConfig({
  test: {
    projects: [
      project('unit', {
        ...QUICK,
        include: ['test/**/*.test.ts'],
        exclude: ['test/external/**', 'test/browser/**'],
      }),
      // The same mathematics again, as it runs where WebAssembly is forbidden.
      project('portable', {
        include: [
          'test/src/dsp/*.test.ts',
          'test/analysis/estimators.test.ts',
          'test/synthesis/filter.test.ts',
        ],
        setupFiles: ['test/support/forbid-webassembly.ts'],
      }),
      project('external', { include: ['test/external/**/*.test.ts'] }),
      project('browser', { include: ['test/browser/**/*.test.ts'], fileParallelism: false }),
    ],
  },
});
