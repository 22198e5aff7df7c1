// What a content security policy without 'wasm-unsafe-eval' does to a page.
WebAssembly.Module = class {
  constructor() {
    throw new WebAssembly.CompileError('WebAssembly is forbidden here');
  }
};
