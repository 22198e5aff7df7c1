// What is said of a file that cannot be read, or not all of it.
import { SpecenvError, type Warn } from '../../errors.js';

function forShell(name: string): string {
  if (name === 'standard input') return '-';
  return /^[\w./][\w./-]*$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
}

/** `what` completes "it is …". */
export function unsupported(name: string, what: string): SpecenvError {
  return new SpecenvError(
    'unsupported-format',
    `${name} is ${what}, which specenv does not read\nConvert it first: ffmpeg -i ${forShell(name)} -c:a pcm_f32le converted.wav`,
  );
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
