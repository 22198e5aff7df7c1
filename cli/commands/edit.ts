import { openTrack, trackInputOptions } from '../../node/read/read-track.js';
import { trackFormatFor, trackOutputOptions, writeTrack } from '../../node/write/write-track.js';
import { editSource } from '../../src/envelope/edit/edit.js';
import { editOptions } from '../../src/envelope/edit/options.js';
import { pickOptions, text } from '../../src/options.js';
import { defineCommand } from '../command.js';

export const command = defineCommand({
  description:
    'Changes a track of any kind, and writes one of the same kind. The edits are made in the order in which they are listed here. An all-pole result is always stable.',
  inputs: { '<track>': 'the track, or - for standard input' },
  output: { about: 'the track to write (.json, .csv, .sdif or .sptk), or - for standard output' },
  options: {
    ...editOptions,
    morph: text({ about: editOptions.morph.about }),
    multiply: text({ about: editOptions.multiply.about }),
    divide: text({ about: editOptions.divide.about }),
    ...trackInputOptions,
    ...trackOutputOptions,
  },
  batchExtension: '.json',
  batchFinds: 'tracks',
  examples: [
    'specenv edit voice.json --formant 3 --sharpen 0.5 -o child.json',
    'specenv edit voice.json --freeze 1.2 -o vowel.json',
    'specenv edit voice.json --morph strings.json --amount 0,1 --interpolation lsf -o glide.json',
    'specenv edit voice.json --divide strings.json --average --ceiling-db 12 -o eq.json',
  ],
  async run({ inputs, output, options, warn }) {
    trackFormatFor(output, options.trackFormat);
    const reading = { ...pickOptions(trackInputOptions, options), onWarning: warn };
    const track = await openTrack(inputs[0], reading);
    const trackRate = options.trackRate ?? track.sampleRate;
    const [morph, multiply, divide] = await Promise.all(
      [options.morph, options.multiply, options.divide].map((path) =>
        path === undefined ? path : openTrack(path, { ...reading, trackRate }),
      ),
    );
    const edits = pickOptions(editOptions, {
      ...options,
      morph,
      multiply,
      divide,
      onWarning: warn,
    });
    const writing = { ...pickOptions(trackOutputOptions, options), onWarning: warn };
    await writeTrack(output, editSource(track, edits), writing);
  },
});
