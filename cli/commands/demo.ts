import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze } from '../../analysis/analyze.js';
import { readAudio } from '../../node/read/read-audio.js';
import { systemError } from '../../node/system-error.js';
import { writeWhole } from '../../node/write/output.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { comparisonReport } from '../../plots/report/report.js';
import { SpecenvError } from '../../src/errors.js';
import { crossSynthesize } from '../../workflows/cross/cross.js';
import { defineCommand } from '../command.js';

/** From the bundle in dist/cli/. */
const fixture = (name: string): string =>
  fileURLToPath(new URL(`../../fixtures/${name}.wav`, import.meta.url));

export const command = defineCommand({
  description:
    'Writes the built-in voice and strings, their cross-synthesis, and a report that compares the engines on them.',
  inputs: {},
  output: { about: 'the folder to write into (default: demo)', optional: true },
  options: {},
  examples: ['specenv demo -o demo'],
  async run({ output, tell, warn: onWarning }) {
    const folder = output || 'demo';
    if (folder === '-')
      throw new SpecenvError('bad-option', 'the demo is several files, so -o must name a folder');
    await mkdir(folder, { recursive: true }).catch((error) => {
      throw systemError('write', folder, error);
    });
    const [voice, strings] = await Promise.all(
      ['voice', 'strings'].map((name) => readAudio(fixture(name))),
    );
    const sounds = { voice, strings, talking: crossSynthesize(voice, strings) };
    for (const [name, sound] of Object.entries(sounds)) {
      const path = join(folder, `${name}.wav`);
      await writeAudio(path, sound, { format: 'pcm16', onWarning });
      tell(`wrote ${path}`);
    }
    const report = join(folder, 'report.html');
    const title = 'strings.wav through the envelopes of voice.wav';
    // Each frame's piece rings out in every run, so the work goes with the number of frames.
    const options = { with: analyze(voice, { hop: 1024 }), title, onWarning };
    await writeWhole(report, comparisonReport(strings, options));
    tell(`wrote ${report}`);
  },
});
