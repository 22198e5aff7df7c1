import { openDecoded } from '../../node/read/read-track.js';
import { trackIn } from '../../src/formats/tracks/parse-track.js';
import { trackInputOptions } from '../../src/formats/tracks/track-options.js';
import { pickOptions } from '../../src/options.js';
import { synthesizeVoiceOptions } from '../../synthesis/voice/options.js';
import { synthesizeVoiceStream } from '../../synthesis/voice/synthesize-voice.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { melodyFlag, melodyIn } from '../parts/melody.js';
import { withProgress } from '../parts/progress.js';

const readingOptions = Object.fromEntries(
  Object.entries(trackInputOptions).map(([name, notes]) => [
    name,
    { ...notes, group: 'Reading a track' },
  ]),
) as typeof trackInputOptions;

export const command = defineCommand({
  description:
    "Sounds a voice that analyze --find voice has stored, or pyworld's arrays, with any of the vocoder's controls. A plain track of envelopes has no pitch of its own, so it needs --melody, --f0 or --excitation noise.",
  inputs: { '<voice>': 'a voice as JSON, SDIF or .npz, or a track; - is standard input' },
  output: { about: 'the sound file to write, or - for standard output' },
  options: {
    ...readingOptions,
    ...synthesizeVoiceOptions,
    melody: melodyFlag,
    ...audioOutputOptions,
  },
  batchExtension: '.wav',
  batchFinds: 'tracks',
  examples: [
    'specenv synth voice.json -o copy.wav',
    'specenv synth voice.npz --pitch 3 --stretch 1.2 -o changed.wav',
    'specenv synth lpc.json --melody tune.mid -o sung.wav',
  ],
  async run(invocation) {
    const { inputs, output, options, progress, warn } = invocation;
    checkAudioPath(output);
    const melody = await melodyIn(options.melody, warn);
    const reading = { ...pickOptions(trackInputOptions, options), onWarning: warn };
    const decoded = await openDecoded(inputs[0], reading);
    const sounding = {
      ...pickOptions(synthesizeVoiceOptions, { ...options, melody }),
      onWarning: warn,
    };
    const voice = decoded.voice ?? trackIn(decoded);
    const result = withProgress(synthesizeVoiceStream(voice, sounding), progress);
    await saveAudio(invocation, result, undefined, { keepsTiming: false });
  },
});
