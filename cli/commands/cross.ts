import { pickOptions } from '../../src/options.js';
import { crossStream } from '../../workflows/cross/cross.js';
import { crossOptions } from '../../workflows/cross/options.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, saveAudio } from '../parts/audio-output.js';
import { withProgress } from '../parts/progress.js';
import { withTwoSounds } from '../parts/two-sounds.js';

export const command = defineCommand({
  description:
    "Makes the carrier talk: takes out its own spectral envelope and applies the modulator's. The result has the modulator's length, rate and loudness, and the carrier's channels. The carrier is resampled and looped as needed.",
  inputs: {
    '<modulator>': 'the sound whose envelope is used, such as a voice',
    '<carrier>': 'the sound that is shaped',
  },
  output: { about: 'the WAV file to write' },
  options: { ...crossOptions, ...audioOutputOptions },
  examples: [
    'specenv cross voice.wav strings.wav -o talking.wav',
    'specenv cross voice.wav strings.wav -o vintage.wav --bands 16 --formant -3',
    'specenv cross voice.wav noise.wav -o classic.wav --method lpc --order 32 --engine lattice',
    'specenv cross voice.wav noise.wav strings.wav --out-dir talking',
  ],
  batchExtension: '.wav',
  run(invocation) {
    const { options, progress, warn: onWarning } = invocation;
    return withTwoSounds(invocation, (modulator, loop, carrier) => {
      const settings = { ...pickOptions(crossOptions, options), onWarning };
      const result = crossStream(withProgress(modulator, progress), loop, settings);
      return saveAudio(invocation, result, modulator, { keepsTiming: true, channelsFrom: carrier });
    });
  },
});
