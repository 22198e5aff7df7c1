// What the settings ask for, with all else left out. The result, the live nodes and the command line
// are each made from this alone.
import type { EstimatorOptions } from '../../../analysis/frames/frame-analyzer.js';
import { midiToHz, type Note } from '../../../src/control/notes.js';
import type { PitchPoint } from '../../../src/control/pitch.js';
import { drawEnvelope } from '../../../src/envelope/draw.js';
import type { Track } from '../../../src/envelope/track.js';
import { CONTROLS, needsPitch } from './controls.js';
import { melodyOf } from './drawn-pitch.js';
import { type KeptFile, type Mode, type Settings, type SoundFile, takesTwo } from './settings.js';

export interface Job {
  mode: Mode;
  first: SoundFile;
  second?: SoundFile;
  /** In place of a second sound: a MIDI file, or what would be written to one. */
  notes?: KeptFile | Note[];
  melody?: PitchPoint[];
  shape?: KeptFile | Track;
  options: Record<string, number | number[] | string | boolean>;
}

export function isFile(part: object): part is KeptFile {
  return 'blob' in part;
}

function optionsOf({ mode, choices }: Settings): Job['options'] {
  const own = choices[mode];
  const options: Job['options'] = {};
  // With no pitch at all, the vocoder would take another excitation than at the next step.
  if (mode === 'voice' && !own.excitation) options.pitch = 0;
  for (const { name, idle } of CONTROLS[mode]) {
    const value = own[name];
    if (value !== undefined && !idle?.(own)) options[name] = value;
  }
  if (!options.sweep) return options;
  const { sweep: _, amount = 0.5, ...rest } = options;
  return { amount: [0, Number(amount)], ...rest };
}

export function notesOf({ carrier, chord, notes, first }: Settings): Note[] {
  if (carrier !== 'chord') return carrier === 'notes' ? notes : [];
  const duration = Math.ceil(first.seconds);
  return chord.map((key) => ({ time: 0, duration, frequencyHz: midiToHz(key) }));
}

export function jobOf(settings: Settings): Job {
  const { mode, first, second, carrier, midi, track, curve, drawn, choices } = settings;
  const job: Job = { mode, first, options: optionsOf(settings) };
  const notes = mode === 'cross' ? notesOf(settings) : [];
  if (notes.length > 0) job.notes = (carrier === 'notes' && midi) || notes;
  else if (takesTwo(mode)) job.second = second;
  if (mode === 'filter') job.shape = track ?? drawEnvelope({ points: curve }, first.sampleRate);
  const melody = mode === 'voice' && !needsPitch(choices.voice) ? melodyOf(drawn) : [];
  if (melody.length > 0) job.melody = melody;
  return job;
}

/** How the envelopes that are shown and saved are estimated: as the job's own, if it names a way. */
export function estimatorOf({ options: { method = 'lpc', order, lambda } }: Job): EstimatorOptions {
  const warps = ['lpc', 'burg', 'cepstrum'].includes(String(method));
  return { method, order, lambda: lambda ?? (warps ? 'bark' : undefined) } as EstimatorOptions;
}
