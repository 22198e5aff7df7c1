// The whole command line, which start.ts loads for the main thread and for each worker.
import { CommanderError, Command as Program } from 'commander';
import { SUMMARIES } from './catalogue.js';
import { describeFailure } from './terminal/failure.js';
import { keepVerbatim } from './terminal/flags.js';
import { Terminal } from './terminal/terminal.js';

declare const SPECENV_VERSION: string;

const EXAMPLES = `
Examples:
  specenv demo -o demo
  specenv cross voice.wav strings.wav -o talking.wav
  specenv cross --help`;

const terminal = new Terminal();

/** Ends the process with a plain message. */
export function fail(error: unknown): never {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const { message, exitCode } = describeFailure(error);
  if (message) terminal.tell(`specenv: ${message}`);
  process.exit(exitCode);
}

export async function main(words: string[]): Promise<void> {
  keepVerbatim(words);
  const program = new Program('specenv')
    .description('Spectral-envelope analysis and resynthesis.')
    .version(SPECENV_VERSION)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'specenv:')) })
    .exitOverride();
  const asked = words[0] === 'help' ? words[1] : words[0];
  for (const [name, summary] of Object.entries(SUMMARIES)) {
    const parser = program.command(name).summary(summary);
    if (name === asked) await (await import('./terminal/declare.js')).declare(parser, terminal);
  }
  await program.parseAsync(words, { from: 'user' });
  terminal.clear();
}

/** On a worker thread: leads one file's work, or answers the tasks of a run over many. */
export async function serve(): Promise<void> {
  const { parentPort, workerData } = await import('node:worker_threads');
  if (workerData)
    return parentPort?.postMessage(await (await import('./batch/two-threads.js')).lead(workerData));
  const { serveTasks } = await import('../node/pool.js');
  serveTasks((await import('./batch/job.js')).runTask);
}
