import { trackInputOptions } from '../../src/formats/tracks/track-options.js';
import { pickOptions } from '../../src/options.js';
import { crossStream } from '../../workflows/cross/cross.js';
import { crossOptions } from '../../workflows/cross/options.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { openCarrier, openModulator } from '../parts/cross-inputs.js';
import { withProgress } from '../parts/progress.js';
import { checkTwoInputs } from '../parts/two-sounds.js';

export const command = defineCommand({
  description:
    "Makes the carrier talk: takes out its own spectral envelope and applies the modulator's. The result has the modulator's length, rate and loudness, and the carrier's channels. A sound as the carrier is resampled and looped as needed.",
  inputs: {
    '<modulator>': 'the sound whose envelope is used, such as speech; or a stored track or voice',
    '<carrier>': 'the sound that is shaped, or a MIDI file for a sawtooth to play',
  },
  output: { about: 'the sound file to write' },
  options: { ...crossOptions, ...trackInputOptions, ...audioOutputOptions },
  examples: [
    'specenv cross voice.wav strings.wav -o talking.wav',
    'specenv cross voice.wav strings.wav -o clearer.wav --noise-db -30 --gate-db -50',
    'specenv cross voice.wav strings.wav -o vintage.wav --bands 16 --formant -3',
    'specenv cross voice.wav strings.wav -o fading.wav --mix 0:0,2:1',
    'specenv cross voice.wav noise.wav -o classic.wav --method lpc --order 32 --engine lattice',
    'specenv cross voice.wav noise.wav strings.wav --out-dir talking',
  ],
  batchExtension: '.wav',
  shares: true,
  async run(invocation) {
    const { inputs, options, progress, warn: onWarning } = invocation;
    checkTwoInputs(inputs);
    checkAudioPath(invocation.output);
    const reading = pickOptions(trackInputOptions, options);
    // A typed curve is in Hz, so it can be read at the rate that is wanted. SPTK's frames cannot.
    if (!options.sptkKind) reading.trackRate ??= options.rate;
    const modulator = await openModulator(inputs[0], { ...reading, onWarning });
    try {
      const carrier = await openCarrier(inputs[1], onWarning);
      try {
        const settings = { ...pickOptions(crossOptions, options), onWarning };
        const result = withProgress(
          crossStream(modulator.value, carrier.value, settings, invocation.offer),
          progress,
        );
        await saveAudio(invocation, result, modulator.file ?? carrier.file, {
          keepsTiming: modulator.file !== undefined,
          keepsPitch: modulator.file === undefined,
          channelsFrom: carrier.file,
        });
      } finally {
        carrier.close?.();
      }
    } finally {
      modulator.close?.();
    }
  },
});
