// One file of many. It is plain data in and out, so that any thread can run it.
import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemError } from '../../node/system-error.js';
import { holdsRecording, protectFile } from '../../node/write/replacing.js';
import type { Warning } from '../../src/errors.js';
import { loadCommand } from '../load-command.js';
import { describeFailure, type Failure } from '../terminal/failure.js';
import { keepVerbatim } from '../terminal/flags.js';
import { digestOf } from './marks.js';

export interface Task {
  name: string;
  inputs: string[];
  output: string;
  options: Record<string, unknown>;
  /** The digest of the earlier result at `output`, if there was one. */
  earlier: string | undefined;
  overwrite: boolean;
}

export interface Outcome {
  warnings: Warning[];
  failure?: Failure;
  /** That of a result which a later run would otherwise take for someone's own file. */
  digest?: string | undefined;
}

export async function runTask({ name, earlier, overwrite, ...job }: Task): Promise<Outcome> {
  const { inputs, output } = job;
  keepVerbatim([...inputs, output, ...Object.values(job.options)]);
  const warnings: Warning[] = [];
  try {
    try {
      mkdirSync(dirname(output), { recursive: true });
    } catch (error) {
      throw systemError('write', dirname(output), error);
    }
    const command = await loadCommand(name);
    // What a command takes as its input may be an original. A track made from a sound is not.
    const mayBeOriginal = (): boolean =>
      statSync(output, { throwIfNoEntry: false })?.isFile() === true &&
      (command.batchFinds === 'tracks' || holdsRecording(output));
    if (!overwrite && mayBeOriginal() && digestOf(output) !== earlier)
      protectFile(
        output,
        'it is not listed as an earlier result; pick another `outDir`, or give `overwrite`',
      );
    await command.run({
      ...job,
      warn: (warning) => warnings.push(warning),
      tell() {},
      progress() {},
    });
    return { warnings, digest: mayBeOriginal() ? digestOf(output) : undefined };
  } catch (error) {
    return { warnings, failure: describeFailure(error) };
  }
}
