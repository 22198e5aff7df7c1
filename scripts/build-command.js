// Bundles the command line as CommonJS, which Node starts faster than modules. `main.js` holds just
// enough to start `program.js` from the code that V8 compiled in a few trial runs: see cli/start.ts.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const [VOICE, STRINGS] = ['voice', 'strings'].map((name) => resolve(`fixtures/${name}.wav`));
/** The usual jobs. What they do not reach is compiled when it is called. The last serves the rest. */
const TRIALS = [
  ['cross', VOICE, STRINGS, '-o', 'out.wav'],
  ['cross', VOICE, STRINGS, '-o', 'out.wav', '--method', 'lpc', '--lambda', '0'],
  ['vocode', VOICE, '-o', 'out.wav', '--pitch', '3'],
  ['analyze', VOICE, '-o', 'out.json', '--find', 'pitch'],
  ['analyze', VOICE, '-o', 'out.json', '--find', 'formants'],
  ['convert', VOICE, '-o', 'out.wav', '--rate', '48000'],
  ['effect', 'reverb', VOICE, '-o', 'out.wav', '--rt60', '0.3'],
  ['info', VOICE],
];

const OWN_PROGRAMS = [...new Set(TRIALS.slice(0, -1).map(([name]) => name))];

const trialRunner = (command) => `
  const { writeFileSync } = require('node:fs');
  const { loadProgram } = require(${JSON.stringify(resolve('dist/cli/start.js'))});
  (async () => {
    const { script, program, cachePath } = loadProgram('${command}');
    for (const words of ${JSON.stringify(TRIALS.filter(([name]) => name === command))})
      await program.main(words);
    writeFileSync(cachePath, script.createCachedData());
  })();`;

/** commander loads this at once, to run subcommands that are programs, of which we have none. */
const withoutChildProcess = {
  name: 'without-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {}' }));
  },
};

/** Leaves out the other commands. */
const onlyCommand = (name) => ({
  name: 'only-command',
  setup({ onLoad }) {
    onLoad({ filter: /load-command\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/`(.*)\$\{name\}(.*)`/, `'$1${name}$2'`),
      loader: 'ts',
    }));
  },
});

async function buildProgram(shared, command) {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: ['cli/program.ts'],
    // Some of the decoders hold LGPL code, so they stay replaceable packages.
    external: ['@audio/*'],
    plugins: [withoutChildProcess, ...(command ? [onlyCommand(command)] : [])],
    write: false,
  });
  const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = outputFiles[0].text
    .replace(/\bimport\((?="(@audio\/|node:))/g, 'importModule(')
    // Plain ASCII is read without decoding. esbuild escapes strings, but not regular expressions.
    .replace(/[\u0080-\uffff]/g, escaped);
  const scope = 'module, require, importModule, __filename';
  const name = command ? `program-${command}` : 'program';
  writeFileSync(`dist/cli/${name}.js`, `(function (${scope}) {${code}\n})`);
}

export async function buildCommand() {
  rmSync('dist/cli', { recursive: true, force: true });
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
    define: { 'import.meta.url': 'bundleUrl', SPECENV_VERSION: JSON.stringify(version) },
    banner: { js: `'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename);` },
  };
  await build({ ...shared, entryPoints: ['cli/main.ts', 'cli/worker.ts', 'cli/start.ts'] });
  await Promise.all(['', ...OWN_PROGRAMS].map((command) => buildProgram(shared, command)));
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/main.js', 0o755);
}

/** Runs the built command, and keeps what V8 compiled. */
export function cacheCommand() {
  const folder = mkdtempSync(join(tmpdir(), 'specenv-build-'));
  try {
    const env = { ...process.env, NODE_OPTIONS: '' };
    for (const command of new Set(TRIALS.map(([name]) => name)))
      execFileSync(process.execPath, ['-e', trialRunner(command)], {
        cwd: folder,
        env,
        stdio: 'pipe',
      });
  } finally {
    rmSync(folder, { recursive: true });
    rmSync('dist/cli/start.js');
  }
}
