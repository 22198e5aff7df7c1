// What the gliding kernels share. Over a stretch between two frames, sample n has the time
// t = (offset + n)·step, from 0 to 1, and the gain and every kₘ lie on straight lines in t.
import type { Machine } from '../machine.js';

export interface Glide {
  /** Reflection coefficients, or a cepstrum, at t = 0, and how much they rise by t = 1. */
  k: Float64Array;
  dk: Float64Array;
  gain: number;
  gainRise: number;
  offset: number;
  /** 0 for a filter that holds still. */
  step: number;
  /** The resonances sharpen or widen so fast that the filter's stored energy could grow. */
  steep: boolean;
}

export interface GlideKernels {
  ramp(t: number, count: number, offset: number, step: number): void;
  applyGain(x: number, t: number, count: number, gain: number, rise: number, divide: number): void;
}

export function createGlide(order: number): Glide {
  const [k, dk] = [new Float64Array(order), new Float64Array(order)];
  return { k, dk, gain: 1, gainRise: 0, offset: 0, step: 0, steep: false };
}

/** The address of each sample's time. */
export function putTimes(
  machine: Machine<Pick<GlideKernels, 'ramp'>>,
  glide: Glide,
  count: number,
): number {
  const t = machine.reserve(count);
  machine.run.ramp(t, count, glide.offset, glide.step);
  return t;
}

/** Ends a decay before it reaches the denormal numbers, on which many processors are slow. */
export function flushDenormals(state: Float64Array): void {
  for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) > 1e-280) return;
  state.fill(0);
}
