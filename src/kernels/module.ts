// Starts one file of assembly/, which the build has compiled to compiled/ under the same name.

export const PAGE_BYTES = 65_536;
/** The first page of a memory holds the modules' own constants. */
export const FIRST_FREE_BYTE = PAGE_BYTES;

/** A module's bytes, and what starting them has left to use again. */
export interface KernelCode {
  readonly text: string;
  /** Null where it cannot run. */
  module?: WebAssembly.Module | null;
  /** Its functions on the scratch memory of machine.ts. */
  onScratch?: unknown;
}

/**
 * A byte plus 4, so that the SIMD prefix 0xfd is small, is one character from `(` on. One of `#$%`
 * before it adds 84, 168 or 252. Gzipped, that is a seventh smaller than hexadecimal.
 */
function compile(text: string): WebAssembly.Module | null {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bytes[length++] = (code < 40 ? 84 * (code - 34) + text.charCodeAt(++i) : code) - 44;
  }
  try {
    return new WebAssembly.Module(bytes.subarray(0, length));
  } catch {
    // No WebAssembly, no SIMD, or a content security policy: the portable twins take over.
    return null;
  }
}

/** Whether the kernels can run here. The first call compiles them. */
export function canRun(code: KernelCode): boolean {
  if (code.module === undefined) code.module = compile(code.text);
  return code.module !== null;
}

/** The functions of a module that can run, working on `memory`. */
export function instantiate<Kernels>(code: KernelCode, memory: WebAssembly.Memory): Kernels {
  const instance = new WebAssembly.Instance(code.module as WebAssembly.Module, { env: { memory } });
  return instance.exports as Kernels;
}
