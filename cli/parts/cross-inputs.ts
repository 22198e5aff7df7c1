// Opens the inputs of `cross`, each by its content. What reads tracks or notes loads only if needed.
import { openInput } from '../../node/read/input.js';
import { loopAudio } from '../../node/read/loop-audio.js';
import { openAny } from '../../node/read/open-any.js';
import { type AudioFileStream, audioOfInput } from '../../node/read/read-audio.js';
import type { Note } from '../../src/control/notes.js';
import type { TrackSource } from '../../src/envelope/track.js';
import { SpecenvError, type Warn } from '../../src/errors.js';
import { tagAt } from '../../src/formats/audio/bytes.js';
import type { TrackInputOptions } from '../../src/formats/tracks/track-options.js';
import type { VoiceSource } from '../../src/voice.js';
import type { Loop } from '../../workflows/pairing.js';

/** A value to cross, the sound file that it comes from if there is one, and how to let go of it. */
interface Opened<Value> {
  value: Value;
  file?: AudioFileStream;
  close?(): void;
}

export async function openModulator(
  path: string,
  options: TrackInputOptions,
): Promise<Opened<AudioFileStream | TrackSource | VoiceSource>> {
  const opened = await openAny(path, options);
  if (opened.format === 'audio') {
    const file = opened.value;
    return { value: file, file, close: () => file.close() };
  }
  const value = opened.voice ?? opened.value;
  if ('kind' in value || 'pitch' in value) return { value };
  throw new SpecenvError(
    'bad-file',
    `${opened.name} holds a filter, but the modulator is a sound, a track or a voice: convert it with --to curve`,
  );
}

export async function openCarrier(path: string, onWarning: Warn): Promise<Opened<Loop | Note[]>> {
  const input = await openInput(path);
  try {
    const head = await input.peek(12);
    if (tagAt(head, 0) === 'MThd' || tagAt(head, 8) === 'RMID') {
      const { notesOfInput } = await import('../../node/read/read-melody.js');
      return { value: await notesOfInput(input, onWarning) };
    }
    const file = await audioOfInput(input, { onWarning });
    const loop = loopAudio(path, file);
    return { value: loop, file, close: () => loop.close() };
  } catch (error) {
    input.close();
    throw error;
  }
}
