import type { Command } from './command.js';

/** A command's module runs only when it is asked for, so that start-up stays short. */
export async function loadCommand(name: string): Promise<Command> {
  return (await import(`./commands/${name}.ts`)).command;
}
