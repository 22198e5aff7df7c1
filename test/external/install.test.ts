// The package as a user installs it, outside the checkout. These need the npm registry and Chromium.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium, serveFolder, studioAddress } from '../support/browser.js';
import { ROOT, scratch } from '../support/command.js';

const INSTALL_MS = 600_000;
const { path } = scratch();
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });

const LIBRARY = `
  import { analyze, crossSynthesize } from 'specenv';
  import { readAudio } from 'specenv/node';
  const voice = await readAudio('node_modules/specenv/fixtures/voice.wav');
  const strings = await readAudio('node_modules/specenv/fixtures/strings.wav');
  const [talking] = crossSynthesize(voice, strings).channels;
  console.log(analyze(voice).kind, talking.some((sample) => sample > 0.05));`;

const TYPED = `
  import { type Audio, analyze, type Track } from 'specenv';
  import { readAudio } from 'specenv/node';
  import { createFilterNode, type FilterNode } from 'specenv/web';
  const voice: Audio = await readAudio('voice.wav');
  const track: Track = analyze(voice, { method: 'burg', lambda: 'bark' });
  const node: FilterNode = await createFilterNode(new AudioContext(), track, { depth: 0.5 });
  node.warp.value = node.latencySeconds;
  type Options = NonNullable<Parameters<typeof analyze>[1]>;
  export const strict: { method: 'none such' } extends Options ? never : true = true;`;

/** Halves a constant by an envelope, and puts what comes out in the title. */
const pageFor = (library, web) => `<!doctype html><script type="module">
  import { drawEnvelope } from '${library}';
  import { createFilterNode } from '${web}';
  const context = new OfflineAudioContext(2, 4800, 48000);
  const half = drawEnvelope({ points: [{ frequencyHz: 0, levelDb: -6.0206 }] }, 48000);
  const source = new ConstantSourceNode(context);
  source.connect(await createFilterNode(context, half)).connect(context.destination);
  source.start();
  document.title = (await context.startRendering()).getChannelData(0)[4000].toFixed(3);
</script>`;

let browser;

// A repository of the files as they are now, so that packing leaves the checkout's dist/ alone.
beforeAll(async () => {
  const listed = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((file) => file && existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), path(`source/${file}`));
  }
  const git = (...words) => run(path('source'), 'git', ...words);
  git('init');
  git('add', '--all');
  git('-c', 'user.name=test', '-c', 'user.email=test@invalid', 'commit', '--message=snapshot');
  browser = await launchChromium();
});

afterAll(() => browser?.close());

function tarball() {
  run(path('source'), 'npm', 'ci', '--ignore-scripts');
  run(path('source'), 'npm', 'pack', '--pack-destination', path('.'));
  return path(readdirSync(path('.')).find((name) => name.endsWith('.tgz')));
}

async function visit(url, read) {
  const page = await browser.newPage();
  await page.goto(url);
  return read(page).finally(() => page.close());
}

async function expectPageToSound({ url, close }) {
  const title = async (page) => (await page.waitForFunction(() => document.title)).jsonValue();
  expect(await visit(url, title).finally(close)).toBe('0.500');
}

describe.each([
  ['tarball', tarball],
  ['git', () => `git+file://${path('source')}`],
])('installed from %s', (name, source) => {
  const app = path(name);

  beforeAll(() => {
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    run(app, 'npm', 'install', '--no-audit', '--no-fund', source());
  }, INSTALL_MS);

  it('runs the demo and the library', () => {
    run(app, 'npx', '--no', 'specenv', 'demo', '-o', 'demo');
    expect(readdirSync(join(app, 'demo')).join()).toMatch(/\.wav/);
    expect(run(app, process.execPath, '--input-type=module', '-e', LIBRARY)).toBe('lpc true\n');
  });

  it('runs the studio', async () => {
    const child = spawn(join(app, 'node_modules/.bin/specenv'), ['studio', '--no-open']);
    const facts = (page) => page.textContent('#result[aria-busy=false] .facts');
    const shown = await visit(await studioAddress(child), facts).finally(() => child.kill());
    expect(shown).toMatch(/kHz/);
  });
});

describe('the installed tarball', () => {
  const app = path('tarball');
  const installed = join(app, 'node_modules/specenv');
  const vite = { root: app, configFile: false, logLevel: 'error' };
  const writePage = (...entries) => writeFileSync(join(app, 'index.html'), pageFor(...entries));

  it('passes publint', async () => {
    const { messages } = await publint({ pkgDir: installed, pack: false, strict: true });
    expect(messages).toEqual([]);
  });

  it('holds no LGPL decoder in any bundle', () => {
    const scripts = readdirSync(installed, { recursive: true }).filter((file) =>
      /^dist.*js$/.test(file),
    );
    const decoders = (file) =>
      /mpg123|libFLAC|FLACDecoder|OggVorbisDecoder/.test(readFileSync(file, 'utf8'));
    const own = join(app, 'node_modules/@audio/decode-mp3');
    expect(readdirSync(own).some((file) => file.endsWith('.js') && decoders(join(own, file)))).toBe(
      true,
    );
    expect(scripts.filter((file) => decoders(join(installed, file)))).toEqual([]);
  });

  it.each([
    ['NodeNext', 'NodeNext'],
    ['ESNext', 'bundler'],
  ])('has types under %s modules and %s resolution', (module, moduleResolution) => {
    const compilerOptions = {
      module,
      moduleResolution,
      target: 'ES2022',
      strict: true,
      noEmit: true,
      types: [],
    };
    writeFileSync(join(app, 'typed.ts'), TYPED);
    writeFileSync(
      join(app, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, files: ['typed.ts'] }),
    );
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    expect(spawnSync(process.execPath, [tsc], { cwd: app, encoding: 'utf8' })).toMatchObject({
      stdout: '',
      status: 0,
    });
  });

  it('plays from a plain script tag', async () => {
    const folder = '/node_modules/specenv/dist/browser';
    writePage(`${folder}/index.js`, `${folder}/web.js`);
    await expectPageToSound(await serveFolder(app));
  });

  it('plays when built by Vite, as one script', async () => {
    writePage('specenv', 'specenv/web');
    await build(vite);
    expect(readdirSync(join(app, 'dist/assets'))).toHaveLength(1);
    await expectPageToSound(await serveFolder(join(app, 'dist')));
  });

  it("plays from Vite's development server", async () => {
    writePage('specenv', 'specenv/web');
    const server = await createServer({ ...vite, server: { host: '127.0.0.1', port: 0 } });
    await server.listen();
    await expectPageToSound({ url: server.resolvedUrls.local[0], close: () => server.close() });
  });
});
