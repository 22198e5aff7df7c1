// A plain track of envelopes as a voice. It has no pitch of its own, so it is voiced wherever the
// options give it one, and whispers in a melody's rests.
import { hasNotes, type Melody } from '../../src/control/melody.js';
import type { PitchPoint } from '../../src/control/pitch.js';
import { checkTrack } from '../../src/envelope/check.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import type { VoiceSource } from '../../src/voice.js';
import { type SynthesizeVoiceOptions, synthesisSettings } from './options.js';

/** Voiced while any note sounds. The melody itself then sets the pitch. */
function pointsOf(melody: Melody): PitchPoint[] {
  if (!hasNotes(melody)) return [...melody];
  const notes = melody.filter((note) => note.frequencyHz > 0).sort((a, b) => a.time - b.time);
  const points = [{ time: notes[0].time, frequencyHz: 0 }];
  for (const { time, duration, frequencyHz } of notes) {
    const rest = points[points.length - 1];
    if (points.length > 1 && time <= rest.time) rest.time = Math.max(rest.time, time + duration);
    else points.push({ time, frequencyHz }, { time: time + duration, frequencyHz: 0 });
  }
  return points;
}

/** It lasts to the track's last frame. A track of one frame is held for as long as the melody. */
export function voiceOfTrack(track: TrackSource, options: SynthesizeVoiceOptions): VoiceSource {
  const { frameCount, endTime } = checkTrack(track);
  const { sampleRate } = track;
  const { melody, f0, excitation } = synthesisSettings(options, sampleRate);
  if (!melody && !f0 && excitation !== 'noise') {
    const message = 'a track has no pitch to sound: give `melody`, `f0`, or `excitation` noise';
    throw new SpecenvError('bad-option', message);
  }
  const pitch = melody ? pointsOf(melody) : [{ time: 0, frequencyHz: f0?.[0] ?? 0 }];
  const seconds = frameCount > 1 ? endTime : pitch[pitch.length - 1].time;
  if (seconds <= 0) {
    const message = 'the track has no length: one of a single frame lasts as long as its `melody`';
    throw new SpecenvError('bad-track', message);
  }
  return { sampleRate, length: Math.round(seconds * sampleRate), pitch, envelope: track };
}
