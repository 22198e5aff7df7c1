// Turns option declarations into flags, and the words of a command line back into values.
import { existsSync } from 'node:fs';
import type { Contour } from '../../src/control/contour.js';
import type { OptionNotes } from '../../src/options.js';
import { isListOf, isNumber } from '../../src/predicates.js';

export function flagName(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

const verbatim = new Set<string>();

/** Marks a user's own words, such as file names, whose backticks are not around an option. */
export function keepVerbatim(words: readonly unknown[]): void {
  for (const word of words) {
    if (typeof word !== 'string') continue;
    for (const part of word.split(/[/\\=]/)) if (part.includes('`')) verbatim.add(part);
  }
}

/** A library message, with its `optionNames` spelled as flags. */
export function withFlagNames(message: string): string {
  return message.replace(/`([a-z][A-Za-z0-9]*)`/g, (match, name: string, at: number) => {
    const isTheirs = (word: string): boolean =>
      word.includes(match) &&
      message.slice(Math.max(0, at - word.length), at + word.length).includes(word);
    return [...verbatim].some(isTheirs) ? match : flagName(name);
  });
}

export function flagUsage(name: string, { syntax, choices }: OptionNotes): string {
  if (syntax === 'switch') return flagName(name);
  const list = choices ? 'name,name' : 'n,n';
  const value = { number: 'n', list, word: choices ? 'name' : 'text' }[syntax as string];
  return `${flagName(name)} <${value ?? 'value'}>`;
}

export function flagHelp(notes: OptionNotes): string {
  const plain = notes.syntax === 'switch' || notes.rule === 'some text';
  const fallback = notes.otherwise ?? (notes.syntax === 'switch' ? undefined : notes.default);
  const rule = plain
    ? ''
    : `; ${notes.rule.replace(/a contour of.*?of time/, 'a contour: TIME:VALUE,… or a table')}`;
  return withFlagNames(
    `${notes.about}${rule}${fallback === undefined ? '' : ` (default: ${fallback})`}`,
  );
}

/** Anything but a plain decimal stays text, for the option's own rule to refuse. */
function numberOrText(word: string): number | string {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word.trim()) ? Number(word) : word;
}

/** TIME:VALUE,TIME:VALUE…, or nothing if the word has another form. */
function typedContour(word: string): Contour | undefined {
  const pairs = word.split(',').map((pair) => pair.split(':').map(numberOrText));
  const isPair = isListOf(isNumber, 2, 2);
  return pairs.every(isPair) ? pairs.map(([time, value]) => ({ time, value })) : undefined;
}

export function readFlag({ syntax, moves }: OptionNotes, word: string | boolean): unknown {
  if (typeof word === 'boolean' || syntax === 'word') return word;
  const contour = moves && typedContour(word);
  return contour || (syntax === 'list' ? word.split(',').map(numberOrText) : numberOrText(word));
}

/** Whether a word that was given for a control names a table, and is no value at all. */
export function namesTable({ moves }: OptionNotes, value: unknown, word: string): boolean {
  const unread = [value].flat().some((part) => typeof part === 'string');
  return Boolean(moves) && unread && (existsSync(word) || /[/\\]|\.[a-z]+$|^-$/i.test(word));
}
