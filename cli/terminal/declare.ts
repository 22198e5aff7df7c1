// Teaches the argument parser one command.
import type { Command as Program } from 'commander';
import { SpecenvError } from '../../src/errors.js';
import { parseOptions } from '../../src/options.js';
import { checkOutputNamed, flagsOf, isShared, isSingle, usageOf } from '../batch/options.js';
import type { Context } from '../command.js';
import { loadCommand } from '../load-command.js';
import { flagHelp, flagUsage, namesTable, readFlag, withFlagNames } from './flags.js';

/** The parser takes whatever follows a flag as its value, even if that was meant as the next flag. */
function checkNotAFlag(flag: string | undefined, value: string | undefined): void {
  if (!value || !/^(--[a-z][a-z0-9-]*(=|$)|-[a-z]$)/.test(value)) return;
  const fault = `${flag} has no value before ${value}; for a file of that name, write ./${value}`;
  throw new SpecenvError('bad-option', fault);
}

export async function declare(parser: Program, context: Context): Promise<void> {
  const command = await loadCommand(parser.name());
  parser.description(withFlagNames(command.description));
  for (const [usage, about] of Object.entries(command.inputs)) parser.argument(usage, about);
  if (command.output) parser.option('-o, --output <path>', command.output.about);
  const declared = flagsOf(command);
  const needsOutput = command.output && !command.output.optional;
  if (needsOutput) parser.allowExcessArguments();
  if (command.batchExtension) parser.allowExcessArguments().usage(`[options] ${usageOf(command)}`);
  const flags = Object.entries(declared)
    .filter(([, notes]) => notes.syntax !== 'none')
    .map(([name, notes]) => ({
      name,
      notes,
      flag: parser
        .createOption(flagUsage(name, notes), flagHelp(notes))
        .helpGroup(`${notes.group ?? 'Options'}:`),
    }))
    .sort((a, b) => Number(!!a.notes.group) - Number(!!b.notes.group));
  for (const { flag } of flags) parser.addOption(flag);
  if (command.notes) parser.addHelpText('after', `\n${withFlagNames(command.notes)}`);
  parser.addHelpText(
    'after',
    `\nExamples:\n${command.examples.map((line) => `  ${line}`).join('\n')}`,
  );

  parser.action(async () => {
    const words = parser.opts();
    const options: Record<string, unknown> = {};
    for (const { name, notes, flag } of flags) {
      const key = flag.attributeName();
      if (parser.getOptionValueSource(key) !== 'cli') continue;
      if (notes.syntax === 'word') checkNotAFlag(flag.long, words[key]);
      options[name] = flag.negate || readFlag(notes, words[key]);
      if (!namesTable(notes, options[name], words[key])) continue;
      const { readContour } = await import('../../node/read/read-melody.js');
      options[name] = await readContour(words[key], { onWarning: context.warn });
    }
    checkNotAFlag('-o', words.output);
    parseOptions(declared, options);
    const invocation = { ...context, inputs: parser.args, output: words.output ?? '', options };
    if (command.batchExtension && !isSingle(invocation))
      return (await import('../batch/batch.js')).runBatch(parser.name(), command, invocation);
    if (needsOutput) checkOutputNamed(command, invocation);
    const shared = isShared(command, invocation);
    delete options.jobs;
    if (!shared) return command.run(invocation);
    await (await import('../batch/two-threads.js')).follow(parser.name(), command, invocation);
  });
}
