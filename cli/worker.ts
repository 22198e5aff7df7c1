// What each worker thread starts with.
import { loadProgram } from './start.js';

loadProgram().program.serve();
