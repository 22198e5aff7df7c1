// The header of a FLAC frame (RFC 9639, 9.1): 15 bits of sync, then codes for the length, the rate,
// the channels and the bits in a sample, the frame's number, any values too odd for a code, and a
// CRC-8. A rate or width of code 0 is left to the stream's description.
import type { SignalFormat } from '../../../../audio.js';
import { crcOf, crcTable } from '../crc.js';
import type { BitWriter } from './bits.js';

const RATES_KHZ = [0, 88.2, 176.4, 192, 8, 16, 22.05, 24, 32, 44.1, 48, 96];
const WIDTHS = [0, 8, 12, -1, 16, 20, 24, 32];

/** The ways to code two channels by their difference, the side. Lower codes are a count, less one. */
export const LEFT_SIDE = 8;
export const SIDE_RIGHT = 9;
export const MID_SIDE = 10;

export const CRC_16 = /* @__PURE__ */ crcTable(0x8005, 16);
const CRC_8 = /* @__PURE__ */ crcTable(0x07, 8);

export interface FlacFormat extends SignalFormat {
  bits: number;
}

export interface FrameHeader extends FlacFormat {
  /** Samples in each channel. */
  length: number;
  /** The code for the channels. */
  layout: number;
  byteCount: number;
}

/** Which channel of a layout is the side, which has one more bit; or −1. */
export function sideChannel(layout: number): number {
  return layout < LEFT_SIDE ? -1 : layout === SIDE_RIGHT ? 0 : 1;
}

/** Nothing, if these bytes do not start with a header. */
export function readFrameHeader(bytes: Uint8Array, stream: FlacFormat): FrameHeader | undefined {
  if (bytes[0] !== 0xff || (bytes[1] & 0xfe) !== 0xf8) return undefined;
  const [lengthCode, rateCode] = [bytes[2] >> 4, bytes[2] & 15];
  const layout = bytes[3] >> 4;
  const bits = WIDTHS[(bytes[3] >> 1) & 7] || stream.bits;
  if (lengthCode === 0 || rateCode === 15 || layout > MID_SIDE || bits < 0) return undefined;
  // The number is coded as UTF-8 is. Old encoders disagree on what it counts, so it is not used.
  let at = 4 + Math.max(1, Math.clz32(~(bytes[4] << 24)));
  const next = (wide: boolean): number => (wide ? 256 * bytes[at++] : 0) + bytes[at++];
  let length = lengthCode === 1 ? 192 : (lengthCode < 6 ? 144 : 1) << lengthCode;
  if (lengthCode === 6 || lengthCode === 7) length = next(lengthCode === 7) + 1;
  const sampleRate =
    rateCode < 12
      ? Math.round(1000 * RATES_KHZ[rateCode]) || stream.sampleRate
      : next(rateCode > 12) * [1000, 1, 10][rateCode - 12];
  if (at >= bytes.length || crcOf(CRC_8, bytes, 0, at + 1) !== 0) return undefined;
  const channelCount = layout < LEFT_SIDE ? layout + 1 : 2;
  return { sampleRate, channelCount, bits, length, layout, byteCount: at + 1 };
}

function rateCodeOf(sampleRate: number): number {
  const listed = RATES_KHZ.findIndex((kHz) => Math.round(1000 * kHz) === sampleRate);
  if (listed > 0) return listed;
  if (sampleRate < 2 ** 16) return 13;
  return sampleRate % 10 === 0 && sampleRate < 10 * 2 ** 16 ? 14 : 0;
}

function writeNumber(out: BitWriter, number: number): void {
  const following = number < 128 ? 0 : Math.floor((30 - Math.clz32(number)) / 5);
  out.put(8, (following && 0xff80 >> following) | (following < 6 ? number >>> (6 * following) : 0));
  for (let i = following - 1; i >= 0; i--) out.put(8, 0x80 | ((number >>> (6 * i)) & 63));
}

/** `out` must be empty. */
export function writeFrameHeader(
  out: BitWriter,
  { sampleRate, bits, length, layout }: Omit<FrameHeader, 'byteCount'>,
  number: number,
): void {
  const power = Math.log2(length);
  const lengthCode = Number.isInteger(power) && power >= 8 ? power : 7;
  const rateCode = rateCodeOf(sampleRate);
  out.put(16, 0xfff8);
  out.put(8, (lengthCode << 4) | rateCode);
  out.put(8, (layout << 4) | (WIDTHS.indexOf(bits) << 1));
  writeNumber(out, number);
  if (lengthCode === 7) out.put(16, length - 1);
  if (rateCode > 12) out.put(16, rateCode === 13 ? sampleRate : sampleRate / 10);
  out.put(8, crcOf(CRC_8, out.bytes, 0, out.length) >>> 24);
}
