// What the studio is set to make, as plain data, and the command line that makes the same.
import type { Audio } from '../../src/audio.js';
import type { Track } from '../../src/envelope/track.js';
import type { SampleFormat } from '../../src/formats/audio/audio-file.js';
import type { CrossOptions } from '../../workflows/cross/options.js';

export const SOURCES = ['modulator', 'carrier'] as const;
export const ROLES = [...SOURCES, 'result'] as const;
export type Source = (typeof SOURCES)[number];
export type Role = (typeof ROLES)[number];

/** These need a new node. The sliders are its AudioParams. */
export const STRUCTURE = ['method', 'order', 'lambda', 'engine'] as const;
export const SLIDERS = ['formant', 'depth', 'flatten', 'mix'] as const;
export type Choices = Pick<CrossOptions, (typeof STRUCTURE)[number] | (typeof SLIDERS)[number]>;

export type Job =
  { mode: 'cross'; options: Choices } | { mode: 'draw'; source: Source; curve: Track };

/** A sound as the page holds it. */
export interface Sound extends Audio<Float32Array> {
  name: string;
  peak: number;
  /** Its spectrogram, on a Bark axis. */
  picture: ImageData;
  /** The time of its loudest moment. */
  loudest: number;
  warnings: string[];
}

export interface Decoded extends Audio {
  format?: SampleFormat | undefined;
}

export function durationOf({ channels, sampleRate }: Audio): number {
  return channels[0].length / sampleRate;
}

/** The sound whose length, rate and format the result has. */
export function leaderOf(job: Job): Source {
  return job.mode === 'cross' ? 'modulator' : job.source;
}

export function fileNames({ mode }: Job): { sound: string; envelope: string } {
  return mode === 'cross'
    ? { sound: 'cross.wav', envelope: 'envelope.json' }
    : { sound: 'filtered.wav', envelope: 'curve.json' };
}

/** A file's name as one word for a POSIX shell, and never a flag. */
function quoted(name: string): string {
  const path = name.startsWith('-') ? `./${name}` : name;
  return /^[\w./+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

export function commandLine(job: Job, names: Record<Source, string>): string {
  const { sound, envelope } = fileNames(job);
  // A result that was downloaded may come back as an input, and must not be written over.
  const output = Object.values(names).includes(sound) ? `new-${sound}` : sound;
  if (job.mode === 'draw') {
    return `specenv filter ${quoted(names[job.source])} --with ${envelope} -o ${output}`;
  }
  const flags = [...STRUCTURE, ...SLIDERS].flatMap((name) =>
    job.options[name] === undefined ? [] : ` --${name} ${job.options[name]}`,
  );
  const inputs = SOURCES.map((source) => quoted(names[source])).join(' ');
  return `specenv cross ${inputs} -o ${output}${flags.join('')}`;
}
