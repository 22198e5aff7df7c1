// Starts one file of assembly/, which the build has compiled to compiled/ under the same name.

export const PAGE_BYTES = 65_536;
/** The first page of a memory holds the modules' own constants. */
export const FIRST_FREE_BYTE = PAGE_BYTES;

/** A module's bytes, and what starting them has left to use again. */
export interface KernelCode {
  readonly hex: string;
  /** Null where it cannot run. */
  module?: WebAssembly.Module | null;
  /** Its functions on the scratch memory of machine.ts. */
  onScratch?: unknown;
}

function compile(hex: string): WebAssembly.Module | null {
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const high = hex.charCodeAt(2 * i);
    const low = hex.charCodeAt(2 * i + 1);
    bytes[i] = ((high & 15) + (high >> 6) * 9) * 16 + (low & 15) + (low >> 6) * 9;
  }
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    // No WebAssembly, no SIMD, or a content security policy: the portable twins take over.
    return null;
  }
}

/** Whether the kernels can run here. The first call compiles them. */
export function canRun(code: KernelCode): boolean {
  if (code.module === undefined) code.module = compile(code.hex);
  return code.module !== null;
}

/** The functions of a module that can run, working on `memory`. */
export function instantiate<Kernels>(code: KernelCode, memory: WebAssembly.Memory): Kernels {
  const instance = new WebAssembly.Instance(code.module as WebAssembly.Module, { env: { memory } });
  return instance.exports as Kernels;
}
