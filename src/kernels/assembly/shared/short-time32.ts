// The short-time transform in 32 bits: a frame under a window to its spectrum, and a spectrum back
// into an overlap-add. src/kernels/spectra/transform32.ts is the twin, and lays out the arrays.

import { realFft32, realIfft32 } from './fft32';
import { add, laneSum, mul } from './lanes';

/**
 * Bins 0 to size/2 of `length` samples times the window, followed by zeros. Returns Σ(w·x)². The
 * window must be followed by three zeros, as a workspace's array is. Spoils `x` and `work`.
 */
export function analyzeFrame32(
  size: i32,
  table: usize,
  frame: usize,
  window: usize,
  length: i32,
  x: usize,
  work: usize,
  re: usize,
  im: usize,
): f32 {
  let energy = f32x4.splat(0);
  let at: usize = 0;
  for (; at < (<usize>length) << 2; at += 16) {
    const windowed = mul(v128.load(frame + at), v128.load(window + at));
    v128.store(x + at, windowed);
    energy = add(energy, mul(windowed, windowed));
  }
  for (; at < (<usize>size) << 2; at += 16) v128.store(x + at, f32x4.splat(0));
  realFft32(size, table, x, work, re, im);
  return laneSum(energy);
}

function addRun(x: usize, window: usize, bytes: usize, sum: usize, gain: f32): void {
  const gains = f32x4.splat(gain);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const piece = mul(mul(v128.load(x + at), v128.load(window + at)), gains);
    v128.store(sum + at, add(v128.load(sum + at), piece));
  }
  for (; at < bytes; at += 4) {
    store<f32>(sum + at, load<f32>(sum + at) + load<f32>(x + at) * load<f32>(window + at) * gain);
  }
}

/** Adds gain·window·x to a ring whose length is a power of two, from place `position` on. */
export function addFrame32(
  x: usize,
  window: usize,
  length: i32,
  ring: usize,
  ringLength: i32,
  position: i32,
  gain: f32,
): void {
  const start = position & (ringLength - 1);
  const first = (<usize>min(length, ringLength - start)) << 2;
  addRun(x, window, first, ring + ((<usize>start) << 2), gain);
  addRun(x + first, window + first, ((<usize>length) << 2) - first, ring, gain);
}

/** The inverse transform, whose first `length` samples go to `addFrame32`. Spoils `x` and `work`. */
export function synthesizeFrame32(
  size: i32,
  table: usize,
  re: usize,
  im: usize,
  work: usize,
  x: usize,
  window: usize,
  length: i32,
  ring: usize,
  ringLength: i32,
  position: i32,
  gain: f32,
): void {
  realIfft32(size, table, re, im, work, x);
  addFrame32(x, window, length, ring, ringLength, position, gain);
}
