// What is said of a file that cannot be read, or not all of it.
import { SpecenvError, type Warn } from '../../errors.js';

function forShell(name: string): string {
  if (name === 'standard input') return '-';
  // ffmpeg would take these for an option or a protocol.
  const path = /^(-|[^/\\]{2,}:)/.test(name) ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** `what` completes "it is …". */
export function unsupported(name: string, what: string): SpecenvError {
  return new SpecenvError(
    'unsupported-format',
    `${name} is ${what}, which specenv does not read\nConvert it first: ffmpeg -i ${forShell(name)} -c:a pcm_f32le converted.wav`,
  );
}

/** Bare samples are the usual case, and ffmpeg too must be told what they are. */
export function unknownFormat(name: string): SpecenvError {
  return new SpecenvError(
    'unsupported-format',
    `${name} is in an unknown format, which specenv does not read\nIf it is bare samples, give their own coding, rate and channels to: ffmpeg -f s16le -ar 44100 -ac 1 -i ${forShell(name)} -c:a pcm_f32le converted.wav`,
  );
}

/** Whether an error is one of the two above. */
export function advisesFfmpeg({ code, message }: SpecenvError): boolean {
  return code === 'unsupported-format' && message.endsWith(' converted.wav');
}

export function damaged(name: string, why: string): SpecenvError {
  return new SpecenvError('bad-file', `${name} is damaged: ${why}`);
}

export function seconds(length: number, sampleRate: number): string {
  return `${(length / sampleRate).toFixed(3)} s`;
}

export function warnCutShort(warn: Warn, name: string, found: string, promised?: string): void {
  const share = promised ? `${found} of the ${promised} that its header gives` : found;
  warn({ code: 'damaged-file', message: `${name} is cut short: it holds ${share}` });
}
