// Which format an output's name asks for. The code of each is loaded only when it is met.
import { existsSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { SpecenvError } from '../../../src/errors.js';
import type { SampleFormat } from '../../../src/formats/audio/audio-file.js';
import type { OutputSettings } from '../../../src/formats/audio/sample-encoder.js';
import { findFfmpeg } from '../../ffmpeg.js';
import { checkPath } from '../../system-error.js';
import type { Container } from './container.js';

const WAV = /^(|\.wave?|\.bwf|\.rf64)$/;
const AIFF = /^\.aif[fc]?$/;
const OGG = /^\.og[ga]$/;
const BY_FFMPEG = /^\.(mp[234]|m4[ab]|mov|aac|opus|webm|ac3|wma|wv|mk[av]|caf|au|snd)$/;

/** A named pipe gets WAV, whatever it is called. */
function extensionOf(path: string): string {
  return existsSync(path) && statSync(path).isFIFO() ? '' : extname(path).toLowerCase();
}

/** Refuses a terminal, and a name that promises a format which cannot be written. */
export function checkAudioPath(path: string): void {
  checkPath(path);
  if (path === '-' && process.stdout.isTTY) {
    throw new SpecenvError(
      'bad-option',
      'standard output is a terminal, which cannot show audio; pipe it on, or name a file',
    );
  }
  const extension = extensionOf(path);
  if ([WAV, AIFF, OGG].some((own) => own.test(extension)) || extension === '.flac') return;
  if (BY_FFMPEG.test(extension) && findFfmpeg()) return;
  const fault = BY_FFMPEG.test(extension)
    ? `${extension} needs ffmpeg, which is not on the PATH`
    : `audio is written as WAV, FLAC, AIFF or Ogg, not ${extension}`;
  throw new SpecenvError(
    'bad-option',
    `cannot write ${path}: ${fault}\nName it .wav; for another format, then run: ffmpeg -i out.wav out${extension}`,
  );
}

/** The container for a name that has been checked. WAV needs none. */
export async function containerFor(
  path: string,
  channelCount: number,
): Promise<Container | undefined> {
  const extension = extensionOf(path);
  if (WAV.test(extension)) return undefined;
  if (AIFF.test(extension)) return (await import('./aiff.js')).aiff;
  if (extension === '.flac') return (await import('./flac.js')).flac;
  const program = findFfmpeg();
  if (!program || (OGG.test(extension) && channelCount <= 2))
    return (await import('./vorbis.js')).vorbis;
  return (await import('./through-ffmpeg.js')).throughFfmpeg(program, extension);
}

/** Says what a container cannot keep, and picks the samples' format. `asked` is the caller's own. */
export function fitTo(
  container: Container,
  path: string,
  channelCount: number,
  { format, metadata, onWarning }: OutputSettings,
  asked: SampleFormat | undefined,
): SampleFormat {
  const { name, formats, mostChannels } = container;
  if (channelCount > mostChannels) {
    const fault = `${name} is written with at most ${mostChannels} channels, not ${channelCount}`;
    throw new SpecenvError('limit', `cannot write ${path}: ${fault}; write WAV`);
  }
  if (asked && !formats.includes(asked)) {
    const fault = formats.length ? `holds ${formats.join(', ')}` : 'has no sample format';
    throw new SpecenvError('bad-option', `\`format\` ${asked} does not apply: ${name} ${fault}`);
  }
  const left = container.leavesOut(metadata, channelCount);
  if (left.length)
    onWarning({ code: 'dropped', message: `${path} is written without ${left.join(', ')}` });
  if (formats.includes(format)) return format;
  if (formats.length)
    onWarning({ code: 'inexact', message: `${path} cannot hold ${format}, so it is pcm24` });
  return 'pcm24';
}
