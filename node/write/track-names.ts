// Which format of track or voice a file's name promises.
import { extname } from 'node:path';
import { SpecenvError } from '../../src/errors.js';
import { TRACK_FORMATS, type TrackFormat } from '../../src/formats/tracks/track-options.js';
import { VOICE_FORMATS, type VoiceFormat } from '../../src/formats/voices/voice-options.js';
import { checkPath } from '../system-error.js';

/** The track format that a file's name promises, if any. */
export function trackFormatNamed(path: string): TrackFormat | undefined {
  return TRACK_FORMATS.find((format) => `.${format}` === extname(path).toLowerCase());
}

/** The ending for a track that is made from `input`: as was asked, or as the input has. */
export function trackExtensionFor(input: string, asked: unknown): string {
  return `.${asked ?? trackFormatNamed(input) ?? 'json'}`;
}

function formatFor<Format extends TrackFormat>(
  what: string,
  formats: readonly Format[],
  path: string,
  asked: TrackFormat | undefined,
): Format {
  checkPath(path);
  const named = trackFormatNamed(path);
  if (asked && named && asked !== named) {
    throw new SpecenvError(
      'bad-option',
      `cannot write ${path}: its name says ${named}, but \`trackFormat\` is ${asked}`,
    );
  }
  const wanted = asked ?? named ?? (extname(path) === '' ? 'json' : undefined);
  const format = formats.find((each) => each === wanted);
  if (format) return format;
  const endings = formats.map((each) => `.${each}`).join(', ');
  throw new SpecenvError(
    'bad-option',
    `cannot write ${path}: ${what}'s name ends in one of ${endings}${wanted ? '' : ', unless `trackFormat` is given'}`,
  );
}

/** The format to write a track in. A name that promises another kind of file is refused. */
export function trackFormatFor(path: string, asked?: TrackFormat): TrackFormat {
  return formatFor('a track', TRACK_FORMATS, path, asked);
}

export function voiceFormatFor(path: string, asked?: TrackFormat): VoiceFormat {
  return formatFor('a voice', VOICE_FORMATS, path, asked);
}
