import { openAudio } from '../../node/read/read-audio.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import { createEffect, designOf, type EffectName } from '../../synthesis/effects/effects.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import {
  EFFECT_NAMES,
  effectFlags,
  effectTable,
  readEffectOptions,
} from '../parts/effect-flags.js';
import { withProgress } from '../parts/progress.js';

export const command = defineCommand({
  description:
    'Applies a classic IIR effect, a reverb or an impulse response. The output is longer than the input by the tail.',
  inputs: { '<name>': EFFECT_NAMES.join(', '), '<input>': 'the sound, or - for standard input' },
  output: { about: 'the sound to write, or - for standard output' },
  options: { ...effectFlags, ...audioOutputOptions },
  notes: effectTable(),
  examples: [
    'specenv effect reverb voice.wav --rt60 2 --mix 0.3 --channels 2 -o hall.wav',
    'specenv effect iir-comb voice.wav --delay-ms 250 --gain 0.4 -o echo.wav',
    'specenv effect flanger strings.wav --rate-hz 0.2 --depth-octaves 3 -o flanged.wav',
    'specenv effect convolve voice.wav --impulse hall.wav --mix 0.4 -o placed.wav',
  ],
  async run(invocation) {
    const { inputs, output, progress, warn } = invocation;
    const [name, path] = inputs;
    designOf(name);
    checkAudioPath(output);
    const input = await openAudio(path, { onWarning: warn });
    try {
      const options = await readEffectOptions(name, invocation, input.sampleRate);
      const processor = createEffect(name as EffectName, input, options);
      const result = driveStream(processor, withProgress(input, progress), { tail: true });
      await saveAudio(invocation, result, input, { keepsTiming: true });
    } finally {
      input.close();
    }
  },
});
