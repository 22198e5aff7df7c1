// Vorbis comments, the tags of FLAC, Vorbis and Opus: a vendor, a count, then NAME=value entries,
// each after its length in four little-endian bytes.
import type { AudioMetadata } from '../audio-file.js';
import type { ByteReader } from '../byte-reader.js';
import { concat, uint, utf8, viewOf } from '../bytes.js';
import { SURROUND_MASKS } from './compressed.js';

const MASK = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK';
/** By WAV's name for each. A tag with no entry here keeps its four letters. */
const NAMES: Record<string, string> = {
  INAM: 'TITLE',
  IART: 'ARTIST',
  IPRD: 'ALBUM',
  ICMT: 'COMMENT',
  ICOP: 'COPYRIGHT',
  ICRD: 'DATE',
  IGNR: 'GENRE',
  IPRT: 'TRACKNUMBER',
  ISFT: 'ENCODER',
};
const IDS = new Map(Object.entries(NAMES).map(([id, name]) => [name, id])).set(
  'DESCRIPTION',
  'ICMT',
);

function* entriesOf(bytes: Uint8Array): Generator<string> {
  const sizeAt = (at: number): number =>
    at + 4 <= bytes.length ? viewOf(bytes).getUint32(at, true) : Infinity;
  let at = 4 + sizeAt(0);
  let left = sizeAt(at);
  for (at += 4; left-- > 0 && at + 4 + sizeAt(at) <= bytes.length; at += 4 + sizeAt(at)) {
    yield new TextDecoder().decode(bytes.subarray(at + 4, at + 4 + sizeAt(at)));
  }
}

/** The tags and the channel mask. With no bytes, the mask is the usual one for the channel count. */
export function readComments(
  bytes: Uint8Array | undefined,
  channelCount: number,
  reader: ByteReader,
): AudioMetadata {
  const metadata: AudioMetadata = {};
  let channelMask: number | undefined = SURROUND_MASKS[channelCount];
  for (const entry of bytes ? entriesOf(bytes) : []) {
    const [, word = '', text = ''] = entry.match(/^([^=]*)=(.*)$/s) ?? [];
    const name = word.toUpperCase();
    const id = IDS.get(name) ?? (/^I[A-Z0-9]{3}$/.test(name) ? name : undefined);
    if (name === MASK && /^0x[\da-f]{1,8}$/i.test(text)) channelMask = Number(text);
    else if (!id) reader.passOver('tags of other kinds');
    else {
      const earlier = metadata.tags?.[id];
      metadata.tags = { ...metadata.tags, [id]: earlier ? `${earlier}; ${text}` : text };
    }
  }
  return channelMask ? { ...metadata, channelMask } : metadata;
}

export function commentBytes(metadata: AudioMetadata, channelCount: number): Uint8Array {
  const { tags = {}, channelMask = 0 } = metadata;
  const entries = Object.entries(tags).map(
    ([id, text]) => `${NAMES[id] ?? id.replace(/[=~]/g, '_')}=${text}`,
  );
  const usual = SURROUND_MASKS[channelCount] ?? [0, 4, 3][channelCount];
  // A mask of zero says that the channels are not for loudspeakers.
  if (channelMask !== usual && (channelMask || channelCount > 2))
    entries.push(`${MASK}=0x${channelMask.toString(16).toUpperCase().padStart(4, '0')}`);
  const counted = (text: string): Uint8Array => concat([uint(4, utf8(text).length), utf8(text)]);
  return concat([counted('specenv'), uint(4, entries.length), ...entries.map(counted)]);
}
