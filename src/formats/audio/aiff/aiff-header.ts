// The header of an AIFF file that we write. Floats need AIFC, which names its coding.
import { SpecenvError } from '../../../errors.js';
import { bigUint, chunk, concat, utf8 } from '../bytes.js';
import { sampleBytes, type WavLayout } from '../wav/wav-header.js';
import { aiffMetadataChunks } from './aiff-metadata.js';

/** AIFC's one version, which is a date. */
const AIFC_VERSION = 0xa2805140;

/** A whole number as an 80-bit float. */
function extended(value: number): Uint8Array {
  const zeros = Math.clz32(value);
  return concat([
    bigUint(2, 16_383 + 31 - zeros),
    bigUint(4, (value << zeros) >>> 0),
    bigUint(4, 0),
  ]);
}

/** Everything before the samples. */
export function aiffHeader(layout: WavLayout, length: number): Uint8Array {
  const { sampleRate, channelCount, format, metadata } = layout;
  const bits = 8 * sampleBytes(format);
  const isFloat = format.startsWith('float');
  const common = [bigUint(2, channelCount), bigUint(4, length), bigUint(2, bits)];
  const coding = utf8(isFloat ? `fl${bits}\0\0` : '');
  const chunks = concat([
    utf8(isFloat ? 'AIFC' : 'AIFF'),
    ...(isFloat ? [chunk('FVER', [bigUint(4, AIFC_VERSION)], bigUint)] : []),
    chunk('COMM', [...common, extended(sampleRate), coding], bigUint),
    aiffMetadataChunks(metadata, sampleRate),
  ]);
  const soundBytes = 8 + (length * channelCount * bits) / 8;
  const formBytes = chunks.length + 8 + soundBytes + (soundBytes % 2);
  if (formBytes >= 2 ** 32)
    throw new SpecenvError('limit', 'an AIFF file holds at most 4 GiB; write WAV or FLAC');
  const sound = [utf8('SSND'), bigUint(4, soundBytes), new Uint8Array(8)];
  return concat([utf8('FORM'), bigUint(4, formBytes), chunks, ...sound]);
}
