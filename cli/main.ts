#!/usr/bin/env node
import { loadProgram, prepareExit, tuneEngine } from './start.js';

const { main, fail } = loadProgram(process.argv[2]).program;
tuneEngine();
function stop(error: unknown): never {
  prepareExit();
  return fail(error);
}
process.on('uncaughtException', stop);
main(process.argv.slice(2)).then(prepareExit, stop);
