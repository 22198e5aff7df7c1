import { existsSync, readdirSync, readFileSync } from 'node:fs';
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

it('has no files that import each other, however far round', () => {
  // An import of types alone is gone at run time, but still ties the two files together.
  const importsOf = (file) =>
    [...readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)]
      .map(([, name]) => join(dirname(file), `${name}.ts`))
      .filter((path) => existsSync(join(ROOT, path)));
  const cleared = new Set();
  const cycles = [];
  function visit(file, trail) {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    if (trail.includes(file) || cleared.has(file)) return;
    for (const next of importsOf(file)) visit(next, [...trail, file]);
    cleared.add(file);
  }
  for (const file of Object.keys(MAY_IMPORT).flatMap(filesOf)) visit(file, []);
  expect(cycles).toEqual([]);
});

it('has no workflow that reaches inside another', () => {
  const folders = readdirSync(join(ROOT, 'workflows')).filter((name) => !name.endsWith('.ts'));
  const reaching = filesOf('workflows').filter((file) =>
    folders.some(
      (other) =>
        !file.startsWith(join('workflows', other)) &&
        RegExp(`from '\\.\\.?/${other}/`).test(readFileSync(join(ROOT, file), 'utf8')),
    ),
  );
  expect(reaching).toEqual([]);
});
