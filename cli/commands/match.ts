import { LongTermSpectrum, type PowerDensity } from '../../analysis/summary/long-term-spectrum.js';
import { loopAudio } from '../../node/read/loop-audio.js';
import { openAudio } from '../../node/read/read-audio.js';
import { trackFormatNamed } from '../../node/write/track-names.js';
import { writeTrack } from '../../node/write/write-track.js';
import type { AudioStream } from '../../src/audio.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import { SpecenvError } from '../../src/errors.js';
import { parseOptions, pickOptions } from '../../src/options.js';
import { createMatchFilter, designMatch, matchOptions } from '../../workflows/match/match.js';
import { defineCommand } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { withProgress } from '../parts/progress.js';
import { checkTwoInputs } from '../parts/two-sounds.js';

async function spectrumOf(stream: AudioStream): Promise<PowerDensity> {
  const spectrum = new LongTermSpectrum(stream);
  for await (const block of stream.blocks) spectrum.add(block);
  return spectrum.finish();
}

function refuseAudioFlags(options: Record<string, unknown>): void {
  for (const name of ['phase', ...Object.keys(audioOutputOptions)]) {
    if (options[name] === undefined) continue;
    throw new SpecenvError('bad-option', `\`${name}\` has no part in writing the curve alone`);
  }
}

export const command = defineCommand({
  description:
    "Match EQ: filters a sound so that its average spectrum is the reference's. The result keeps the sound's length, timing and channels.",
  inputs: {
    '<sound>': 'the audio file to change, or - for standard input',
    '<reference>': 'the audio file to sound like, of any length and sample rate',
  },
  output: { about: 'the WAV file to write; or a .json, .csv or .sdif file, for the curve alone' },
  options: { ...matchOptions, ...audioOutputOptions },
  batchExtension: '.wav',
  examples: [
    'specenv match take2.wav take1.wav -o matched.wav',
    'specenv match mix.wav master.flac --amount 0.7 --max-boost-db 6 -o mix2.wav',
    'specenv match take2.wav take1.wav -o eq.json',
  ],
  async run(invocation) {
    const { inputs, output, options, progress, warn: onWarning } = invocation;
    const settings = parseOptions(matchOptions, {
      ...pickOptions(matchOptions, options),
      onWarning,
    });
    const curveOnly = trackFormatNamed(output) !== undefined;
    if (curveOnly) refuseAudioFlags(options);
    else checkAudioPath(output);
    checkTwoInputs(inputs);
    const third = (stream: AudioStream, part: number): AudioStream =>
      withProgress(stream, (fraction) => progress((part + fraction) / 3));
    const sound = await openAudio(inputs[0], { onWarning });
    const loop = loopAudio(inputs[0], sound);
    const pass = (part: number): AudioStream => third({ ...sound, blocks: loop.blocks() }, part);
    try {
      const reference = await spectrumOf(third(await openAudio(inputs[1], { onWarning }), 0));
      const curve = designMatch(await spectrumOf(pass(1)), reference, settings);
      if (curveOnly) return await writeTrack(output, curve, { onWarning });
      const result = driveStream(createMatchFilter(curve, sound, settings), pass(2));
      await saveAudio(invocation, result, sound, { keepsTiming: true });
    } finally {
      loop.close();
    }
  },
});
