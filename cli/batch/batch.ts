// Runs a command over many files. One that fails is reported, and the rest still finish.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { runOnThreads } from '../../node/pool.js';
import { SpecenvError } from '../../src/errors.js';
import { type OptionSet, parseOptions, pickOptions } from '../../src/options.js';
import type { Command, Invocation } from '../command.js';
import { type Outcome, runTask, type Task } from './job.js';
import { batchOptions } from './options.js';
import { planJobs } from './plan.js';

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
    extension: (input) => extensionOf(command, input, options),
    finds: command.batchFinds ?? 'sounds',
    shared: [...others, ...words],
  });
  // The longest go first, so that the threads end together.
  const tasks: Task[] = planned
    .filter(({ output }) => !(skipExisting && existsSync(output)))
    .sort((a, b) => b.bytes - a.bytes)
    .map(({ input, output }) => ({ name, inputs: [input, ...others], output, options }));

  let ended = 0;
  let failed = 0;
  function done({ inputs: [input] }: Task, outcome: Outcome | Error): void {
    const named = (message: string): string =>
      message.includes(input) ? message : `${input}: ${message}`;
    const { warnings, failure } =
      outcome instanceof Error ? { warnings: [], failure: outcome.message } : outcome;
    for (const warning of warnings) warn({ ...warning, message: named(warning.message) });
    if (failure !== undefined) {
      failed++;
      tell(`specenv: ${named(failure)}`);
    }
    progress(++ended / tasks.length);
  }
  const threads = Math.min(jobs, tasks.length);
  if (threads > 1)
    await runOnThreads(new URL('./worker.js', import.meta.url), threads, tasks, done);
  else for (const task of tasks) done(task, await runTask(task));

  const skipped = planned.length - tasks.length;
  const summary = `${ended - failed} written to ${outDir}${skipped ? `, ${skipped} already there` : ''}`;
  if (failed)
    throw new SpecenvError('bad-file', `${failed} of ${planned.length} files failed; ${summary}`);
  tell(summary);
}
