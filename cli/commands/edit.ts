import { openDecoded, openTrack, trackInputOptions } from '../../node/read/read-track.js';
import { withInput } from '../../node/read/with-input.js';
import { trackExtensionFor, trackFormatFor, voiceFormatFor } from '../../node/write/track-names.js';
import { trackOutputOptions, writeTrack } from '../../node/write/write-track.js';
import { editSource } from '../../src/envelope/edit/edit.js';
import { editVoiceOptions, editVoiceSource } from '../../src/envelope/edit/edit-voice.js';
import { editOptions } from '../../src/envelope/edit/options.js';
import type { Frame } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { trackIn } from '../../src/formats/tracks/parse-track.js';
import { pickOptions, text } from '../../src/options.js';
import { defineCommand } from '../command.js';

/** As a stream, the frames are edited once, however often the format would walk a track. */
async function* batchesOf(frames: Iterable<Frame>): AsyncGenerator<Frame[]> {
  for (const frame of frames) yield [frame];
}

export const command = defineCommand({
  description:
    "Changes a track of any kind, and writes one of the same kind. The edits are made in the order in which they are listed here. An all-pole result is always stable. Given a voice, it edits the voice's envelope, moves its pitch, and stretches all of its parts.",
  inputs: { '<track>': 'the track or voice, or - for standard input' },
  output: {
    about:
      'the track or voice to write (.json, .csv, .sdif, .npz or .sptk), or - for standard output',
  },
  options: {
    ...editVoiceOptions,
    morph: text({ about: editOptions.morph.about }),
    multiply: text({ about: editOptions.multiply.about }),
    divide: text({ about: editOptions.divide.about }),
    ...trackInputOptions,
    ...trackOutputOptions,
  },
  batchExtension: (input, options) => trackExtensionFor(input, options.trackFormat),
  batchFinds: 'tracks',
  examples: [
    'specenv edit voice.json --formant 3 --sharpen 0.5 -o child.json',
    'specenv edit voice.json --formant 0:-4,2:4 --gain-db 0:-20,0.5:0 -o shrinking.json',
    'specenv edit voice.json --freeze 1.2 -o vowel.json',
    'specenv edit voice.json --morph strings.json --amount 0,1 --interpolation lsf -o glide.json',
    'specenv edit voice.json --divide strings.json --average --ceiling-db 12 -o eq.json',
  ],
  async run({ inputs, output, options, warn: onWarning, progress }) {
    trackFormatFor(output, options.trackFormat);
    const reading = { ...pickOptions(trackInputOptions, options), onWarning };
    const { track, voice } = await withInput(inputs[0], async (input) => {
      const decoded = await openDecoded(input, reading);
      return { track: trackIn(decoded), voice: decoded.voice };
    });
    const trackRate = options.trackRate ?? track.sampleRate;
    const [morph, multiply, divide] = await Promise.all(
      [options.morph, options.multiply, options.divide].map((path) =>
        path === undefined ? path : openTrack(path, { ...reading, trackRate }),
      ),
    );
    const given = { ...options, morph, multiply, divide, onWarning };
    if (voice) {
      const trackFormat = voiceFormatFor(output, options.trackFormat);
      const { writeVoice } = await import('../../node/write/write-voice.js');
      const edited = editVoiceSource(voice, pickOptions(editVoiceOptions, given), progress);
      return writeVoice(output, edited, { trackFormat, onWarning });
    }
    if (options.pitch !== undefined) {
      throw new SpecenvError(
        'bad-track',
        `${inputs[0]} is a track, and only a voice has a \`pitch\``,
      );
    }
    const { frames, ...header } = editSource(track, pickOptions(editOptions, given), progress);
    const writing = { ...pickOptions(trackOutputOptions, options), onWarning };
    await writeTrack(output, { ...header, batches: batchesOf(frames) }, writing);
  },
});
