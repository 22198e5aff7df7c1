// What each worker thread of a run over many files starts with.
import { loadProgram } from './start.js';

loadProgram().program.serve();
