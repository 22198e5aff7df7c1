// The arrays of the 32-bit short-time transform, and the portable twins of the functions in
// assembly/shared/short-time32.ts, which kernels call as steps of their own stages.
import type { Allocator } from '../workspace.js';
import { forwardPortable, inversePortable } from './fft-portable.js';
import { twiddleCount } from './twiddles.js';

export interface Transform32 {
  size: number;
  /** To be filled once, by `fillTwiddles`. */
  table: Float32Array;
  x: Float32Array;
  work: Float32Array;
}

/** Bins 0 to size/2. */
export interface Spectrum32 {
  re: Float32Array;
  im: Float32Array;
}

/** `size` is a power of two, 32 or more. */
export function layTransform(allocate: Allocator, size: number): Transform32 {
  return {
    size,
    table: allocate.f32(twiddleCount(size)),
    x: allocate.f32(size),
    work: allocate.f32(size),
  };
}

export function laySpectrum(allocate: Allocator, size: number): Spectrum32 {
  return { re: allocate.f32(size / 2 + 1), im: allocate.f32(size / 2 + 1) };
}

/** The spectrum of the window's length of `frame`, from `from`. Returns Σ(w·x)². */
export function analyzeFrame32(
  { x }: Transform32,
  frame: Float32Array,
  window: Float32Array,
  spectrum: Spectrum32,
  from = 0,
): number {
  let energy = 0;
  for (let n = 0; n < window.length; n++) {
    x[n] = frame[from + n] * window[n];
    energy += x[n] * x[n];
  }
  forwardPortable(x.fill(0, window.length), spectrum);
  return energy;
}

/** Adds gain·window·x to the ring of an `OverlapAdd`, from place `position` on. */
export function addFrame32(
  x: Float32Array,
  window: Float32Array,
  ring: Float32Array,
  position: number,
  gain: number,
): void {
  for (let n = 0; n < window.length; n++) {
    ring[(position + n) & (ring.length - 1)] += gain * window[n] * x[n];
  }
}

export function synthesizeFrame32(
  { x }: Transform32,
  spectrum: Spectrum32,
  window: Float32Array,
  ring: Float32Array,
  position: number,
  gain: number,
): void {
  spectrum.im[0] = spectrum.im[spectrum.im.length - 1] = 0;
  inversePortable(spectrum, x);
  addFrame32(x, window, ring, position, gain);
}
