import { LongTermSpectrum, type PowerDensity } from '../../analysis/summary/long-term-spectrum.js';
import { loopAudio } from '../../node/read/loop-audio.js';
import { openAudio } from '../../node/read/read-audio.js';
import { writeWhole } from '../../node/write/output.js';
import { trackFormatNamed } from '../../node/write/track-names.js';
import type { AudioStream } from '../../src/audio.js';
import { driveStream } from '../../src/dsp/streaming/driver.js';
import type { Track } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { trackToFilter } from '../../src/filter/envelope.js';
import type { FirFilter } from '../../src/filter/filter.js';
import { SOUND_NAME } from '../../src/formats/audio/sniff.js';
import { formatGraphicEq } from '../../src/formats/filters/graphic-eq.js';
import { choice, parseOptions, pickOptions } from '../../src/options.js';
import { createMatchFilter, designMatch, matchOptions } from '../../workflows/match/match.js';
import { defineCommand, type Invocation } from '../command.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../parts/audio-output.js';
import { saveImpulseResponse } from '../parts/impulse-output.js';
import { withProgress } from '../parts/progress.js';
import { checkTwoInputs } from '../parts/two-sounds.js';

async function spectrumOf(stream: AudioStream): Promise<PowerDensity> {
  const spectrum = new LongTermSpectrum(stream);
  for await (const block of stream.blocks) spectrum.add(block);
  return spectrum.finish();
}

const flags = {
  ...matchOptions,
  to: choice(['graphic-eq', 'impulse-response'], {
    about: 'write the curve for another player, as a GraphicEQ line or as a sound to convolve with',
    otherwise: 'the matched sound, or what the extension says',
  }),
  ...audioOutputOptions,
};

type Job = Invocation<typeof flags>;
type Result = 'sound' | 'track' | 'graphic-eq' | 'impulse-response';

/** What is to be written. A name or a flag that does not suit it is refused before any work. */
function resultOf({ output, options }: Job): Result {
  const named = /\.txt$/i.test(output) ? 'graphic-eq' : 'sound';
  const result = options.to ?? (trackFormatNamed(output) ? 'track' : named);
  const isAudio = result === 'sound' || result === 'impulse-response';
  if (isAudio) checkAudioPath(output);
  else if (options.to && (trackFormatNamed(output) || SOUND_NAME.test(output)))
    throw new SpecenvError('bad-option', 'a GraphicEQ line is plain text: name the output .txt');
  const idle =
    result === 'sound' ? [] : ['phase', ...(isAudio ? [] : Object.keys(audioOutputOptions))];
  const name = idle.find((each) => Reflect.get(options, each) !== undefined);
  if (!name) return result;
  throw new SpecenvError('bad-option', `\`${name}\` has no part in writing the curve alone`);
}

async function saveCurve(curve: Track, result: Result, job: Job): Promise<void> {
  const { output, warn: onWarning } = job;
  if (result === 'graphic-eq') return writeWhole(output, formatGraphicEq(curve));
  if (result === 'impulse-response') {
    const response = trackToFilter(curve, { to: 'fir', onWarning }) as FirFilter;
    return saveImpulseResponse(job, response, curve.sampleRate);
  }
  const { writeTrack } = await import('../../node/write/write-track.js');
  return writeTrack(output, curve, { onWarning });
}

export const command = defineCommand({
  description:
    "Match EQ: filters a sound so that its average spectrum is the reference's. The result keeps the sound's length, timing and channels.",
  inputs: {
    '<sound>': 'the audio file to change, or - for standard input',
    '<reference>': 'the audio file to sound like, of any length and sample rate',
  },
  output: {
    about:
      'the sound to write; or the curve alone, as a track (.json, .csv, .sdif, .npz) or a GraphicEQ line (.txt)',
  },
  options: flags,
  batchExtension: (_input, { to }) => (to === 'graphic-eq' ? '.txt' : '.wav'),
  examples: [
    'specenv match take2.wav take1.wav -o matched.wav',
    'specenv match mix.wav master.flac --amount 0.7 --max-boost-db 6 -o mix2.wav',
    'specenv match take2.wav take1.wav -o eq.json',
    'specenv match take2.wav take1.wav -o eq.wav --to impulse-response',
  ],
  async run(invocation) {
    const { inputs, options, progress, warn: onWarning } = invocation;
    const settings = parseOptions(matchOptions, {
      ...pickOptions(matchOptions, options),
      onWarning,
    });
    const result = resultOf(invocation);
    checkTwoInputs(inputs);
    const third = (stream: AudioStream, part: number): AudioStream =>
      withProgress(stream, (fraction) => progress((part + fraction) / 3));
    const sound = await openAudio(inputs[0], { onWarning });
    const loop = loopAudio(inputs[0], sound);
    const pass = (part: number): AudioStream => third({ ...sound, blocks: loop.blocks() }, part);
    try {
      const reference = await spectrumOf(third(await openAudio(inputs[1], { onWarning }), 0));
      const own = await spectrumOf(pass(1));
      const curve = designMatch(own, reference, settings);
      if (result !== 'sound') return await saveCurve(curve, result, invocation);
      const matched = driveStream(createMatchFilter(curve, own, settings), pass(2));
      await saveAudio(invocation, matched, sound, { keepsTiming: true });
    } finally {
      loop.close();
    }
  },
});
