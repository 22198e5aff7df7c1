import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/command.js';

const CORE = ['src', 'analysis', 'synthesis', 'workflows', 'plots'];
/** What each layer may import, besides itself. */
const MAY_IMPORT = {
  src: [],
  analysis: ['src'],
  synthesis: ['src'],
  workflows: ['src', 'analysis', 'synthesis'],
  plots: ['src', 'analysis', 'synthesis', 'workflows'],
  'index.ts': CORE,
  web: [...CORE, 'index.js'],
  node: [...CORE, 'index.js', 'node:'],
  cli: [...CORE, 'index.js', 'node', 'node:'],
};

function filesOf(layer) {
  if (layer.endsWith('.ts')) return [layer];
  const names = readdirSync(join(ROOT, layer), { recursive: true });
  return names.filter((name) => name.endsWith('.ts')).map((name) => join(layer, name));
}

it.each(Object.keys(MAY_IMPORT))('%s imports only from the layers above it', (layer) => {
  const imports = filesOf(layer).flatMap((file) =>
    [
      ...readFileSync(join(ROOT, file), 'utf8').matchAll(
        /(?:from |import\(|import )'((?:\.|node:)[^']*)'/g,
      ),
    ].map(([, name]) => ({
      file,
      from: name.startsWith('node:')
        ? 'node:'
        : relative('.', join(dirname(file), name)).split(/[\\/]/)[0],
    })),
  );
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(({ from }) => from !== layer && !MAY_IMPORT[layer].includes(from))).toEqual(
    [],
  );
});
