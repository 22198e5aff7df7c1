import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze } from '../../analysis/analyze.js';
import { readAudio } from '../../node/read/read-audio.js';
import { systemError } from '../../node/system-error.js';
import { writeWhole } from '../../node/write/output.js';
import { protectFile } from '../../node/write/replacing.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { comparisonReport } from '../../plots/report/report.js';
import { plotSpectrogram } from '../../plots/views/spectrogram.js';
import type { Audio } from '../../src/audio.js';
import { SpecenvError } from '../../src/errors.js';
import { defineCommand } from '../command.js';
import { ABILITIES, SOURCES } from '../demo/abilities.js';
import { demoPage, PICTURE } from '../demo/page.js';

/** From the bundle in dist/cli/. */
const fixture = (name: string): string =>
  fileURLToPath(new URL(`../../fixtures/${name}.wav`, import.meta.url));

export const command = defineCommand({
  description:
    'Writes index.html, a page on which each main ability can be played before and after, with its sounds, and a report that compares the engines.',
  inputs: {},
  output: { about: 'the folder to write into (default: demo)', optional: true },
  options: {},
  examples: ['specenv demo -o demo'],
  async run({ output, tell, warn: onWarning }) {
    const folder = output || 'demo';
    if (folder === '-')
      throw new SpecenvError('bad-option', 'the demo is several files, so -o must name a folder');
    for (const path of [folder, join(folder, 'pictures')]) {
      await mkdir(path, { recursive: true }).catch((error) => {
        throw systemError('write', path, error);
      });
    }
    const report = join(folder, 'report.html');
    // Nobody named these files. Even in an earlier demo's folder, a source may be the user's own.
    const results = existsSync(report) ? [] : ABILITIES.map(({ name }) => `${name}.wav`);
    const kept = [...SOURCES.map((name) => `${name}.wav`), ...results];
    for (const name of results.length ? [...kept, 'index.html'] : kept)
      protectFile(join(folder, name), "it is not the demo's own; name another folder with -o");
    const save = async (name: string, sound: Audio): Promise<void> => {
      const path = join(folder, `${name}.wav`);
      await writeAudio(path, sound, { format: 'pcm16', onWarning });
      await writeWhole(join(folder, 'pictures', `${name}.svg`), plotSpectrogram(sound, PICTURE));
      tell(`wrote ${path}`);
    };
    const [voice, strings, noise] = await Promise.all(
      SOURCES.map((name) => readAudio(fixture(name))),
    );
    const sounds = { voice, strings, noise };
    for (const name of SOURCES) await save(name, sounds[name]);
    for (const { name, make } of ABILITIES) await save(name, make(sounds, { onWarning }));
    const title = 'strings.wav through the envelopes of voice.wav';
    // Each frame's piece rings out in every run, so the work goes with the number of frames.
    const options = { with: analyze(voice, { hop: 1024 }), title, onWarning };
    await writeWhole(report, comparisonReport(strings, options));
    tell(`wrote ${report}`);
    const page = join(folder, 'index.html');
    await writeWhole(page, demoPage(ABILITIES));
    tell(`wrote ${page}: open it in a browser`);
  },
});
