import * as z from 'zod/mini';
import { openAudio } from '../../node/read-audio.js';
import { driveStream } from '../../src/dsp/driver.js';
import { SpecenvError } from '../../src/errors.js';
import { type Option, type OptionSet, parseOptions, pickOptions } from '../../src/options.js';
import {
  createEffect,
  designOf,
  EFFECTS,
  type EffectName,
} from '../../synthesis/effects/effects.js';
import { audioOutputOptions, checkAudioPath, saveAudio } from '../audio-output.js';
import { defineCommand } from '../command.js';
import { withProgress } from '../progress.js';

const NAMES = Object.keys(EFFECTS) as EffectName[];

function flagsOf(name: string): string[] {
  const declared = Object.entries(designOf(name).options);
  return declared.filter(([, { syntax }]) => syntax !== 'none').map(([flag]) => flag);
}

/** One flag for all the effects that have an option of this name. Each checks the value itself. */
function sharedFlag(flag: string): Option {
  const takers = NAMES.filter((name) => flagsOf(name).includes(flag));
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

const effectFlags: OptionSet = Object.fromEntries(
  NAMES.flatMap(flagsOf).map((flag) => [flag, sharedFlag(flag)]),
);

const listed = (flags: string[]): string => flags.map((flag) => `\`${flag}\``).join(' ');

export const command = defineCommand({
  description:
    'Applies a classic IIR effect, a reverb or an impulse response. The output is longer than the input by the tail.',
  inputs: { '<name>': NAMES.join(', '), '<input>': 'the sound, or - for standard input' },
  output: { about: 'the WAV file to write, or - for standard output' },
  options: { ...effectFlags, ...audioOutputOptions },
  notes: `Effects:\n${NAMES.map(
    (name) =>
      `  ${name.padEnd(12)}${designOf(name).about}\n${' '.repeat(14)}${listed(flagsOf(name))}`,
  ).join('\n')}`,
  examples: [
    'specenv effect reverb voice.wav --rt60 2 --mix 0.3 --channels 2 -o hall.wav',
    'specenv effect iir-comb voice.wav --delay-ms 250 --gain 0.4 -o echo.wav',
    'specenv effect flanger strings.wav --rate-hz 0.2 --depth-octaves 3 -o flanged.wav',
  ],
  async run(invocation) {
    const { inputs, options, output, progress, warn } = invocation;
    const [name, path] = inputs;
    const flags = flagsOf(name);
    for (const flag of Object.keys(options)) {
      if (flags.includes(flag) || !(flag in effectFlags)) continue;
      throw new SpecenvError('bad-option', `${name} has no \`${flag}\`; it takes ${listed(flags)}`);
    }
    const given = pickOptions(designOf(name).options, options as never);
    parseOptions(designOf(name).options, given);
    checkAudioPath(output);
    const input = await openAudio(path, { onWarning: warn });
    try {
      const processor = createEffect(name as EffectName, input, given);
      const result = driveStream(processor, withProgress(input, progress), { tail: true });
      await saveAudio(invocation, result, input, { keepsTiming: true });
    } finally {
      input.close();
    }
  },
});
