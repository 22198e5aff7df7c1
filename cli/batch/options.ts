// The flags of a command that takes many files, and whether a command line asks for that.
import { statSync } from 'node:fs';
import { SpecenvError } from '../../src/errors.js';
import { choice, integer, type OptionSet, text, toggle } from '../../src/options.js';
import type { Command, Invocation } from '../command.js';

const group = 'Many files';

export const batchOptions = {
  outDir: text({
    about: 'in place of -o: the folder for the results of many files, or of a folder of them',
    group,
  }),
  audioFormat: choice(['wav', 'flac', 'aiff', 'ogg', 'opus', 'mp3', 'm4a'], {
    about: 'the extension of the sounds in `outDir`',
    otherwise: 'wav',
    group,
  }),
  jobs: integer({
    about:
      'how many files to work on at once; for one long file in cross or vocode, 2 uses two cores',
    min: 1,
    max: 256,
    otherwise: 'one for each core, or 1 for one file',
    group,
  }),
  skipExisting: { ...toggle('leave results that are already there, to resume a run'), group },
  overwrite: {
    ...toggle('also replace files in `outDir` that are not earlier results of the same inputs'),
    group,
  },
};

export function flagsOf(command: Command): OptionSet {
  return command.batchExtension ? { ...command.options, ...batchOptions } : command.options;
}

export function usageOf({ inputs, batchExtension }: Command): string {
  const usage = Object.keys(inputs).join(' ');
  return batchExtension ? usage.replace('>', '...>') : usage;
}

function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

/** Refuses a missing -o, and inputs beyond those declared, of which one may be meant as the result. */
export function checkOutputNamed(
  command: Command,
  { inputs, output }: Invocation<OptionSet>,
): void {
  const declared = Object.keys(command.inputs);
  const extra = declared.join().includes('...') ? 0 : inputs.length - declared.length;
  const many = command.batchExtension ? '; many inputs need `outDir`' : '';
  if (extra === 1 && !output) refuse(`name the result with -o, as in -o ${inputs.at(-1)}${many}`);
  if (extra > 0) refuse(`it takes ${declared.join(' ')}, not ${inputs.length} inputs${many}`);
  if (!output) refuse(`name the result with -o${many}`);
}

export function isSingle({ output, options }: Invocation<OptionSet>): boolean {
  if (options.outDir) return output ? refuse('give -o or `outDir`, not both') : false;
  const stray = Object.keys(batchOptions).find((name) => name !== 'jobs' && options[name]);
  if (stray) refuse(`\`${stray}\` goes with \`outDir\``);
  return true;
}

/**
 * Whether one file gets two threads. That must be asked for, since the second costs 30 MB and pays only
 * on minutes of sound. Each thread reads the inputs for itself, so none may be a pipe.
 */
export function isShared(command: Command, { inputs, options }: Invocation<OptionSet>): boolean {
  if (options.jobs && !command.shares) refuse('`jobs` goes with `outDir`');
  if ((options.jobs ?? 1) === 1) return false;
  const words = [...inputs, ...Object.values(options)].filter((word) => typeof word === 'string');
  try {
    const files = words.map((word) => statSync(word, { throwIfNoEntry: false }));
    const isPipe = (word: string): boolean => /^(-$|\/(dev|proc)\/)/.test(word);
    return !words.some(isPipe) && files.every((file) => !file || file.isFile());
  } catch {
    // The command reports a path that cannot be followed.
    return false;
  }
}
