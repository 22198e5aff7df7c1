// A FLAC frame to samples (RFC 9639, 9.2). Each channel is a constant, plain codes, or the residual
// of a prediction: x[n] = r[n] + ⌊Σ aᵢ·x[n−i] / 2ˢ⌋. The sums reach 53 bits, so floats hold them exactly.
import { crcOf } from '../crc.js';
import { BitReader } from './bits.js';
import {
  CRC_16,
  type FrameHeader,
  LEFT_SIDE,
  MID_SIDE,
  SIDE_RIGHT,
  sideChannel,
} from './frame-header.js';

/** The predictors that are differences of order 0 to 4. */
const FIXED = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

function readResidual(source: BitReader, order: number, x: Float64Array): boolean {
  const parameterBits = 4 + source.unsigned(2);
  const size = x.length / 2 ** source.unsigned(4);
  if (parameterBits > 5 || !Number.isInteger(size) || size < order) return false;
  for (let n = order, end = size; end <= x.length && !source.overrun; n = end, end += size) {
    const k = source.unsigned(parameterBits);
    if (k < 2 ** parameterBits - 1) source.rice(k, x, n, end);
    else for (const bits = source.unsigned(5); n < end; n++) x[n] = source.signed(bits);
  }
  return true;
}

function addPrediction(a: Float64Array, shift: number, x: Float64Array): void {
  const scale = 2 ** -shift;
  for (let n = a.length; n < x.length; n++) {
    let sum = 0;
    // The newest sample comes last, so that the rest of the sum need not wait for it.
    for (let i = a.length - 1; i >= 0; i--) sum += a[i] * x[n - 1 - i];
    x[n] += Math.floor(sum * scale);
  }
}

function readPredicted(source: BitReader, type: number, bits: number, x: Float64Array): boolean {
  const order = type < 32 ? type - 8 : type - 31;
  if (order > x.length || (type < 32 && !FIXED[order])) return false;
  for (let n = 0; n < order; n++) x[n] = source.signed(bits);
  const a = new Float64Array(order);
  let shift = 0;
  if (type < 32) a.set(FIXED[order]);
  else {
    const precision = source.unsigned(4) + 1;
    shift = source.signed(5);
    for (let i = 0; i < order; i++) a[i] = source.signed(precision);
  }
  if (shift < 0 || !readResidual(source, order, x)) return false;
  addPrediction(a, shift, x);
  return true;
}

function readChannel(source: BitReader, fullBits: number, x: Float64Array): boolean {
  const type = source.unsigned(7);
  // Low bits that are zero throughout are left out.
  const wasted = source.unsigned(1) && source.unary() + 1;
  const bits = fullBits - wasted;
  if (bits < 1 || type > 63) return false;
  if (type === 0) x.fill(source.signed(bits));
  else if (type === 1) for (let n = 0; n < x.length; n++) x[n] = source.signed(bits);
  else if (!readPredicted(source, type, bits, x)) return false;
  if (wasted) scaleBy(2 ** wasted, x);
  return true;
}

function scaleBy(factor: number, x: Float64Array): void {
  for (let n = 0; n < x.length; n++) x[n] *= factor;
}

function restorePair(layout: number, [first, second]: Float64Array[]): void {
  for (let n = 0; n < first.length; n++) {
    if (layout === LEFT_SIDE) second[n] = first[n] - second[n];
    else if (layout === SIDE_RIGHT) first[n] += second[n];
    else if (layout === MID_SIDE) {
      first[n] += Math.ceil(second[n] / 2);
      second[n] = first[n] - second[n];
    }
  }
}

/** Fills a block of the header's shape, and gives the frame's length in bytes, or 0 if it is damaged. */
export function decodeFrame(bytes: Uint8Array, header: FrameHeader, block: Float64Array[]): number {
  const { layout, bits, byteCount } = header;
  const source = new BitReader(bytes, 8 * byteCount);
  const side = sideChannel(layout);
  if (!block.every((x, c) => readChannel(source, bits + Number(c === side), x))) return 0;
  const end = Math.ceil(source.position / 8) + 2;
  if (end > bytes.length || crcOf(CRC_16, bytes, 0, end) !== 0) return 0;
  if (side >= 0) restorePair(layout, block);
  for (const x of block) scaleBy(2 ** (1 - bits), x);
  return end;
}
