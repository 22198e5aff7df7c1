// One file of many. It is plain data in and out, so that any thread can run it.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemError } from '../../node/system-error.js';
import type { Warning } from '../../src/errors.js';
import { describeFailure } from '../failure.js';
import { loadCommand } from '../load-command.js';

export interface Task {
  name: string;
  inputs: string[];
  output: string;
  options: Record<string, unknown>;
}

export interface Outcome {
  warnings: Warning[];
  /** The message, if it failed. */
  failure?: string;
}

export async function runTask({ name, ...job }: Task): Promise<Outcome> {
  const warnings: Warning[] = [];
  try {
    try {
      mkdirSync(dirname(job.output), { recursive: true });
    } catch (error) {
      throw systemError('write', dirname(job.output), error);
    }
    const command = await loadCommand(name);
    await command.run({
      ...job,
      warn: (warning) => warnings.push(warning),
      tell() {},
      progress() {},
    });
    return { warnings };
  } catch (error) {
    return { warnings, failure: describeFailure(error).message };
  }
}
