import { openAudio } from '../../node/read/read-audio.js';
import { openTrackOrFilter, trackInputOptions } from '../../node/read/read-track.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { inFile, SpecenvError } from '../../src/errors.js';
import { pickOptions, text } from '../../src/options.js';
import { createFilter, filterOptions } from '../../synthesis/filter.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { withProgress } from '../parts/progress.js';

export const command = defineCommand({
  description:
    "Applies a track of envelopes, a typed curve, an equaliser's settings or a WaveWarp filter file to a sound. The result keeps the sound's length, timing and channels.",
  inputs: { '<sound>': 'the audio file to filter' },
  output: { about: 'the sound to write' },
  options: {
    with: text({
      about: "the track, curve, equaliser's settings or filter file to apply (required)",
    }),
    ...filterOptions,
    ...trackInputOptions,
    ...audioOutputOptions,
  },
  examples: [
    'specenv filter noise.wav --with voice.json -o whisper.wav',
    'specenv filter voice.wav --with voice.json --inverse --format float32 -o residual.wav',
    'specenv filter strings.wav --with voice.json --engine fft --phase zero -o shaped.wav',
  ],
  batchExtension: '.wav',
  async run(invocation) {
    const { inputs, output, options, warn: onWarning, progress } = invocation;
    const path = options.with;
    if (!path)
      throw new SpecenvError('bad-option', 'name the track or filter file to apply, by `with`');
    checkAudioPath(output);
    const sound = await openAudio(inputs[0], { onWarning });
    const shape = await openTrackOrFilter(path, {
      ...pickOptions(trackInputOptions, options),
      trackRate: options.trackRate ?? sound.sampleRate,
      onWarning,
    });
    let processor: Processor;
    try {
      processor = createFilter(shape, sound, {
        ...pickOptions(filterOptions, options),
        onWarning,
      });
    } catch (error) {
      throw (error as SpecenvError).code === 'bad-option' ? error : inFile(path, error);
    }
    const result = driveStream(processor, withProgress(sound, progress));
    await saveAudio(invocation, result, sound, { keepsTiming: true });
  },
});
