// One file of many. It is plain data in and out, so that any thread can run it.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { systemError } from '../../node/system-error.js';
import { holdsRecording, protectFile } from '../../node/write/replacing.js';
import type { Warning } from '../../src/errors.js';
import type { Command } from '../command.js';
import { loadCommand } from '../load-command.js';
import { describeFailure, type Failure } from '../terminal/failure.js';
import { keepVerbatim } from '../terminal/flags.js';
import { statOf } from './find.js';
import { digestOf, type Mark, otherSource, sourceOf } from './marks.js';

export interface Task {
  name: string;
  inputs: string[];
  output: string;
  options: Record<string, unknown>;
  /** That of the earlier result at `output`, if there was one. */
  earlier: Mark | undefined;
  overwrite: boolean;
}

export interface Outcome {
  warnings: Warning[];
  failure?: Failure;
  mark?: Mark | undefined;
}

/** What a command takes as its input may be an original. A track made from a sound is not. */
function mayBeOriginal(command: Command, output: string): boolean {
  if (!statOf(output)?.isFile()) return false;
  return command.batchFinds === 'tracks' || holdsRecording(output);
}

/** Why the file that lies at `output` is not this job's to replace. */
function whyKept(
  command: Command,
  input: string,
  output: string,
  earlier: Mark | undefined,
): string | undefined {
  if (!mayBeOriginal(command, output)) return undefined;
  if (digestOf(output) !== earlier?.digest) return 'it is not listed as an earlier result';
  const other = otherSource(earlier, input);
  return other && `it was made from another input, ${other}`;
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
    const why = overwrite ? undefined : whyKept(command, inputs[0], output, earlier);
    if (why) protectFile(output, `${why}; pick another \`outDir\`, or give \`overwrite\``);
    await command.run({
      ...job,
      warn: (warning) => warnings.push(warning),
      tell() {},
      progress() {},
    });
    const digest = mayBeOriginal(command, output) && digestOf(output);
    if (!digest) return { warnings };
    return {
      warnings,
      mark: { digest, source: sourceOf(inputs[0]), sourceDigest: digestOf(inputs[0]) },
    };
  } catch (error) {
    return { warnings, failure: describeFailure(error) };
  }
}
