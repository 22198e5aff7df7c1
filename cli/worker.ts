// What each worker thread starts with.
import { workerData } from 'node:worker_threads';
import { loadProgram } from './start.js';

loadProgram(workerData?.name).program.serve();
