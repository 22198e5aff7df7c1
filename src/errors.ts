// Errors and warnings. A message names the option or file, the rule and the value. It writes an
// option as `frameSize`, in backticks, which the command line shows as --frame-size.

/** What went wrong, as a word that stays the same in every release. */
export type ErrorCode =
  | 'bad-option'
  | 'bad-audio'
  | 'bad-track'
  | 'bad-filter'
  | 'bad-file'
  | 'unsupported-format'
  | 'unstable'
  | 'limit'
  | 'io';

/** The error that every function throws for bad input. */
export class SpecenvError extends Error {
  override readonly name = 'SpecenvError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Something that did not stop the work but that the user should know. */
export interface Warning {
  code: 'clipping' | 'damaged-file' | 'assumed' | 'inexact' | 'dropped' | 'slow';
  message: string;
}

/** The type of every `onWarning`. */
export type Warn = (warning: Warning) => void;

export function warnOnConsole(warning: Warning): void {
  console.warn(`specenv: ${warning.message}`);
}

/** The same error with a file's name in front, if it is one of ours. */
export function inFile(name: string, error: unknown): unknown {
  if (!(error instanceof SpecenvError) || error.message.startsWith(name)) return error;
  return new SpecenvError(error.code, `${name}: ${error.message}`, { cause: error });
}

/** Names the objects that are often passed by mistake, with the way to put it right. */
function objectShown(value: object): string {
  if ('then' in value) return 'a promise (await it first)';
  if ('getChannelData' in value)
    return 'an AudioBuffer (convert it with fromAudioBuffer, of specenv/web)';
  if ('time' in value && 'value' in value) return `${shown(value.time)}:${shown(value.value)}`;
  return ArrayBuffer.isView(value) ? `a bare ${value.constructor.name}` : 'an object';
}

/** A value as a message shows it: short, and with strings quoted. */
export function shown(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value))
    return `[${value.slice(0, 6).map(shown).join(', ')}${value.length > 6 ? ', …' : ''}]`;
  if (typeof value === 'object' && value !== null) return objectShown(value);
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}
