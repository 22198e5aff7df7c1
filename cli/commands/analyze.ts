import { analyzeOptions, analyzeStream } from '../../analysis/analyze.js';
import { openAudio } from '../../node/read-audio.js';
import { trackFormatFor, trackOutputOptions, writeTrack } from '../../node/write-track.js';
import { pickOptions } from '../../src/options.js';
import { defineCommand } from '../command.js';
import { withProgress } from '../progress.js';

export const command = defineCommand({
  description: "Estimates a sound's spectral envelope, frame by frame or on average.",
  inputs: { '<sound>': 'the audio file to analyse' },
  output: { about: 'the track to write: .json, .sdif, .csv or .sptk' },
  options: { ...analyzeOptions, ...trackOutputOptions },
  examples: [
    'specenv analyze voice.wav -o voice.json',
    'specenv analyze voice.wav -o voice.sdif --method lpc --order 32 --lambda bark',
    'specenv analyze strings.wav -o tone.csv --method curve --average',
  ],
  batchExtension: '.json',
  async run({ inputs, output, options, warn: onWarning, progress }) {
    trackFormatFor(output, options.trackFormat);
    const sound = withProgress(await openAudio(inputs[0], { onWarning }), progress);
    const track = analyzeStream(sound, { ...pickOptions(analyzeOptions, options), onWarning });
    await writeTrack(output, track, { ...pickOptions(trackOutputOptions, options), onWarning });
  },
});
