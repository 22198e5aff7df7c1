import { loopAudio } from '../../node/loop-audio.js';
import { openAudio } from '../../node/read-audio.js';
import { SpecenvError } from '../../src/errors.js';
import { pickOptions } from '../../src/options.js';
import { crossStream } from '../../workflows/cross/cross.js';
import { crossOptions } from '../../workflows/cross/options.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../audio-output.js';
import { defineCommand } from '../command.js';
import { withProgress } from '../progress.js';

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
  ],
  batchExtension: '.wav',
  async run(invocation) {
    const { inputs, output, options, warn: onWarning, progress } = invocation;
    if (inputs[0] === '-' && inputs[1] === '-') {
      throw new SpecenvError('bad-option', 'standard input can hold only one of the two sounds');
    }
    checkAudioPath(output);
    const modulator = await openAudio(inputs[0], { onWarning });
    try {
      const carrier = await openAudio(inputs[1], { onWarning });
      const loop = loopAudio(inputs[1], carrier);
      try {
        const result = crossStream(withProgress(modulator, progress), loop, {
          ...pickOptions(crossOptions, options),
          onWarning,
        });
        await saveAudio(invocation, result, modulator, {
          keepsTiming: true,
          channelsFrom: carrier,
        });
      } finally {
        loop.close();
      }
    } finally {
      modulator.close();
    }
  },
});
