// Samples to a FLAC frame. Each channel is coded as the residual of a linear prediction, in Rice
// codes whose parameter follows the level, or as it is where that would be no shorter.
import { allocateChannels } from '../../../../audio.js';
import { levinson } from '../../../../envelope/kinds/all-pole.js';
import { autocorrelate } from '../../../../kernels/prediction/autocorrelation.js';
import { crcOf } from '../crc.js';
import { BitWriter } from './bits.js';
import {
  CRC_16,
  type FlacFormat,
  LEFT_SIDE,
  MID_SIDE,
  SIDE_RIGHT,
  sideChannel,
  writeFrameHeader,
} from './frame-header.js';

/** This and the order are those of the reference encoder's default, which every player can decode. */
export const FRAME_LENGTH = 4096;
const ORDER = 8;
/** Bits in a coefficient: more cost as much to store as they save. */
const PRECISION = 13;
/** Each has a Rice parameter of its own, at a cost of 0.02 bits a sample. */
const PARTITIONS = 16;

/** The size of a signal's second difference, as a quick guess at what it costs. */
function roughness(x: Float64Array): number {
  let sum = 1;
  for (let n = 2; n < x.length; n++) sum += Math.abs(x[n] - 2 * x[n - 1] + x[n - 2]);
  return sum;
}

export class FrameEncoder {
  private readonly out: BitWriter;
  private readonly codes: Float64Array[];
  private readonly windowed = new Float64Array(FRAME_LENGTH);
  private readonly folded = new Int32Array(FRAME_LENGTH);
  private number = 0;

  constructor(private readonly format: FlacFormat) {
    this.out = new BitWriter(32 + format.channelCount * 5 * FRAME_LENGTH);
    this.codes = allocateChannels(Math.max(4, format.channelCount), FRAME_LENGTH);
  }

  /** Takes samples that are whole codes over full scale. The bytes are valid until the next call. */
  encode(block: readonly Float64Array[]): Uint8Array {
    const { out, format } = this;
    const { length } = block[0];
    const full = 2 ** (format.bits - 1);
    const codes = this.codes.map((x) => x.subarray(0, length));
    block.forEach((samples, c) => {
      for (let n = 0; n < length; n++) codes[c][n] = samples[n] * full;
    });
    // The side of 32-bit channels would need 33.
    const [layout, channels] =
      block.length === 2 && format.bits < 32
        ? bestPair(codes)
        : [block.length - 1, codes.slice(0, block.length)];
    out.length = 0;
    writeFrameHeader(out, { ...format, length, layout }, this.number++);
    for (const [c, x] of channels.entries())
      this.writeChannel(x, format.bits + Number(c === sideChannel(layout)));
    out.align();
    out.put(16, crcOf(CRC_16, out.bytes, 0, out.length) >>> 16);
    return out.bytes.subarray(0, out.length);
  }

  private writeChannel(x: Float64Array, fullBits: number): void {
    const { out } = this;
    let used = 0;
    let varied = 0;
    for (let n = 0; n < x.length; n++) {
      used |= x[n];
      varied |= x[n] ^ x[0];
    }
    if (!varied) {
      out.put(8, 0);
      out.put(fullBits, x[0]);
      return;
    }
    const wasted = 31 - Math.clz32(used & -used);
    const bits = fullBits - wasted;
    for (let n = 0; wasted && n < x.length; n++) x[n] >>= wasted;
    const { a, shift } = this.predictorOf(x);
    const parameters = x.length > ORDER && this.fold(x, a, shift) && this.planRice(x.length, bits);
    out.put(7, parameters ? 31 + ORDER : 1);
    out.put(1 + wasted, wasted && 2 ** wasted + 1);
    for (let n = 0; n < (parameters ? ORDER : x.length); n++) out.put(bits, x[n]);
    if (!parameters) return;
    out.put(4, PRECISION - 1);
    out.put(5, shift);
    for (const coefficient of a) out.put(PRECISION, coefficient);
    const wide = Math.max(...parameters) > 14;
    out.put(2, Number(wide));
    out.put(4, Math.log2(parameters.length));
    const size = x.length / parameters.length;
    for (const [p, k] of parameters.entries()) {
      out.put(wide ? 5 : 4, k);
      out.rice(k, this.folded, Math.max(ORDER, p * size), (p + 1) * size);
    }
  }

  /** Whole coefficients, which stand for a / 2^shift. */
  private predictorOf(x: Float64Array): { a: Float64Array; shift: number } {
    const windowed = this.windowed.subarray(0, x.length);
    for (let n = 0; n < x.length; n++) {
      // Flat in the middle half, with smooth ends.
      const edge = Math.min(1, (4 * Math.min(n + 0.5, x.length - n - 0.5)) / x.length);
      windowed[n] = x[n] * edge * edge * (3 - 2 * edge);
    }
    const r = new Float64Array(ORDER + 1);
    const a = new Float64Array(ORDER);
    autocorrelate(windowed, r);
    levinson(r, a, new Float64Array(ORDER));
    const largest = Math.max(...a.map(Math.abs));
    const shift = Math.min(15, Math.floor(Math.log2((2 ** (PRECISION - 1) - 2) / largest)));
    // Each coefficient makes up for the rounding of the one before.
    for (let i = 0, owed = 0; i < ORDER; i++) {
      owed += a[i] * 2 ** shift;
      a[i] = Math.round(owed);
      owed -= a[i];
    }
    return { a, shift };
  }

  /** Leaves the folded residuals, unless one is too large to code. */
  private fold(x: Float64Array, a: Float64Array, shift: number): boolean {
    const scale = 2 ** -shift;
    for (let n = ORDER; n < x.length; n++) {
      let sum = 0;
      for (let i = 0; i < ORDER; i++) sum += a[i] * x[n - 1 - i];
      const residual = x[n] - Math.floor(sum * scale);
      if (Math.abs(residual) >= 2 ** 30) return false;
      this.folded[n] = (residual << 1) ^ (residual >> 31);
    }
    return true;
  }

  /** A parameter for each partition, or nothing if plain codes are as short. */
  private planRice(length: number, bits: number): number[] | undefined {
    const size = length === FRAME_LENGTH ? length / PARTITIONS : length;
    const parameters: number[] = [];
    let total = 15 + ORDER * (bits + PRECISION);
    for (let from = ORDER, to = size; to <= length; from = to, to += size) {
      let sum = 0;
      for (let n = from; n < to; n++) sum += this.folded[n];
      const most = (k: number): number => (to - from) * (k + 1) + sum / 2 ** k;
      const guess = Math.min(29, Math.floor(Math.log2(Math.max(1, sum / (to - from) / 2))));
      const k = most(guess + 1) < most(guess) ? guess + 1 : guess;
      parameters.push(k);
      total += 5 + most(k);
    }
    return total < length * bits ? parameters : undefined;
  }
}

/** The cheapest way to code the first two of four arrays, and the two channels that it codes. */
function bestPair([left, right, mid, side]: Float64Array[]): [number, Float64Array[]] {
  for (let n = 0; n < left.length; n++) {
    mid[n] = (left[n] + right[n]) >> 1;
    side[n] = left[n] - right[n];
  }
  const [l, r, m, s] = [left, right, mid, side].map(roughness);
  const least = Math.min(l * r, l * s, s * r, m * s);
  if (least === l * r) return [1, [left, right]];
  if (least === l * s) return [LEFT_SIDE, [left, side]];
  return least === s * r ? [SIDE_RIGHT, [side, right]] : [MID_SIDE, [mid, side]];
}
