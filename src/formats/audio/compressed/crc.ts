// Cyclic redundancy checks that take the highest bit first, with the remainder in the top of 32 bits.

export function crcTable(polynomial: number, bits: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let i = 0; i < 8; i++) crc = (crc << 1) ^ (crc < 0 ? polynomial << (32 - bits) : 0);
    return crc;
  });
}

export function crcOf(
  table: Int32Array,
  bytes: Uint8Array,
  from: number,
  to: number,
  start = 0,
): number {
  let crc = start;
  for (let at = from; at < to; at++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[at]];
  return crc;
}
