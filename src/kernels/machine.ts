// Scratch memory, shared by the kernels that keep nothing between calls: each copies its operands
// in, runs, and copies its results out. State lives in ordinary arrays or in a workspace.ts, both
// of which the garbage collector owns, so nothing can leak and nothing needs disposing of.
import type { Samples } from '../audio.js';
import { copy } from '../dsp/streaming/copy.js';
import { canRun, FIRST_FREE_BYTE, instantiate, type KernelCode, PAGE_BYTES } from './module.js';

const FIRST_FREE = FIRST_FREE_BYTE / 8;
/**
 * 4 MB holds every usual job, and growing a memory slows every typed array in the program. V8 counts
 * it against the heap's limit, though, and from 8 MB Node can hang as it ends: see cli/start.ts.
 */
const INITIAL_PAGES = 64;
/** Values after each operand that a kernel may read, or spoil, to finish its last vectors. */
const SLACK = 16;
const MOST_VIEWS = 256;

/** Addresses are in bytes, as kernels take them. Counts are in 64-bit values. */
export class Machine<Kernels> {
  /** The functions of the module that `simd` was last asked for. */
  run!: Kernels;
  /** All of the memory. `reserve`, `put` and `table` may replace it. */
  heap: Float64Array;
  readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES });
  private readonly tables = new Map<number, number>();
  private readonly views = new Map<number, Float64Array>();
  private base = FIRST_FREE;
  private top = FIRST_FREE;

  constructor() {
    this.heap = new Float64Array(this.memory.buffer);
  }

  /** Frees the last call's operands. */
  begin(): this {
    this.top = this.base;
    return this;
  }

  /** Room for `count` values, aligned to a cache line and not cleared. */
  reserve(count: number): number {
    const start = this.top;
    this.top = (start + count + SLACK + 7) & ~7;
    if (this.top > this.heap.length) {
      this.memory.grow(Math.ceil(((this.top - this.heap.length) * 8) / PAGE_BYTES) + 16);
      this.heap = new Float64Array(this.memory.buffer);
      this.views.clear();
    }
    return start * 8;
  }

  /** Copies values in. */
  put(values: Samples, from = 0, count: number = values.length): number {
    const address = this.reserve(count);
    copy(values, from, this.heap, address >>> 3, count);
    return address;
  }

  /** Copies values out. */
  take(address: number, target: Samples, to = 0, count: number = target.length): void {
    const start = address >>> 3;
    if (count < 24) {
      for (let n = 0; n < count; n++) target[to + n] = this.heap[start + n];
      return;
    }
    // Views are kept, so that a steady stream copies at memory speed and makes no garbage.
    const key = (start + Math.imul(count, 0x9e3779b)) & 0x3fffffff;
    let view = this.views.get(key);
    if (view?.length !== count || view.byteOffset !== address) {
      if (this.views.size >= MOST_VIEWS) this.views.clear();
      view = this.heap.subarray(start, start + count);
      this.views.set(key, view);
    }
    target.set(view, to);
  }

  /** The address of the FFT twiddles for one size, made once and kept. Ask before any operand. */
  table(size: number, make: (size: number) => Float64Array): number {
    let address = this.tables.get(size);
    if (address === undefined) {
      address = this.begin().put(make(size));
      this.base = this.top;
      this.tables.set(size, address);
    }
    return address;
  }
}

let machine: Machine<unknown> | undefined;

/** The machine, cleared for one kernel call, or nothing where WebAssembly SIMD cannot run. */
export function simd<Kernels>(code: KernelCode): Machine<Kernels> | undefined {
  if (!canRun(code)) return undefined;
  machine ??= new Machine();
  code.onScratch ??= instantiate(code, machine.memory);
  machine.run = code.onScratch;
  return (machine as Machine<Kernels>).begin();
}
