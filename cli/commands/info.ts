import { openInput } from '../../node/read/input.js';
import { type Opened, openAny } from '../../node/read/open-any.js';
import { holdsSdif, openSdif, trackInputOptions } from '../../node/read/read-track.js';
import { writeWhole } from '../../node/write/output.js';
import type { Decoded, DecodedPartials } from '../../src/formats/decode-file.js';
import { pickOptions, toggle } from '../../src/options.js';
import { defineCommand, type Invocation } from '../command.js';
import {
  filterReport,
  formatRows,
  partialsReport,
  type Report,
  soundReport,
  trackReport,
  voiceReport,
} from '../parts/info-report.js';
import { withProgress } from '../parts/progress.js';

const flags = { json: toggle('print the facts as JSON'), ...trackInputOptions };

function reportOn(
  opened: Opened | Decoded | DecodedPartials,
  { options, progress }: Invocation<typeof flags>,
): Report | Promise<Report> {
  const { format, value } = opened;
  if (format === 'audio') return soundReport(withProgress(value, progress));
  if (format === 'wavewarp') return filterReport(value, options.trackRate);
  if (format === 'partials') return partialsReport(value);
  if (opened.filter) return filterReport(opened.filter, value.sampleRate, format);
  return opened.voice ? voiceReport(opened.voice, format) : trackReport(value, format);
}

export const command = defineCommand({
  description:
    'Describes a sound, a track, a voice, a filter file or SDIF partials: its format, size, levels, stability and timbre.',
  inputs: { '<file>': 'the file to describe, or - for standard input' },
  options: flags,
  examples: [
    'specenv info voice.wav',
    'specenv info voice.json --json',
    'specenv info filter.txt --track-rate 44100',
  ],
  async run(invocation) {
    const { inputs, options, warn: onWarning } = invocation;
    const reading = { ...pickOptions(trackInputOptions, options), onWarning };
    const input = await openInput(inputs[0]);
    const { name } = input;
    const opened = await ((await holdsSdif(input)) ? openSdif : openAny)(input, reading);
    const { facts, rows } = await reportOn(opened, invocation);
    const text = options.json ? JSON.stringify({ file: name, ...facts }) : formatRows(name, rows);
    await writeWhole('-', `${text}\n`);
  },
});
