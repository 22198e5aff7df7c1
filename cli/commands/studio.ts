import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { serveStudio, writeStudio } from '../../node/studio.js';
import { SpecenvError } from '../../src/errors.js';
import { integer, text, toggle } from '../../src/options.js';
import { defineCommand } from '../command.js';

const OPENERS: Record<string, string> = { darwin: 'open', win32: 'explorer' };

export const command = defineCommand({
  description:
    'Serves the studio, where cross-synthesis, the vocoder, morphs and drawn filters are played, and opens it in a browser. It listens on 127.0.0.1 only, and all of the audio stays in the page.',
  inputs: {},
  options: {
    port: integer({ about: 'the port to listen on', min: 0, max: 65_535, otherwise: 'a free one' }),
    noOpen: toggle('only print the address'),
    outDir: text({ about: 'write it to this folder instead, as static files for any web host' }),
  },
  examples: [
    'specenv studio',
    'specenv studio --port 8080 --no-open',
    'specenv studio --out-dir site',
  ],
  async run({ options, tell }) {
    // This runs from dist/cli.
    const root = fileURLToPath(new URL('../..', import.meta.url));
    const { outDir, port } = options;
    if (outDir) {
      if (port !== undefined) {
        throw new SpecenvError(
          'bad-option',
          '`outDir` serves nothing, so it cannot go with `port`',
        );
      }
      const count = await writeStudio(root, outDir);
      return tell(`wrote ${count} files to ${outDir}; serve them over https, or from localhost`);
    }
    const { url } = await serveStudio(root, port ?? 0);
    console.log(url);
    tell('The studio is running at that address. Press Ctrl+C to stop it.');
    if (options.noOpen) return;
    const opener = OPENERS[process.platform] ?? 'xdg-open';
    spawn(opener, [url], { stdio: 'ignore', detached: true })
      .on('error', () => tell('No browser could be started: open the address in one.'))
      .unref();
  },
});
