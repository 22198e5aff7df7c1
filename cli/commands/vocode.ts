import { openAudio } from '../../node/read/read-audio.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import { pickOptions } from '../../src/options.js';
import { vocoderOptions } from '../../workflows/vocoder/options.js';
import { createVocoder } from '../../workflows/vocoder/vocoder.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { withProgress } from '../parts/progress.js';

export const command = defineCommand({
  description:
    'Takes one voice apart into pitch, envelope and noise, and puts it together again with any of them changed. The channels are kept, and so is the length unless --stretch is given.',
  inputs: { '<input>': 'the voice, or - for standard input' },
  output: { about: 'the WAV file to write, or - for standard output' },
  options: { ...vocoderOptions, ...audioOutputOptions },
  batchExtension: '.wav',
  examples: [
    'specenv vocode voice.wav --pitch 4 --formant 2 -o higher.wav',
    'specenv vocode voice.wav --stretch 1.5 -o slower.wav',
    'specenv vocode voice.wav --excitation noise -o whisper.wav',
    'specenv vocode voice.wav --f0 110,138.6,164.8 --bands 20 -o robot.wav',
  ],
  async run(invocation) {
    const { inputs, output, options, progress, warn } = invocation;
    checkAudioPath(output);
    const input = await openAudio(inputs[0], { onWarning: warn });
    try {
      const vocoder = createVocoder(input, {
        ...pickOptions(vocoderOptions, options),
        onWarning: warn,
      });
      const result = driveStream(vocoder, withProgress(input, progress));
      await saveAudio(invocation, result, input, { keepsTiming: vocoder.ratio === undefined });
    } finally {
      input.close();
    }
  },
});
