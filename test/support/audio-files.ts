// Audio files put together byte by byte, apart from the product's code, and two ways to read them.
import { ByteReader } from '../../src/formats/audio/byte-reader.js';
import { collectFile, decodeAudio, decodeStream } from '../../src/formats/audio/decode.js';
import { random } from './signals.js';

export const join = (...parts) =>
  Buffer.concat(parts.flat(Infinity).map((part) => Buffer.from(part, 'latin1')));

/** Whole numbers of `width` bytes, little-endian. */
export const little = (width, ...values) =>
  Buffer.from(
    values.flatMap((value) =>
      Array.from({ length: width }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 255n)),
    ),
  );

export const big = (width, ...values) =>
  join(values.map((value) => little(width, value).reverse()));

export function chunk(id, contents, { size = undefined, order = little, padded = true } = {}) {
  const body = join(contents);
  return join(id, order(4, size ?? body.length), body, padded && body.length % 2 ? '\0' : '');
}

export function fmt({
  coding = 1,
  channels = 1,
  rate = 8000,
  bits = 16,
  packet = channels * Math.ceil(bits / 8),
  mask = undefined,
  order = little,
} = {}) {
  const tail = [order(2, channels), order(4, rate, rate * packet), order(2, packet, bits)];
  if (mask === undefined) return chunk('fmt ', [order(2, coding), tail], { order });
  const identifier = [little(4, coding), Buffer.from('00001000800000aa00389b71', 'hex')];
  return chunk('fmt ', [little(2, 0xfffe), tail, little(2, 22, bits), little(4, mask), identifier]);
}

export const wav = (...chunks) => chunk('RIFF', ['WAVE', chunks], { padded: false });

export const aiff = (kind, ...chunks) => chunk('FORM', [kind, chunks], { order: big });

/** An AIFF COMM chunk at 8000 Hz. */
export const comm = (channels, length, bits, coding = '') =>
  chunk('COMM', [big(2, channels), big(4, length), big(2, bits, 0x400b, 0xfa00, 0, 0, 0), coding], {
    order: big,
  });

export const ssnd = (samples, offset = 0) =>
  chunk('SSND', [big(4, offset, 0), Buffer.alloc(offset, 7), samples], { order: big });

export const ID3V2 = join('ID3\x03\0\0\0\0\x01\x05', Buffer.alloc(133, 'x'));
export const ID3V1 = join('TAG', Buffer.alloc(125, 'x'));

export async function asFile(bytes) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning.message);
  return { ...(await decodeAudio(bytes, { name: 'in.wav', onWarning })), warnings };
}

/** With no size, no going back, and pieces of any length. */
export async function asPipe(bytes) {
  const warnings = [];
  const next = random(bytes.length);
  let at = 0;
  async function pull(target) {
    const count = Math.min(target.length, Math.ceil(2 ** (13 * next())), bytes.length - at);
    target.set(bytes.subarray(at, at + count));
    at += count;
    return count;
  }
  const reader = new ByteReader({ name: 'in.wav', pull });
  const stream = await decodeStream(reader, (warning) => warnings.push(warning.message));
  return { ...(await collectFile(stream)), warnings };
}

export const BOTH_WAYS = [
  ['a file', asFile],
  ['a pipe', asPipe],
];
