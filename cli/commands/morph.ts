import { pickOptions } from '../../src/options.js';
import { morphStream } from '../../workflows/morph/morph.js';
import { morphOptions } from '../../workflows/morph/options.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, saveAudio } from '../parts/audio-output.js';
import { withProgress } from '../parts/progress.js';
import { withTwoSounds } from '../parts/two-sounds.js';

export const command = defineCommand({
  description:
    "Plays the first sound's own pitch and excitation under an envelope between its own and the second sound's. The result has the first sound's length, timing, channels and loudness. The second is resampled and looped as needed.",
  inputs: {
    '<first>': 'the sound that is heard, or - for standard input',
    '<second>': 'the sound whose envelope it moves towards',
  },
  output: { about: 'the WAV file to write, or - for standard output' },
  options: { ...morphOptions, ...audioOutputOptions },
  batchExtension: '.wav',
  examples: [
    'specenv morph voice.wav strings.wav --amount 0.7 -o between.wav',
    'specenv morph strings.wav voice.wav --amount 0,1 --interpolation lsf -o waking.wav',
    'specenv morph strings.wav voice.wav --amount 0,1,0 --amount-times 0.5,1,2 -o glimpse.wav',
  ],
  run(invocation) {
    const { options, progress, warn: onWarning } = invocation;
    return withTwoSounds(invocation, (first, second) => {
      const settings = { ...pickOptions(morphOptions, options), onWarning };
      const result = morphStream(withProgress(first, progress), second, settings);
      return saveAudio(invocation, result, first, { keepsTiming: true });
    });
  },
});
