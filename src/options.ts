// Each option is declared once, as a test of its value with notes. Its type, its validation, its flag,
// its help and its line in the reference all come from that declaration.

import { SpecenvError, shown, type Warn, warnOnConsole } from './errors.js';
import { type Accepts, isEither, isNumber, isOneOf, isText } from './predicates.js';

export interface OptionNotes {
  /** What it does, as a phrase with no full stop. */
  about: string;
  /** What it accepts, to follow "must be". */
  rule: string;
  /** How the command line reads it. `none` has no flag; `list` is numbers between commas. */
  syntax: 'number' | 'word' | 'number-or-word' | 'list' | 'switch' | 'none';
  unit?: string;
  default?: unknown;
  /** How the value is picked when there is no fixed default. */
  otherwise?: string;
  choices?: readonly string[];
  min?: number;
  max?: number;
  /** It also takes a contour, which the command line reads as TIME:VALUE,… or from a table. */
  moves?: boolean;
  /** The heading that `--help` lists it under. Those with none come first. */
  group?: string;
}

/** One declared option. `Value` includes `undefined` unless there is a fixed default. */
export interface Option<Value = unknown> extends OptionNotes {
  accepts: Accepts<Value>;
}

type ValueOf<Declared> = Declared extends Option<infer Value> ? Value : never;

export type OptionSet = Record<string, Option>;

/** What a caller passes: any of the options. */
export type Given<Set extends OptionSet> = {
  [Name in keyof Set]?: ValueOf<Set[Name]> | undefined;
};

/** What the code receives: all of the options, checked, with defaults filled in. */
export type Settings<Set extends OptionSet> = {
  [Name in keyof Set]: ValueOf<Set[Name]>;
};

type Declared<Value, Notes> = Option<
  Notes extends { default: unknown } ? Value : Value | undefined
>;

type CommonNotes = Pick<OptionNotes, 'about' | 'unit' | 'otherwise' | 'group'>;

interface NumberNotes extends CommonNotes {
  min: number;
  max: number;
  /** The two ends are themselves refused. */
  exclusive?: boolean;
  default?: number;
}

/** An option of any shape. The builders below cover the usual ones. */
export function option<Value, Notes extends OptionNotes>(
  accepts: Accepts<Value>,
  notes: Notes,
): Declared<Value, Notes> {
  return { ...notes, accepts } as Declared<Value, Notes>;
}

function ranged(noun: string, whole: boolean, notes: NumberNotes): Option {
  const { min, max, exclusive, unit } = notes;
  const inRange = (value: number): boolean =>
    exclusive ? value > min && value < max : value >= min && value <= max;
  const range = exclusive ? `above ${min} and below ${max}` : `from ${min} to ${max}`;
  const rule = `${noun} ${range}${unit ? ` ${unit}` : ''}`;
  return {
    ...notes,
    rule,
    syntax: 'number',
    accepts: (value): value is number =>
      isNumber(value) && inRange(value) && (!whole || Number.isInteger(value)),
  };
}

export function real<Notes extends NumberNotes>(notes: Notes): Declared<number, Notes> {
  return ranged('a number', false, notes) as Declared<number, Notes>;
}

export function integer<Notes extends NumberNotes>(notes: Notes): Declared<number, Notes> {
  return ranged('a whole number', true, notes) as Declared<number, Notes>;
}

export function choice<
  const Word extends string,
  Notes extends CommonNotes & { default?: NoInfer<Word> },
>(choices: readonly Word[], notes: Notes): Declared<Word, Notes> {
  const rule = `one of ${choices.join(', ')}`;
  const accepts: Accepts<unknown> = isOneOf(choices);
  return { ...notes, choices, rule, syntax: 'word', accepts } as Declared<Word, Notes>;
}

/** A switch that is off unless it is given. */
export function toggle(about: string): Option<boolean> {
  return {
    about,
    rule: 'true or false',
    syntax: 'switch',
    default: false,
    accepts: isOneOf([true, false]),
  };
}

/** A file name or other free text. */
export function text(notes: CommonNotes): Option<string | undefined> {
  return {
    ...notes,
    rule: 'some text',
    syntax: 'word',
    accepts: (value): value is string => isText(value) && value !== '',
  };
}

/** For whatever may have something to warn of. */
export const warningOptions: { onWarning: Option<Warn> } = {
  onWarning: {
    about: 'receives each warning, as { code, message }',
    rule: 'a function',
    syntax: 'none',
    default: warnOnConsole,
    otherwise: 'console.warn',
    accepts: (value): value is Warn => typeof value === 'function',
  },
};

/** Checks what a caller gave, refusing unknown names, and fills in the defaults. */
export function parseOptions<Set extends OptionSet>(
  set: Set,
  given: Given<Set> = {},
): Settings<Set> {
  if (typeof given !== 'object' || given === null || 'then' in given) {
    throw new SpecenvError('bad-option', `the options must be an object, not ${shown(given)}`);
  }
  for (const name of Object.keys(given)) {
    if (Object.hasOwn(set, name)) continue;
    const known = Object.keys(set).join(', ');
    throw new SpecenvError('bad-option', `there is no option ${shown(name)}; there are ${known}`);
  }
  const settings: Record<string, unknown> = {};
  for (const [name, declared] of Object.entries(set)) {
    const value = given[name];
    if (value !== undefined && !declared.accepts(value)) {
      throw new SpecenvError(
        'bad-option',
        `\`${name}\` must be ${declared.rule}, not ${shown(value)}`,
      );
    }
    settings[name] = value ?? declared.default;
  }
  return settings as Settings<Set>;
}

/**
 * Checks changes to a running processor, whose numeric controls are reals with closed ranges.
 * Numbers in range pass without `parseOptions`, which would make garbage on an audio thread.
 */
export function checkControls<Set extends OptionSet>(set: Set, given: Given<Set>): void {
  let plain = typeof given === 'object' && given !== null;
  for (const name in given) {
    const value: unknown = given[name];
    const declared: Option | undefined = set[name];
    plain &&=
      typeof value === 'number' &&
      value >= (declared?.min ?? Infinity) &&
      value <= (declared?.max ?? -Infinity);
  }
  if (!plain) parseOptions(set, given);
}

/** Those of the values that belong to one set, to hand on to the function that takes that set. */
export function pickOptions<Set extends OptionSet>(
  set: Set,
  values: NoInfer<Given<Set>>,
): Given<Set> {
  return Object.fromEntries(Object.keys(set).map((name) => [name, values[name]])) as Given<Set>;
}

/** One of a table's entries by name, or the caller's own: an object with the function `member`. */
export function namedOrOwn<Name extends string, Own>(
  table: Record<Name, Own>,
  member: keyof Own & string,
  notes: CommonNotes,
): Option<Name | Own | undefined> {
  const named = choice(Object.keys(table) as Name[], notes);
  const own = (value: unknown): value is Own => typeof Object(value)[member] === 'function';
  return { ...named, accepts: isEither(named.accepts, own) } as Option<Name | Own | undefined>;
}
