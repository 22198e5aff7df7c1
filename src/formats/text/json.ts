// JSON, with its faults told by line.
import { SpecenvError } from '../../errors.js';

export function isJson(text: string): boolean {
  return /^\s*(?:\{|\[\s*[[{"\d\]-])/.test(text);
}

function describeFault(text: string, message: string): string {
  const lineAt = (at: number): string => `line ${text.slice(0, at).split('\n').length}: `;
  // Python writes these unless it is told not to.
  const word = /(?<=[:,[]\s{0,99})-?(?:NaN|Infinity)(?=\s*[,\]}])/.exec(text);
  if (word) return `${lineAt(word.index)}${word[0]} is not a finite number, nor valid JSON`;
  const position = /position (\d+)/.exec(message)?.[1];
  const place = position ? lineAt(Number(position) + text.search(/\S/)) : '';
  const reason = message.replace(/( in JSON)? at position.*| is not valid JSON$/s, '');
  return `${place}not valid JSON: ${reason.replace(/\s+/g, ' ')}`;
}

export function parseJson(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text.trim());
  } catch (cause) {
    const { message } = cause as Error;
    throw new SpecenvError('bad-file', describeFault(text, message), { cause });
  }
}
