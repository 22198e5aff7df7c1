// The kernels of the delay effects, and the workspace that holds an effect's lines. The portable
// twins of `comb` and `addTaps` are the loops that comb.ts and taps.ts of synthesis/effects/ run while
// their settings move. That of `scatter` is in scattering.ts.
import { KERNELS } from '../compiled/delays.js';
import { type Allocator, createWorkspace } from '../workspace.js';

export interface DelayKernels {
  /**
   * The universal comb, reading its line at `past` and writing it at `next`, at least two samples on.
   * `shape` holds feedback, direct, delayed, damping, 1 to add to y or else 0, and then the low-pass's
   * last two outputs and its last input.
   */
  comb(past: number, next: number, x: number, y: number, count: number, shape: number): void;
  /** y += Σ gains[i]·xᵢ, for the four signals whose addresses are at `starts`. */
  addTaps(starts: number, gains: number, y: number, count: number): void;
  scatter(...addressesAndCounts: number[]): void;
}

/** Where an effect's arrays come from, and the kernels that can work on them. */
export interface DelaySpace extends Allocator {
  /** Set once everything has been built, where SIMD can run. */
  run?: DelayKernels | undefined;
}

/** Ordinary arrays, with no kernels. */
export const PLAIN_SPACE: DelaySpace = {
  f32: (length) => new Float32Array(length),
  f64: (length) => new Float64Array(length),
  i32: (length) => new Int32Array(length),
};

/** `build` runs twice, first with empty arrays, so it must only construct. */
export function inDelaySpace<Built>(build: (space: DelaySpace) => Built): Built {
  const { run, arrays } = createWorkspace<DelayKernels, [DelaySpace, Built]>(
    KERNELS,
    (allocate) => {
      const space = { ...allocate };
      return [space, build(space)];
    },
  );
  arrays[0].run = run;
  return arrays[1];
}
