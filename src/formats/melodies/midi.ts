// The notes of a Standard MIDI File, in seconds. All tracks play together under one tempo map. The
// sustain pedal holds notes on, and channel 10, where General MIDI has drums, is left out.
import midiFile, { type MidiData, type MidiEvent } from 'midi-file';
import { midiToHz, type Note } from '../../control/notes.js';
import { SpecenvError, shown, type Warn } from '../../errors.js';
import { type Given, parseOptions, warningOptions } from '../../options.js';
import { concat, tagAt, viewOf } from '../audio/bytes.js';

const DRUM_CHANNEL = 9;
const SUSTAIN_PEDAL = 64;
const ALL_SOUND_OFF = 120;
const RESET_CONTROLLERS = 121;
const ALL_NOTES_OFF = 123;
/** 120 beats a minute, until a file says otherwise. */
const USUAL_BEAT_MICROSECONDS = 500_000;
/** A tenth of a semitone, at the usual range of two. */
const AUDIBLE_BEND = 400;
/** Windows wraps a MIDI file in a RIFF header of this length. */
const RMID_HEADER = 20;

function startOf(head: Uint8Array): number {
  return tagAt(head, 0) === 'RIFF' && tagAt(head, 8) === 'RMID' ? RMID_HEADER : 0;
}

export function isMidi(head: Uint8Array): boolean {
  return tagAt(head, startOf(head), 7) === 'MThd\0\0\0';
}

function refuse(reason: string): never {
  throw new SpecenvError('bad-file', `the MIDI file is ${reason}`);
}

/** The package neither skips other chunks, as the standard asks, nor notices a missing end. */
function decode(bytes: Uint8Array): MidiData {
  const view = viewOf(bytes);
  const chunks: Uint8Array[] = [];
  let at = startOf(bytes);
  const trackCount = bytes.length < at + 14 ? refuse('cut short') : view.getUint16(at + 10);
  while (chunks.length <= trackCount) {
    const end = at + 8 > bytes.length ? Infinity : at + 8 + view.getUint32(at + 4);
    if (end > bytes.length) refuse(`cut short, in track ${chunks.length} of ${trackCount}`);
    if (chunks.length === 0 || tagAt(bytes, at) === 'MTrk') chunks.push(bytes.subarray(at, end));
    at = end;
  }
  try {
    return midiFile.parseMidi(concat(chunks));
  } catch (fault) {
    return refuse(`damaged: ${fault}`);
  }
}

/** Every event with its time in seconds, in order. */
function* timeline({ header, tracks }: MidiData): Generator<[number, MidiEvent]> {
  const { format, ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  const ticksPerSecond = (framesPerSecond === 29 ? 30_000 / 1001 : framesPerSecond) * ticksPerFrame;
  if (!ticksPerBeat && !ticksPerSecond) refuse('damaged: it has no ticks in a beat');
  let tick = 0;
  const events = tracks.flatMap((track) => {
    // The tracks of format 2 are patterns, which follow one another.
    if (format !== 2) tick = 0;
    return track.map((event): [number, MidiEvent] => {
      tick += event.deltaTime;
      return [tick, event];
    });
  });
  let tempo = { tick: 0, time: 0, beatMicroseconds: USUAL_BEAT_MICROSECONDS };
  for (const [at, event] of events.sort((p, q) => p[0] - q[0])) {
    const time = ticksPerBeat
      ? tempo.time + ((at - tempo.tick) * tempo.beatMicroseconds) / (1e6 * ticksPerBeat)
      : at / ticksPerSecond;
    if (event.type === 'setTempo')
      tempo = { tick: at, time, beatMicroseconds: event.microsecondsPerBeat };
    yield [time, event];
  }
}

/** The notes that sound on one channel. Each lasts until it is ended. */
class Channel {
  private isPedalDown = false;
  private pressed: Note[] = [];
  private sustained: Note[] = [];

  press(note: Note): void {
    this.end(note.time, (held) => held.frequencyHz === note.frequencyHz);
    this.pressed.push(note);
  }

  /** Lets go of the oldest note on a key, or of every key. */
  release(time: number, frequencyHz?: number): void {
    const at = this.pressed.findIndex((note) => note.frequencyHz === frequencyHz);
    if (frequencyHz && at < 0) return;
    this.sustained.push(...(frequencyHz ? this.pressed.splice(at, 1) : this.pressed.splice(0)));
    if (!this.isPedalDown) this.end(time, () => true);
  }

  pedal(time: number, isDown: boolean): void {
    this.isPedalDown = isDown;
    if (!isDown) this.end(time, () => true);
  }

  silence(time: number): void {
    this.release(time);
    this.end(time, () => true);
  }

  private end(time: number, isChosen: (note: Note) => boolean): void {
    for (const note of this.sustained.filter(isChosen)) note.duration = time - note.time;
    this.sustained = this.sustained.filter((note) => !isChosen(note));
  }
}

function control(channel: Channel, time: number, controller: number, value: number): void {
  if (controller === SUSTAIN_PEDAL) channel.pedal(time, value >= 64);
  else if (controller === RESET_CONTROLLERS) channel.pedal(time, false);
  else if (controller === ALL_NOTES_OFF) channel.release(time);
  else if (controller === ALL_SOUND_OFF) channel.silence(time);
}

function notesIn(midi: MidiData, warn: Warn): Note[] {
  const channels = Array.from({ length: 16 }, () => new Channel());
  const notes: Note[] = [];
  let [drumHits, endTime, bends] = [0, 0, false];
  for (const [time, event] of timeline(midi)) {
    endTime = time;
    if (!('channel' in event)) continue;
    const channel = channels[event.channel];
    if (event.channel === DRUM_CHANNEL) drumHits += Number(event.type === 'noteOn');
    else if (event.type === 'noteOn') {
      const { noteNumber, velocity } = event;
      if (!(noteNumber < 128 && velocity < 128)) refuse(`damaged at ${time.toFixed(3)} s`);
      const note = {
        time,
        duration: 0,
        frequencyHz: midiToHz(noteNumber),
        velocity: velocity / 127,
      };
      channel.press(note);
      notes.push(note);
    } else if (event.type === 'noteOff') channel.release(time, midiToHz(event.noteNumber));
    else if (event.type === 'controller') control(channel, time, event.controllerType, event.value);
    else if (event.type === 'pitchBend') bends ||= Math.abs(event.value) > AUDIBLE_BEND;
  }
  for (const channel of channels) channel.silence(endTime);
  const sounding = notes.filter((note) => note.duration > 0);
  if (sounding.length === 0)
    refuse(drumHits ? 'all drums (channel 10), which have no pitch' : 'without notes');
  if (drumHits) warn({ code: 'dropped', message: `left out ${drumHits} drum hits on channel 10` });
  if (bends) warn({ code: 'dropped', message: 'pitch bends are left out; each note is steady' });
  return sounding;
}

/** The notes of a MIDI file in order of time, from all of its tracks but the drums. */
export function parseMidi(bytes: Uint8Array, options?: Given<typeof warningOptions>): Note[] {
  const { onWarning } = parseOptions(warningOptions, options);
  if (!(bytes instanceof Uint8Array))
    throw new SpecenvError('bad-file', `a MIDI file must be a Uint8Array, not ${shown(bytes)}`);
  if (!isMidi(bytes)) throw new SpecenvError('unsupported-format', 'not a MIDI file');
  return notesIn(decode(bytes), onWarning);
}
