// What a command file declares. Flags, help and the reference page all come from it.
import type { RelayOffer } from '../src/dsp/streaming/relay.js';
import type { Warn } from '../src/errors.js';
import type { Given, OptionSet } from '../src/options.js';

export interface Context {
  /** Prints a warning on standard error. */
  warn: Warn;
  /** Prints a line on standard error. */
  tell(message: string): void;
  /** Draws the progress bar on a terminal, from 0 to 1. */
  progress(fraction: number): void;
}

export interface Invocation<Set extends OptionSet> extends Context {
  /** The positional arguments, in the order declared. */
  inputs: string[];
  /** The value of -o, or '' where it is optional and was left out. */
  output: string;
  /** The flags that were given, checked. Defaults are the library's to fill in. */
  options: Given<Set>;
  /** A second thread, for a command that `shares` its work. */
  offer?: RelayOffer;
  /** This is that thread, which writes nothing. */
  leads?: boolean;
}

export interface Command<Set extends OptionSet = OptionSet> {
  /** A paragraph for the top of the command's help. */
  description: string;
  /** Each positional argument, spelled `<name>`, `[name]` or `<name...>`, and what it is. */
  inputs: Record<string, string>;
  output?: { about: string; optional?: boolean };
  options: Set;
  /** Each a whole command line. */
  examples: string[];
  /** Further help, such as a table. */
  notes?: string;
  /** The first argument may be many files or a folder. Outputs are named for it, with this ending. */
  batchExtension?: string | ((input: string, options: Record<string, unknown>) => string);
  /** What to look for in a folder, where it is not sounds. */
  batchFinds?: 'tracks';
  /** It can split one file's work between two threads. */
  shares?: boolean;
  run(invocation: Invocation<Set>): Promise<void>;
}

export function defineCommand<Set extends OptionSet>(command: Command<Set>): Command<Set> {
  return command;
}
