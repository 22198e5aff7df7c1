// The flags of a command that takes many files, and whether a command line asks for that.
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
    about: 'how many files to work on at once',
    min: 1,
    max: 256,
    otherwise: 'one for each core',
    group,
  }),
  skipExisting: { ...toggle('leave results that are already there, to resume a run'), group },
  overwrite: { ...toggle('also replace files in `outDir` that are not earlier results'), group },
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

export function isSingle(
  command: Command,
  { inputs, output, options }: Invocation<OptionSet>,
): boolean {
  if (options.outDir) return output ? refuse('give -o or `outDir`, not both') : false;
  const extra = inputs.length - Object.keys(command.inputs).length;
  if (extra === 1 && !output)
    refuse(`name the result with -o, as in -o ${inputs.at(-1)}; many inputs need \`outDir\``);
  if (extra > 0) refuse('many inputs need `outDir` in place of -o');
  if (!output) refuse('name the result with -o, or a folder for results with `outDir`');
  const stray = Object.keys(batchOptions).find((name) => options[name]);
  if (stray) refuse(`\`${stray}\` goes with \`outDir\``);
  return true;
}
