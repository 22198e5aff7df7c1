// What each worker thread of a run over many files starts with.
import { serveTasks } from '../node/pool.js';
import { runTask } from './batch/job.js';

serveTasks(runTask);
