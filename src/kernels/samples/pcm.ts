// Interleaved little-endian signed PCM to channels of floats, and back. A code of b bits stands for
// code / 2^(b−1), in both directions, so that a round trip changes nothing.
import type { Samples } from '../../audio.js';
import { KERNELS } from '../compiled/pcm.js';
import { type Machine, simd } from '../machine.js';

interface Kernels {
  unpackPcm(bytes: number, stride: number, width: number, out: number, count: number): void;
  peakMagnitude(x: number, count: number): number;
  packPcm(
    x: number,
    count: number,
    scale: number,
    dither: number,
    bytes: number,
    stride: number,
    width: number,
    remainders: number,
  ): void;
}

/** A remainder is what rounding took from a sample, in this many parts of one code. */
export const REMAINDER_STEPS = 64;
const ROUNDER = 1.5 * 2 ** 52;

export interface Packing {
  /** Bytes in a sample: 2, 3 or 4. */
  width: number;
  gain: number;
  /** Added before rounding, in codes. Like `remainders`, it holds one channel after another. */
  dither?: Float64Array | undefined;
  remainders?: Int8Array | undefined;
}

function reserveBytes(machine: Machine<Kernels>, count: number): number {
  return machine.reserve(Math.ceil(count / 8));
}

export function unpackPcmPortable(bytes: Uint8Array, width: number, block: Float64Array[]): void {
  for (let n = 0, at = 0; n < block[0].length; n++) {
    for (const samples of block) {
      let word = 0;
      for (let i = 0; i < width; i++) word = (word >>> 8) | (bytes[at++] << 24);
      samples[n] = word / 2 ** 31;
    }
  }
}

/** Fills the block from samples of 1 to 4 bytes. */
export function unpackPcm(bytes: Uint8Array, width: number, block: Float64Array[]): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return unpackPcmPortable(bytes, width, block);
  const stride = width * block.length;
  const source = reserveBytes(machine, bytes.length + 4 * stride);
  const result = machine.reserve(block[0].length);
  new Uint8Array(machine.heap.buffer).set(bytes, source);
  block.forEach((samples, channel) => {
    machine.run.unpackPcm(source + channel * width, stride, width, result, samples.length);
    machine.take(result, samples);
  });
}

export function peakMagnitudePortable(samples: Samples): number {
  let peak = 0;
  for (let n = 0; n < samples.length; n++) peak = Math.max(peak, Math.abs(samples[n]));
  return Number.isFinite(peak) ? peak : Number.NaN;
}

/** The largest magnitude in a block, or NaN if any sample is not finite. */
export function peakMagnitude(block: readonly Samples[]): number {
  let peak = 0;
  for (const samples of block) {
    const machine = simd<Kernels>(KERNELS);
    const found = machine?.run.peakMagnitude(machine.put(samples), samples.length);
    peak = Math.max(peak, found ?? peakMagnitudePortable(samples));
  }
  return peak;
}

export function packPcmPortable(
  block: readonly Samples[],
  { width, gain, dither, remainders }: Packing,
  bytes: Uint8Array,
): void {
  const full = 2 ** (8 * width - 1);
  const count = block[0].length;
  for (let n = 0, at = 0; n < count; n++) {
    for (let c = 0; c < block.length; c++) {
      const exact = block[c][n] * (gain * full);
      const aimed = dither ? exact + dither[c * count + n] : exact;
      const code = Math.min(Math.max(aimed, -full), full - 1) + ROUNDER - ROUNDER;
      if (remainders) {
        remainders[c * count + n] = (exact - code) * REMAINDER_STEPS + ROUNDER - ROUNDER;
      }
      for (let i = 0; i < width; i++) bytes[at++] = code >> (8 * i);
    }
  }
}

/** Rounds a block to the nearest codes that fit, ties to even. `bytes` is exactly as long as needed. */
export function packPcm(block: readonly Samples[], packing: Packing, bytes: Uint8Array): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return packPcmPortable(block, packing, bytes);
  const { width, gain, dither, remainders } = packing;
  const count = block[0].length;
  const stride = width * block.length;
  const scale = gain * 2 ** (8 * width - 1);
  const codes = reserveBytes(machine, bytes.length + stride);
  const left = reserveBytes(machine, count * block.length);
  const noise = dither ? machine.put(dither, 0, count * block.length) : 0;
  const x = machine.reserve(count);
  block.forEach((samples, c) => {
    machine.heap.set(samples, x / 8);
    const from = noise && noise + 8 * c * count;
    machine.run.packPcm(x, count, scale, from, codes + c * width, stride, width, left + c * count);
  });
  bytes.set(new Uint8Array(machine.heap.buffer, codes, bytes.length));
  remainders?.set(new Int8Array(machine.heap.buffer, left, count * block.length));
}

/** Gives back to an unpacked block what `packPcm` rounded away. */
export function addRemainders(remainders: Int8Array, width: number, block: Float64Array[]): void {
  const step = 2 ** (1 - 8 * width) / REMAINDER_STEPS;
  block.forEach((samples, channel) => {
    const from = channel * samples.length;
    for (let n = 0; n < samples.length; n++) samples[n] += remainders[from + n] * step;
  });
}
