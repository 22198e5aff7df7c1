// Runs a command over many files. One that fails is reported, and the rest still finish.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { runOnThreads } from '../../node/pool.js';
import { SpecenvError } from '../../src/errors.js';
import { type OptionSet, parseOptions, pickOptions } from '../../src/options.js';
import type { Command, Invocation } from '../command.js';
import { keepVerbatim } from '../terminal/flags.js';
import { Failures } from './failures.js';
import { type Outcome, runTask, type Task } from './job.js';
import { Marks, otherSource } from './marks.js';
import { batchOptions } from './options.js';
import { type Job, planJobs } from './plan.js';

function extensionOf(
  { batchExtension = '' }: Command,
  input: string,
  options: Record<string, unknown>,
): string {
  if (typeof batchExtension === 'function') return batchExtension(input, options);
  return options.trackFormat ? `.${options.trackFormat}` : batchExtension;
}

export async function runBatch(
  name: string,
  command: Command,
  invocation: Invocation<OptionSet>,
): Promise<void> {
  const { inputs, options: given, tell, warn, progress } = invocation;
  const {
    outDir = '',
    jobs = availableParallelism(),
    skipExisting,
    overwrite,
    audioFormat,
  } = parseOptions(batchOptions, pickOptions(batchOptions, given));
  const options = Object.fromEntries(
    Object.entries(given).filter(([key]) => !(key in batchOptions)),
  );
  const words = Object.values(options).filter((value) => typeof value === 'string');
  if ([...inputs, ...words].includes('-')) {
    throw new SpecenvError('bad-option', '`outDir` works on files, not on standard input');
  }
  const count = inputs.length - Object.keys(command.inputs).length + 1;
  const others = inputs.slice(count);
  const planned = planJobs(inputs.slice(0, count), {
    outDir,
    extension(input) {
      const usual = extensionOf(command, input, options);
      if (!audioFormat || usual === '.wav') return audioFormat ? `.${audioFormat}` : usual;
      throw new SpecenvError(
        'bad-option',
        '`audioFormat` does not apply: the results are not sounds',
      );
    },
    warn,
    finds: command.batchFinds ?? 'sounds',
    shared: [...others, ...words],
  });
  keepVerbatim(planned.flatMap(({ input, output }) => [input, output]));
  const marks = new Marks(outDir);
  function isSkipped({ input, output }: Job): boolean {
    if (!skipExisting || !existsSync(output)) return false;
    const other = otherSource(marks.markFor(output), input);
    if (other) {
      const message = `${input} is skipped, though ${output} was made from another input, ${other}`;
      warn({ code: 'dropped', message });
    }
    return true;
  }
  // The longest go first, so that the threads end together.
  const tasks: Task[] = planned
    .filter((job) => !isSkipped(job))
    .sort((a, b) => b.bytes - a.bytes)
    .map(({ input, output }) => ({
      name,
      inputs: [input, ...others],
      output,
      options,
      overwrite,
      earlier: marks.markFor(output),
    }));

  let ended = 0;
  const failures = new Failures(tell);
  function done({ inputs: [input], output }: Task, outcome: Outcome | Error): void {
    const { warnings, failure, mark }: Outcome =
      outcome instanceof Error
        ? { warnings: [], failure: { message: outcome.message, exitCode: 1 } }
        : outcome;
    for (const { code, message } of warnings)
      warn({ code, message: message.includes(input) ? message : `${input}: ${message}` });
    if (failure) failures.add(input, output, failure);
    if (mark) marks.add(output, mark);
    progress(++ended / tasks.length);
  }
  const threads = Math.min(jobs, tasks.length);
  if (threads > 1)
    await runOnThreads(new URL('./worker.js', import.meta.url), threads, tasks, done);
  else for (const task of tasks) done(task, await runTask(task));

  await marks.tidy();
  failures.finish(tasks.length);
  const failed = failures.count;
  const skipped = planned.length - tasks.length;
  const summary = `${ended - failed} written to ${outDir}${skipped ? `, ${skipped} already there` : ''}`;
  if (failed)
    throw new SpecenvError(
      failures.misused && failed === tasks.length ? 'bad-option' : 'bad-file',
      `${failed} of ${planned.length} files failed; ${summary}`,
    );
  tell(summary);
}
