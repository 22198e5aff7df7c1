// A job's inputs as files. The result is rendered from these same files, as the command would read them.
import midiFile, { type MidiEvent } from 'midi-file';
import { hzToMidi, type Note } from '../../../src/control/notes.js';
import { formatTrack } from '../../../src/formats/tracks/format-track.js';
import type { Part } from '../model/command.js';
import { isFile, type Job } from '../model/job.js';

/** At MIDI's usual 120 beats a minute, a tick is then a millisecond. */
const TICKS_PER_BEAT = 500;

export function formatMidi(notes: readonly Note[]): Uint8Array<ArrayBuffer> {
  const tickOf = (seconds: number): number => Math.round(seconds * 2 * TICKS_PER_BEAT);
  const changes = notes.flatMap(({ time, duration, frequencyHz, velocity = 1 }) => {
    const noteNumber = Math.round(hzToMidi(frequencyHz));
    return [
      { tick: tickOf(time), noteNumber, velocity: Math.max(1, Math.round(127 * velocity)) },
      { tick: Math.max(tickOf(time) + 1, tickOf(time + duration)), noteNumber, velocity: 0 },
    ];
  });
  // A note ends before the next on its key begins.
  changes.sort((a, b) => a.tick - b.tick || Math.sign(a.velocity) - Math.sign(b.velocity));
  const events = changes.map(({ tick, ...note }, i): MidiEvent => {
    const deltaTime = tick - (changes[i - 1]?.tick ?? 0);
    return { type: note.velocity ? 'noteOn' : 'noteOff', channel: 0, deltaTime, ...note };
  });
  const track: MidiEvent[] = [...events, { type: 'endOfTrack', meta: true, deltaTime: 0 }];
  const header = { format: 0, numTracks: 1, ticksPerBeat: TICKS_PER_BEAT } as const;
  return Uint8Array.from(midiFile.writeMidi({ header, tracks: [track] }));
}

export function fileOf(job: Job, part: Part): Blob {
  const { notes, melody = [], shape, [part]: value } = job;
  if (value && isFile(value)) return value.blob;
  if (part === 'notes' && Array.isArray(notes)) return new Blob([formatMidi(notes)]);
  if (part === 'shape' && shape && !isFile(shape)) return new Blob([formatTrack(shape)]);
  const rows = melody.map(({ time, frequencyHz }) => `${time},${frequencyHz}\n`);
  return new Blob(['time,frequencyHz\n', rows.join('')]);
}

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}
