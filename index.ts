// The `specenv` entry: everything that runs in both Node and a browser.
export type { Audio, Samples } from './src/audio.js';
export type { Processor } from './src/dsp/processor.js';
export { type ErrorCode, SpecenvError, type Warning } from './src/errors.js';
