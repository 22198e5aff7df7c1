import { openAudio } from '../../node/read/read-audio.js';
import { staysAt } from '../../src/control/contour.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import { pickOptions } from '../../src/options.js';
import { vocoderOptions } from '../../workflows/vocoder/options.js';
import { vocoderForRecording } from '../../workflows/vocoder/vocoder.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { melodyFlag, melodyIn } from '../parts/melody.js';
import { withProgress } from '../parts/progress.js';

export const command = defineCommand({
  description:
    'Changes the pitch, formants or length of any sound, each without the others. One voice can also be tuned, given a melody, whispered or played by a chord. The channels are kept, and so is the length unless --stretch is given. With no --excitation, the other flags imply one, as its default says.',
  inputs: { '<input>': 'the sound, or - for standard input' },
  output: { about: 'the sound file to write, or - for standard output' },
  options: { ...vocoderOptions, melody: melodyFlag, ...audioOutputOptions },
  batchExtension: '.wav',
  examples: [
    'specenv vocode voice.wav --pitch 4 --formant 2 -o higher.wav',
    'specenv vocode voice.wav --stretch 1.5 -o slower.wav',
    'specenv vocode voice.wav --pitch 0:-2,4:5 -o rising.wav',
    'specenv vocode voice.wav --melody tune.mid -o sung.wav',
    'specenv vocode voice.wav --scale "C major" --retune-ms 0 -o tuned.wav',
    'specenv vocode voice.wav --excitation noise -o whisper.wav',
    'specenv vocode voice.wav --f0 A2,C#3,E3 --bands 20 -o robot.wav',
  ],
  shares: true,
  async run(invocation) {
    const { inputs, output, options, progress, warn } = invocation;
    checkAudioPath(output);
    const melody = await melodyIn(options.melody, warn);
    const input = await openAudio(inputs[0], { onWarning: warn });
    try {
      const vocoder = vocoderForRecording(
        input,
        {
          ...pickOptions(vocoderOptions, { ...options, melody }),
          // The leader renders nothing, so it knows nothing that the follower does not.
          onWarning: invocation.leads ? () => {} : warn,
        },
        invocation.offer,
      );
      const result = driveStream(vocoder, withProgress(input, progress));
      const { pitch = 0, f0, scale, excitation } = options;
      const retuned = (f0 ?? melody ?? scale) !== undefined || excitation === 'saw';
      await saveAudio(invocation, result, input, {
        keepsTiming: vocoder.ratio === undefined,
        keepsPitch: staysAt(pitch, 0) && !retuned,
      });
    } finally {
      input.close();
    }
  },
});
