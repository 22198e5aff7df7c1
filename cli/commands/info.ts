import { openAny } from '../../node/open-any.js';
import { writeWhole } from '../../node/output.js';
import { trackInputOptions } from '../../node/read-track.js';
import { pickOptions, toggle } from '../../src/options.js';
import { defineCommand } from '../command.js';
import { filterReport, formatRows, soundReport, trackReport } from '../info-report.js';
import { withProgress } from '../progress.js';

export const command = defineCommand({
  description:
    'Describes a sound, a track or a filter file: its format, size, levels, stability and timbre.',
  inputs: { '<file>': 'the file to describe, or - for standard input' },
  options: { json: toggle('print the facts as JSON'), ...trackInputOptions },
  examples: [
    'specenv info voice.wav',
    'specenv info voice.json --json',
    'specenv info filter.txt --track-rate 44100',
  ],
  async run({ inputs, options, warn: onWarning, progress }) {
    const reading = { ...pickOptions(trackInputOptions, options), onWarning };
    const { name, format, value } = await openAny(inputs[0], reading);
    const { facts, rows } =
      format === 'audio'
        ? await soundReport(withProgress(value, progress))
        : format === 'wavewarp'
          ? filterReport(value, options.trackRate)
          : trackReport(value, format);
    const text = options.json ? JSON.stringify({ file: name, ...facts }) : formatRows(name, rows);
    await writeWhole('-', `${text}\n`);
  },
});
