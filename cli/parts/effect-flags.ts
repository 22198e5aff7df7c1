// The flags of all the effects as one set, for the commands that name an effect.
import { openAudio } from '../../node/read/read-audio.js';
import { type Audio, collectAudio } from '../../src/audio.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import { MAX_FIR_TAPS } from '../../src/limits.js';
import {
  type Given,
  type Option,
  type OptionSet,
  parseOptions,
  pickOptions,
} from '../../src/options.js';
import { designOf, EFFECTS, type EffectName } from '../../synthesis/effects/effects.js';
import type { Invocation } from '../command.js';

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
    accepts: (_value): _value is unknown => true,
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

/**
 * The options of one effect, checked, with the files that they name read. Another effect's flag is
 * refused. `sampleRate` is for a typed curve, which has none of its own.
 */
export async function readEffectOptions(
  name: string,
  { options, warn: onWarning }: Pick<Invocation<OptionSet>, 'options' | 'warn'>,
  sampleRate?: number,
): Promise<Given<OptionSet>> {
  const flags = flagsOf(name);
  for (const flag of Object.keys(options)) {
    if (flags.includes(flag) || !(flag in effectFlags)) continue;
    throw new SpecenvError('bad-option', `${name} has no \`${flag}\`; it takes ${listed(flags)}`);
  }
  const given = pickOptions(designOf(name).options, options);
  if (typeof given.impulse === 'string')
    given.impulse = await readResponse(given.impulse, onWarning);
  if (typeof given.with === 'string') {
    const { openTrack } = await import('../../node/read/read-track.js');
    given.with = await openTrack(given.with, { trackRate: sampleRate, onWarning });
  }
  parseOptions(designOf(name).options, given);
  return given;
}

/** Stops reading at the limit, so that a long recording named by mistake never fills the memory. */
async function readResponse(path: string, onWarning: Warn): Promise<Audio> {
  const file = await openAudio(path, { onWarning });
  async function* blocks(): AsyncGenerator<Float64Array[]> {
    let taps = 0;
    for await (const block of file.blocks) {
      taps += block[0].length;
      if (taps > MAX_FIR_TAPS) {
        throw new SpecenvError(
          'limit',
          `${file.name}: the impulse response is past the limit of ${MAX_FIR_TAPS} taps`,
        );
      }
      yield block;
    }
  }
  return collectAudio({ ...file, blocks: blocks() });
}
