// The command line that makes a job's result, and the files that it reads.
import { isFile, type Job } from './job.js';

export type Part = 'first' | 'second' | 'notes' | 'melody' | 'shape';

export interface Command {
  line: string;
  output: string;
  /** The inputs that only the studio has so far. */
  toSave: { part: Part; name: string }[];
}

const NAMES: Partial<Record<Part, string>> = {
  notes: 'notes.mid',
  melody: 'pitch.csv',
  shape: 'curve.json',
};
const OUTPUTS = { cross: 'cross', voice: 'vocoded', morph: 'morph', filter: 'filtered' };

/** As one word for a POSIX shell. */
function quoted(word: string): string {
  return /^[\w.,/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flagsOf(options: Job['options']): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === true ? [flag] : [flag, String(value)];
  });
}

export function commandOf(job: Job): Command {
  const toSave: Command['toSave'] = [];
  // Two files of one name cannot share a folder, and a result must not replace its input.
  const taken = new Set<string>();
  const free = (name: string): string => {
    if (taken.has(name.toLowerCase())) return free(`new-${name}`);
    taken.add(name.toLowerCase());
    return name;
  };
  const input = (part: Part, ...flag: string[]): string[] => {
    const value = job[part];
    if (!value) return [];
    const file = isFile(value) ? value : undefined;
    const name = free(file?.name ?? NAMES[part] ?? part);
    if (name !== file?.name || file.made) toSave.push({ part, name });
    return [...flag, name.startsWith('-') ? `./${name}` : name];
  };
  const sounds = [...input('first'), ...input('second'), ...input('notes')];
  const others = [...input('melody', '--melody'), ...input('shape', '--with')];
  const output = free(`${OUTPUTS[job.mode]}.wav`);
  const name = job.mode === 'voice' ? 'vocode' : job.mode;
  const words = ['specenv', name, ...sounds, '-o', output, ...others, ...flagsOf(job.options)];
  return { line: words.map(quoted).join(' '), output, toSave };
}
