// The formats that ffmpeg writes for us. It resamples, mixes down and renames channels without a
// word where a coding needs that, so what it made is compared with what it was given.
import { statSync } from 'node:fs';
import { SpecenvError, type Warn } from '../../../src/errors.js';
import {
  type AudioMetadata,
  SAMPLE_FORMATS,
  type SampleFormat,
} from '../../../src/formats/audio/audio-file.js';
import { readerOfPieces } from '../../../src/formats/audio/byte-reader.js';
import { SURROUND_MASKS } from '../../../src/formats/audio/compressed/compressed.js';
import { collectFile, decodeStream } from '../../../src/formats/audio/decode.js';
import { MAX_CHANNELS } from '../../../src/limits.js';
import { fileAddress, runFfmpeg } from '../../ffmpeg.js';
import { piecesOf } from '../replacing.js';
import { type Container, layoutOf, loudspeakersOf, partsOf, type Spool } from './container.js';

interface Recipe {
  muxer: string;
  /** The sample formats that it holds, if it is lossless. */
  formats?: readonly SampleFormat[];
  coding(spool: Spool): string;
  /** False where the file names no loudspeakers, so that what ffmpeg reads back is only its guess. */
  namesLoudspeakers?(metadata: AudioMetadata, channelCount: number): boolean;
}

/** The bits of a channel mask, from the lowest. */
const LOUDSPEAKERS = 'FL FR FC LFE BL BR FLC FRC BC SL SR TC TFL TFC TFR TBL TBC TBR'.split(' ');

/** Bit rates well above each coding's default, since the result may be worked on again. */
const lossy = (muxer: string, coder: string, kilobits: number): Recipe => ({
  muxer,
  coding: ({ channelCount }) => `-c:a ${coder} -b:a ${kilobits * channelCount}k`,
});

/** Opus's map of the channels (RFC 7845): 0 is mono or stereo, 1 surround, and 255 independent. */
function opusFamily(metadata: AudioMetadata, channelCount: number): number {
  const layout = layoutOf(metadata, channelCount);
  if (layout === SURROUND_MASKS[channelCount]) return 1;
  return layout || channelCount > 2 ? 255 : 0;
}

/** Left to pick the family for itself, ffmpeg scrambles the channels of 5.0 and 6.1. */
const opus = (muxer: string): Recipe => ({
  muxer,
  coding(spool) {
    const family = opusFamily(spool.metadata, spool.channelCount);
    const coding = lossy(muxer, 'libopus', 80).coding(spool);
    return family ? `${coding} -mapping_family ${family}` : coding;
  },
  namesLoudspeakers: (metadata, channelCount) => opusFamily(metadata, channelCount) !== 255,
});

const plain = (muxer: string, order: 'le' | 'be'): Recipe => ({
  muxer,
  formats: SAMPLE_FORMATS,
  coding: ({ format }) => `-c:a pcm_${format[0] === 'f' ? 'f' : 's'}${format.slice(-2)}${order}`,
  namesLoudspeakers: () => muxer === 'caf',
});

/** By extension. Others would be pictures, playlists or several files. */
const RECIPES: Record<string, Recipe> = {
  '.mp3': { muxer: 'mp3', coding: () => '-q:a 2' },
  '.mp2': { muxer: 'mp2', coding: () => '-c:a mp2' },
  '.m4a': lossy('ipod', 'aac', 96),
  '.m4b': lossy('ipod', 'aac', 96),
  '.mp4': lossy('mp4', 'aac', 96),
  '.mov': lossy('mov', 'aac', 96),
  '.aac': lossy('adts', 'aac', 96),
  '.opus': opus('opus'),
  '.webm': opus('webm'),
  '.ogg': { muxer: 'ogg', coding: () => '-c:a libvorbis -q:a 6' },
  '.oga': { muxer: 'ogg', coding: () => '-c:a libvorbis -q:a 6' },
  '.ac3': lossy('ac3', 'ac3', 96),
  '.wma': lossy('asf', 'wmav2', 96),
  '.wv': {
    muxer: 'wv',
    formats: SAMPLE_FORMATS.slice(0, 4),
    coding: ({ format }) => `-c:a wavpack -bits_per_raw_sample ${format.slice(-2)}`,
  },
  '.mka': plain('matroska', 'le'),
  '.mkv': plain('matroska', 'le'),
  '.caf': plain('caf', 'le'),
  '.au': plain('au', 'be'),
  '.snd': plain('au', 'be'),
};

function compareLayouts(spool: Spool, made: AudioMetadata, name: string, warn: Warn): void {
  const [given, found] = [spool.metadata, made].map((each) => layoutOf(each, spool.channelCount));
  if (given === found) return;
  const named = (mask: number): string =>
    LOUDSPEAKERS.filter((_, bit) => (mask >> bit) & 1).join(' ');
  const message = found
    ? `${name} has its channels marked for the loudspeakers ${named(found)}, where the sound had ${named(given) || 'none'}; WAV and FLAC keep any layout`
    : `${name} is written without the channels' loudspeakers`;
  warn({ code: 'dropped', message });
}

/** Gives the metadata that ffmpeg reads back. */
async function compare(
  program: string,
  path: string,
  spool: Spool,
  name: string,
  warn: Warn,
): Promise<AudioMetadata> {
  const run = await runFfmpeg(program, fileAddress(path), '-t 0.01 -f wav pipe:1'.split(' '));
  const made = await decodeStream(readerOfPieces(run.output, name), () => {})
    .then(collectFile, () => undefined)
    .finally(run.stop);
  if (!made?.channels[0].length) {
    const fault = `its coding cannot hold a sound of ${spool.length} samples`;
    throw new SpecenvError('limit', `cannot write ${name}: ${fault}; write WAV or FLAC`);
  }
  if (made.channels.length !== spool.channelCount) {
    const fault = `its coding would turn ${spool.channelCount} channels into ${made.channels.length}`;
    throw new SpecenvError('limit', `cannot write ${name}: ${fault}; write WAV or FLAC`);
  }
  if (made.sampleRate !== spool.sampleRate) {
    const message = `${name} is at ${made.sampleRate} Hz, as its coding has no rate of ${spool.sampleRate} Hz`;
    warn({ code: 'inexact', message });
  }
  return made.metadata;
}

export function throughFfmpeg(program: string, extension: string): Container {
  const { muxer, formats = [], coding, namesLoudspeakers = () => true } = RECIPES[extension];
  const untagged = ['adts', 'ac3', 'mp2'].includes(muxer);
  return {
    name: `a file of type ${extension}`,
    formats,
    mostChannels: MAX_CHANNELS,
    leavesOut: (metadata, channelCount) => [
      ...partsOf(metadata, [
        'bext',
        'cues',
        'sampler',
        'ixml',
        ...(untagged ? ['tags' as const] : []),
      ]),
      ...(namesLoudspeakers(metadata, channelCount) ? [] : loudspeakersOf(metadata, channelCount)),
    ],
    async write(spool, sink, warn) {
      const made = sink.scratch();
      await made.write(new Uint8Array(0));
      const words = `-map_chapters -1 ${coding(spool)} -fflags +bitexact -f ${muxer} -y`.split(' ');
      const source = fileAddress(spool.file.path);
      const run = await runFfmpeg(program, source, [...words, fileAddress(made.path)]);
      if (!(await run.ended) || statSync(made.path).size === 0) {
        const fault = `ffmpeg failed: ${run.errors[0] ?? 'it was stopped'}`;
        throw new SpecenvError('io', `cannot write ${sink.name}: ${fault}`);
      }
      const found = await compare(program, made.path, spool, sink.name, warn);
      if (namesLoudspeakers(spool.metadata, spool.channelCount))
        compareLayouts(spool, found, sink.name, warn);
      for (const piece of piecesOf(made.path)) await sink.write(piece);
    },
  };
}
