// The WebAssembly instance behind every kernel. Its memory is scratch space and nothing more: a
// kernel copies its operands in, runs, and copies its results out. All state lives in ordinary
// arrays, which the garbage collector owns, so nothing can leak and nothing needs disposing of.
import type { Samples } from '../audio.js';
import { copy } from '../dsp/streaming/copy.js';
import { KERNELS_HEX } from './binary.js';

const PAGE_BYTES = 65_536;
/** The first page holds the module's own constants. */
const FIRST_FREE = PAGE_BYTES / 8;
/** Values after each operand that a kernel may read, or spoil, to finish its last vectors. */
const SLACK = 16;
const MOST_VIEWS = 256;

/** Addresses are in bytes, as kernels take them. Counts are in 64-bit values. */
export class Machine<Kernels> {
  readonly run: Kernels;
  /** All of the memory. `reserve`, `put` and `table` may replace it. */
  heap: Float64Array;
  private readonly memory: WebAssembly.Memory;
  private readonly tables = new Map<number, number>();
  private readonly views = new Map<number, Float64Array>();
  private base = FIRST_FREE;
  private top = FIRST_FREE;

  constructor(instance: WebAssembly.Instance) {
    this.run = instance.exports as Kernels;
    this.memory = instance.exports.memory as WebAssembly.Memory;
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

let machine: Machine<unknown> | null | undefined;

function load(): Machine<unknown> | null {
  const digit = (at: number): number => {
    const code = KERNELS_HEX.charCodeAt(at);
    return (code & 15) + (code >> 6) * 9;
  };
  const bytes = new Uint8Array(KERNELS_HEX.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = digit(2 * i) * 16 + digit(2 * i + 1);
  try {
    return new Machine(new WebAssembly.Instance(new WebAssembly.Module(bytes)));
  } catch {
    // No WebAssembly, no SIMD, or a content security policy: the portable twins take over.
    return null;
  }
}

/** The machine, cleared for one kernel call, or nothing where WebAssembly SIMD cannot run. */
export function simd<Kernels>(): Machine<Kernels> | undefined {
  if (machine === undefined) machine = load();
  return (machine as Machine<Kernels> | null)?.begin();
}
