#!/usr/bin/env node
import { loadProgram, tuneEngine } from './start.js';

const { main, fail } = loadProgram(process.argv[2]).program;
tuneEngine();
process.on('uncaughtException', fail);
main(process.argv.slice(2)).catch(fail);
