// Bundles what runs in a page: the worklets, the library for a plain script tag, and the studio.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { build } from 'esbuild';

const KINDS = readdirSync('web/worklet/kinds').map((file) => parse(file).name);
const STUDIO = {
  index: 'index.html',
  icon: 'icon.svg',
  studio: 'studio.css',
  main: 'main.ts',
  worker: 'work/worker.ts',
  desk: 'sound/desk.ts',
};
/** An option's words for `--help`, as they are minified. The audio thread shows no help. */
const HELP_TEXT = /([{,](?:about|otherwise):)"[^"\\]*"(?=[,}])/g;

function bundle(options) {
  return build({
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    // Some of the decoders hold LGPL code, so they stay replaceable packages.
    external: ['@audio/*'],
    logLevel: 'warning',
    ...options,
  });
}

/** One script that registers these kinds of node. Tone.js wraps it in a function, so it is no module. */
async function workletOf(kinds) {
  const contents = [
    "import { register } from './register.js';",
    ...kinds.map(
      (name) => `import { kind as ${name} } from './kinds/${name}.js'; register(${name});`,
    ),
  ].join('\n');
  const stdin = { contents, resolveDir: 'web/worklet' };
  const { outputFiles } = await bundle({ stdin, format: 'iife', write: false });
  return outputFiles[0].text.replace(HELP_TEXT, '$1""');
}

/** The module that web/nodes/scripts.d.ts declares. `codeOf` gives the code for each script. */
function scriptsModule(codeOf) {
  return KINDS.map((name) => `export const ${name}Script = () => ${codeOf(name)};\n`).join('');
}

/** Stands `modules`, by name, in for the files that exist only in dist/. */
function supplying(modules) {
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^\.\/(scripts|\w+-worklet)\.js$/ }, ({ path }) => ({
      path: parse(path).name,
      namespace: 'built',
    }));
    onLoad({ filter: /./, namespace: 'built' }, ({ path }) => ({ contents: modules[path] }));
  };
  return [{ name: 'worklet-scripts', setup }];
}

export function buildStudio() {
  return bundle({
    entryPoints: Object.entries(STUDIO).map(([out, file]) => ({ out, in: `web/studio/${file}` })),
    outdir: 'dist/studio',
    loader: { '.html': 'copy', '.svg': 'copy' },
    // It gives `workletUrl`.
    plugins: supplying({ scripts: scriptsModule(() => "''") }),
  });
}

export async function buildWeb() {
  const texts = {};
  for (const name of KINDS) texts[name] = JSON.stringify(await workletOf([name]));
  for (const folder of ['dist/web/nodes', 'dist/browser']) mkdirSync(folder, { recursive: true });
  writeFileSync('dist/browser/worklet.js', await workletOf(KINDS));
  // As a string a worklet passes through any bundler, which drops those that are not used.
  writeFileSync(
    'dist/web/nodes/scripts.js',
    scriptsModule((name) => texts[name]),
  );

  // With no bundler, each is a file that is fetched when its first node is made.
  const lazy = (name) => `import('./${name}-worklet.js').then(({ text }) => text)`;
  const files = KINDS.map((name) => [`${name}-worklet`, `export const text = ${texts[name]};`]);
  await bundle({
    entryPoints: { index: 'index.ts', web: 'web/index.ts' },
    outdir: 'dist/browser',
    splitting: true,
    plugins: supplying({ scripts: scriptsModule(lazy), ...Object.fromEntries(files) }),
  });
  await buildStudio();
}
