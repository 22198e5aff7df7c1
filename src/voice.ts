// A voice as a value, in the shape of the voice file. Each part has its own times, so that any one
// can be replaced or edited alone.
import type { PitchPoint } from './control/pitch.js';
import { checkTrack, type TrackSummary } from './envelope/check.js';
import {
  collectTrack,
  type Frame,
  type Track,
  type TrackHeader,
  type TrackSource,
  valuesOf,
} from './envelope/track.js';
import { SpecenvError, shown } from './errors.js';
import { checkSampleRate } from './limits.js';

/** The step between a voice's frames, as it is analysed and as it is sounded. */
export const FRAME_SECONDS = 0.005;
/** In cycles a sample. A higher pitch would have no partial that band-limited pulses can carry. */
export const HIGHEST_PITCH = 0.4;
/** Just under the lowest MIDI note. */
export const LOWEST_PITCH_HZ = 8;

/** A voice's pitch, envelope and breath, from which it can be sounded again. */
export interface Voice {
  sampleRate: number;
  /** In samples. */
  length: number;
  pitch: PitchPoint[];
  /** A track of any kind. */
  envelope: Track;
  /** A curve track of the noise's share of the amplitude, from 0 to 1. */
  aperiodicity?: Track;
}

/** A voice of any length, whose parts can be walked at once, and more than once. Every `Voice` is one. */
export interface VoiceSource {
  sampleRate: number;
  /** In samples. */
  length: number;
  pitch: Iterable<PitchPoint>;
  envelope: TrackSource;
  aperiodicity?: TrackSource | undefined;
}

/** The next stretch of each part of a voice. */
export interface VoiceBatch {
  /** The samples read so far. The last batch has the voice's length. */
  length: number;
  pitch: PitchPoint[];
  envelope: Frame[];
  aperiodicity: Frame[];
}

/** A voice of any length that arrives once, in batches, as its sound is read. */
export interface VoiceStream {
  sampleRate: number;
  envelope: TrackHeader;
  aperiodicity: TrackHeader;
  batches: AsyncIterable<VoiceBatch>;
}

/** What one walk over a voice finds out. */
export interface VoiceSummary {
  pitchCount: number;
  envelope: TrackSummary;
  aperiodicity: TrackSummary | undefined;
}

function refuse(message: string): never {
  throw new SpecenvError('bad-track', message);
}

/** Tells a voice from a track or a filter, without checking it. */
export function isVoice(value: unknown): value is VoiceSource {
  return typeof value === 'object' && value !== null && 'envelope' in value && 'pitch' in value;
}

function checkPitch(pitch: Iterable<PitchPoint>): number {
  if (typeof pitch?.[Symbol.iterator] !== 'function') {
    refuse(`a voice's pitch must be a list of { time, frequencyHz }, not ${shown(pitch)}`);
  }
  let count = 0;
  let before = -Infinity;
  for (const point of pitch) {
    const { time, frequencyHz } = point ?? {};
    if (!Number.isFinite(time)) {
      refuse(`pitch point ${count}: its time must be a number, not ${shown(time)}`);
    }
    if (time < before) refuse(`pitch point ${count}: time ${time} follows ${before}`);
    if (!Number.isFinite(frequencyHz) || frequencyHz < 0) {
      refuse(
        `pitch point ${count}: its frequencyHz must be a number, with 0 for unvoiced, not ${shown(frequencyHz)}`,
      );
    }
    before = time;
    count++;
  }
  if (count === 0) refuse("a voice's pitch needs at least one point; 0 Hz is unvoiced");
  return count;
}

function checkPart(name: string, track: TrackSource): TrackSummary {
  try {
    return checkTrack(track);
  } catch (error) {
    if (!(error instanceof SpecenvError)) throw error;
    throw new SpecenvError(error.code, `the voice's ${name}: ${error.message}`);
  }
}

function checkAperiodicity(track: TrackSource): TrackSummary {
  const summary = checkPart('aperiodicity', track);
  if (track.kind !== 'curve') refuse(`a voice's aperiodicity must be a curve, not ${track.kind}`);
  for (const frame of track.frames) {
    // A file of 32-bit numbers may round 1 up.
    const share = valuesOf(frame).find((value) => value > 1 + 1e-6);
    if (share === undefined) continue;
    refuse(`a voice's aperiodicity is a share from 0 to 1, but is ${share} at ${frame.time} s`);
  }
  return summary;
}

/** Checks a voice at the public boundary. */
export function checkVoice(voice: VoiceSource): VoiceSummary {
  if (!isVoice(voice)) {
    refuse(`a voice is { sampleRate, length, pitch, envelope }, not ${shown(voice)}`);
  }
  checkSampleRate(voice.sampleRate);
  if (!Number.isSafeInteger(voice.length) || voice.length < 0) {
    refuse(`a voice's length must be a whole number of samples, not ${shown(voice.length)}`);
  }
  return {
    pitchCount: checkPitch(voice.pitch),
    envelope: checkPart('envelope', voice.envelope),
    aperiodicity: voice.aperiodicity ? checkAperiodicity(voice.aperiodicity) : undefined,
  };
}

/** Gathers a source's parts into a voice in memory. */
export function collectVoice(source: VoiceSource): Voice {
  const { sampleRate, length, pitch, envelope, aperiodicity } = source;
  return {
    sampleRate,
    length,
    pitch: Array.from(pitch),
    envelope: collectTrack(envelope),
    ...(aperiodicity && { aperiodicity: collectTrack(aperiodicity) }),
  };
}
