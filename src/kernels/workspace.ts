// Arrays that stay in WebAssembly memory between calls, for kernels that do whole stages. Each
// workspace has a memory of its own, which the garbage collector frees with its owner. The arrays
// are ordinary views, so the portable twin works on the same ones, and an address is a `byteOffset`.
//
// A memory takes gigabytes of address space, of which a browser has room for about a hundred. So a
// processor keeps one workspace for all of its channels. Past that room, the twins take over.
import { canRun, FIRST_FREE_BYTE, instantiate, type KernelCode, PAGE_BYTES } from './module.js';

/** Bytes after each array that a kernel may read, or spoil, to finish its last vectors. */
const SLACK_BYTES = 64;

/** Makes arrays of zeros, each aligned to a cache line. */
export interface Allocator {
  f32(length: number): Float32Array;
  f64(length: number): Float64Array;
  i32(length: number): Int32Array;
}

export interface Workspace<Kernels, Arrays> {
  /** Nothing where WebAssembly SIMD cannot run. */
  run: Kernels | undefined;
  arrays: Arrays;
}

interface ArrayType<View> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/** Lays the arrays out in `buffer`. With no buffer they are empty, and only the end is of use. */
function place<Arrays>(
  lay: (allocate: Allocator) => Arrays,
  buffer?: ArrayBuffer,
): { arrays: Arrays; end: number } {
  let end = FIRST_FREE_BYTE;
  const nothing = new ArrayBuffer(0);
  const maker =
    <View>(Type: ArrayType<View>) =>
    (length: number): View => {
      const start = end;
      end = 64 * Math.ceil((start + length * Type.BYTES_PER_ELEMENT + SLACK_BYTES) / 64);
      return buffer ? new Type(buffer, start, length) : new Type(nothing, 0, 0);
    };
  const arrays = lay({
    f32: maker(Float32Array),
    f64: maker(Float64Array),
    i32: maker(Int32Array),
  });
  return { arrays, end };
}

function memoryOf(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

/**
 * `lay` asks for every array and returns them in any shape. It runs twice, first with empty arrays
 * to measure them, so it must do nothing else. Without `code`, the workspace is a portable one.
 */
export function createWorkspace<Kernels, Arrays>(
  code: KernelCode | undefined,
  lay: (allocate: Allocator) => Arrays,
): Workspace<Kernels, Arrays> {
  const { end } = place(lay);
  const memory = code && canRun(code) ? memoryOf(end) : undefined;
  return {
    run: code && memory && instantiate<Kernels>(code, memory),
    arrays: place(lay, memory?.buffer ?? new ArrayBuffer(end)).arrays,
  };
}
