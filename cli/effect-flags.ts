// The flags of all the effects as one set, for the commands that name an effect.
import * as z from 'zod/mini';
import { SpecenvError } from '../src/errors.js';
import {
  type Given,
  type Option,
  type OptionSet,
  parseOptions,
  pickOptions,
} from '../src/options.js';
import { designOf, EFFECTS, type EffectName } from '../synthesis/effects/effects.js';
import type { Invocation } from './command.js';

export const EFFECT_NAMES = Object.keys(EFFECTS) as EffectName[];

function flagsOf(name: string): string[] {
  const declared = Object.entries(designOf(name).options);
  return declared.filter(([, { syntax }]) => syntax !== 'none').map(([flag]) => flag);
}

/** One flag for all the effects that have an option of this name. Each checks the value itself. */
function sharedFlag(flag: string): Option {
  const takers = EFFECT_NAMES.filter((name) => flagsOf(name).includes(flag));
  const declared = takers.map((name) => designOf(name).options[flag]);
  const [first] = declared;
  const summary = (field: 'about' | 'rule' | 'default'): string => {
    const values = [...new Set(declared.map((option) => option[field]))];
    const users = (value: unknown): string =>
      takers.filter((_, i) => declared[i][field] === value).join(', ');
    return values
      .map((value) => (values[1] === undefined ? value : `${value} for ${users(value)}`))
      .join('; ');
  };
  const otherwise =
    first.otherwise ?? (typeof first.default === 'number' ? summary('default') : undefined);
  return {
    ...first,
    about: summary('about'),
    rule: summary('rule'),
    otherwise,
    schema: z.unknown(),
  };
}

export const effectFlags: OptionSet = Object.fromEntries(
  EFFECT_NAMES.flatMap(flagsOf).map((flag) => [flag, sharedFlag(flag)]),
);

const listed = (flags: string[]): string => flags.map((flag) => `\`${flag}\``).join(' ');

/** Each effect with its flags, for the help. */
export function effectTable(): string {
  const row = (name: string): string =>
    `  ${name.padEnd(12)}${designOf(name).about}\n${' '.repeat(14)}${listed(flagsOf(name))}`;
  return `Effects:\n${EFFECT_NAMES.map(row).join('\n')}`;
}

/** The options of one effect, checked. Another effect's flag is refused. */
export async function readEffectOptions(
  name: string,
  { options }: Pick<Invocation<OptionSet>, 'options' | 'warn'>,
): Promise<Given<OptionSet>> {
  const flags = flagsOf(name);
  for (const flag of Object.keys(options)) {
    if (flags.includes(flag) || !(flag in effectFlags)) continue;
    throw new SpecenvError('bad-option', `${name} has no \`${flag}\`; it takes ${listed(flags)}`);
  }
  const given = pickOptions(designOf(name).options, options);
  parseOptions(designOf(name).options, given);
  return given;
}
