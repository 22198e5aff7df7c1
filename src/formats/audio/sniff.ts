// Recognises audio by its first bytes, whatever the file is called.
import { tagAt } from './bytes.js';
import { mpegRun } from './compressed/mpeg-frame.js';

/** How much of a file `sniffAudio` should be given. */
export const SNIFF_BYTES = 4096;

/** The names that sounds go by, whether or not they can be read. */
export const SOUND_NAME =
  /\.(wave?|rf64|bwf|aif[fc]?|flac|mp[234]|og[ga]|opus|webm|m4[ab]|mov|aac|ac3|wma|wv|ape|mk[av]|caf|w64|au|snd|sph|amr|3gp|spx|ds[fd]|voc|tta|mpc|dts|eac3|aax|raw|pcm|gsm|vox|g72\d|[su][bwl]|al)$/i;

/** Patterns for the first bytes, with each byte as one character. The first that fits is the name. */
const SIGNATURES: Record<string, string> = {
  WAV: '(RIFF|RIFX|RF64|BW64)....WAVE',
  AIFF: 'FORM....AIF[FC]',
  FLAC: 'fLaC',
  'Ogg Vorbis': 'OggS.{24}\\x01vorbis',
  'tagged audio': 'ID3[\\x02-\\x04]',
  'Ogg Opus': 'OggS.{24}OpusHead',
  'Ogg FLAC': 'OggS.{24}\\x7fFLAC',
  'Ogg Speex': 'OggS.{24}Speex',
  'an Ogg stream other than Vorbis or Opus': 'OggS\\0',
  'MP4 or M4A': '\\0...(ftyp|moov|mdat|wide)',
  'WebM or Matroska': '\\x1aE\\xdf\\xa3',
  'Core Audio (CAF)': 'caff\\0',
  'Sun AU': '\\.snd\\0',
  Wave64: 'riff\\.\\x91\\xcf\\x11',
  'Windows Media': '0&\\xb2u\\x8ef\\xcf\\x11',
  AVI: 'RIFF....AVI ',
  WavPack: 'wvpk',
  "Monkey's Audio": 'MAC .\\x0f',
  'NIST SPHERE': 'NIST_1A',
  AMR: '#!AMR',
  DSD: '(DSD \\x1c\\0|FRM8\\0)',
  'Creative VOC': 'Creative Voice File',
  'IRCAM sound': '(d\\xa3[\\x01-\\x04]\\0|\\0[\\x01-\\x04]\\xa3d)',
};

/** Two bytes alone mark these, and a file of bare numbers may start with any two. */
const WEAK_SIGNATURES: Record<string, string> = {
  AAC: '\\xff[\\xf0\\xf1\\xf8\\xf9]',
  'AC-3': '\\x0bw',
};

function match(signatures: Record<string, string>, head: Uint8Array): string | undefined {
  const start = tagAt(head, 0, 40);
  return Object.keys(signatures).find((name) => RegExp(`^${signatures[name]}`, 's').test(start));
}

/** The name of the audio format that starts this way, whether or not it can be read. */
export function sniffAudio(head: Uint8Array): string | undefined {
  return match(SIGNATURES, head) ?? (mpegRun(head, 0, 2) === 2 ? 'MP3' : undefined);
}

/** A second guess, for a file that is meant to be audio. An MP3 may start in mid-frame. */
export function guessAudio(head: Uint8Array): string | undefined {
  for (let at = head.indexOf(0xff); at >= 0; at = head.indexOf(0xff, at + 1)) {
    if (mpegRun(head, at, 4) === 4) return 'MP3';
  }
  return match(WEAK_SIGNATURES, head);
}
