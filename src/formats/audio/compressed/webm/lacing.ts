// Several packets in one Matroska block (RFC 9559, 10.3): a count less one, then the sizes of all
// but the last, as Xiph's runs of 255, as EBML differences, or not at all where they are equal.
import { numberAt } from './ebml.js';

export const XIPH_LACING = 1;
const EQUAL_LACING = 2;

/** Nothing, if the sizes do not fit the bytes. */
export function unlace(bytes: Uint8Array, lacing: number): Uint8Array[] | undefined {
  if (lacing === 0) return [bytes];
  const sizes: number[] = [];
  let at = 1;
  while (sizes.length < bytes[0]) {
    let size = 0;
    if (lacing === EQUAL_LACING) size = (bytes.length - 1) / (bytes[0] + 1);
    else if (lacing === XIPH_LACING) {
      do size += bytes[at];
      while (bytes[at++] === 255);
    } else {
      const [value, width] = numberAt(bytes, at) ?? [Number.NaN, 1];
      at += width;
      size = sizes.length ? sizes[sizes.length - 1] + value - (2 ** (7 * width - 1) - 1) : value;
    }
    if (!Number.isInteger(size) || size < 0) return undefined;
    sizes.push(size);
  }
  const packets = sizes.map((size) => {
    at += size;
    return bytes.subarray(at - size, at);
  });
  return at > bytes.length ? undefined : [...packets, bytes.subarray(at)];
}
