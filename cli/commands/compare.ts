import { basename, extname } from 'node:path';
import { openAudio } from '../../node/read/read-audio.js';
import { openTrackOrFilter, trackInputOptions } from '../../node/read/read-track.js';
import { writeOutput, writeWhole } from '../../node/write/output.js';
import { reportOf, reportOptions } from '../../plots/report/report.js';
import { inFile, SpecenvError, shown } from '../../src/errors.js';
import { parseOptions, pickOptions, text, toggle } from '../../src/options.js';
import {
  compareExcerpt,
  compareOptions,
  excerptFinder,
  type Findings,
} from '../../workflows/compare/compare.js';
import { listenToStream } from '../../workflows/excerpt.js';
import { defineCommand, type Invocation } from '../command.js';
import { comparisonText } from '../parts/comparison-text.js';

const options = {
  ...reportOptions,
  with: text({
    about: 'the track, curve or filter file to apply',
    otherwise: "the sound's own envelopes",
  }),
  title: { ...reportOptions.title, otherwise: "the files' names" },
  json: toggle('print the figures as JSON, in place of the tables'),
  ...trackInputOptions,
};

async function findingsFor(run: Invocation<typeof options>): Promise<Findings> {
  const { options: given, warn: onWarning } = run;
  const sound = await openAudio(run.inputs[0], { onWarning });
  const trackRate = given.trackRate ?? sound.sampleRate;
  const reading = { ...pickOptions(trackInputOptions, given), trackRate, onWarning };
  const shape = given.with ? await openTrackOrFilter(given.with, reading) : undefined;
  const asked = pickOptions(compareOptions, { ...given, with: shape, onWarning });
  const settings = parseOptions(compareOptions, asked);
  const excerpt = await listenToStream(sound, excerptFinder(sound, settings));
  try {
    return compareExcerpt(excerpt, settings, run.progress);
  } catch (error) {
    const { code } = error as SpecenvError;
    throw code === 'bad-option'
      ? error
      : inFile((code !== 'bad-audio' && given.with) || sound.name, error);
  }
}

export const command = defineCommand({
  description:
    'Runs every engine on an excerpt of a sound, and measures each against the 64-bit definition of the filter. Fitting, wrap-around, truncation, gliding, phase and 32-bit rounding are measured apart. It ends with the cheapest setting that meets `targetSnr`.',
  inputs: { '<sound>': 'the audio file to filter, or - for standard input' },
  output: { about: 'an HTML report to write, with plots and sounds', optional: true },
  options,
  examples: [
    'specenv compare voice.wav',
    'specenv compare strings.wav --with voice.json --target-snr 60 -o report.html',
    'specenv compare voice.wav --order 64 --fft-size 2048 --json',
  ],
  async run(run) {
    const { inputs, output, options: given } = run;
    if (!/^(\.html?)?$/i.test(extname(output))) {
      throw new SpecenvError(
        'bad-option',
        `the report is HTML, so its name must end in .html, not ${shown(extname(output))}; \`json\` prints the figures`,
      );
    }
    if (output === '-' && given.json) {
      throw new SpecenvError(
        'bad-option',
        'the report and `json` cannot both go to standard output',
      );
    }
    const names = [inputs[0], given.with].flatMap((path) => (path ? [basename(path)] : []));
    // The work waits until the report's name has been accepted.
    const { comparison } = output
      ? await writeOutput(output, async (sink) => {
          const findings = await findingsFor(run);
          await sink.write(reportOf(findings, given.title ?? names.join(' through ')));
          return findings;
        })
      : await findingsFor(run);
    if (output === '-') return;
    await writeWhole(
      '-',
      given.json ? `${JSON.stringify(comparison)}\n` : comparisonText(comparison),
    );
  },
});
