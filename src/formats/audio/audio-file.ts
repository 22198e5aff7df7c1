// What an audio file holds beside its samples.
import type { Audio, AudioStream } from '../../audio.js';

export const SAMPLE_FORMATS = ['pcm16', 'pcm24', 'pcm32', 'float32', 'float64'] as const;

/** How the samples of a file are written. */
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

/** A marker, or with a duration a region. Both are in seconds, so they hold at any sample rate. */
export interface Cue {
  time: number;
  duration?: number | undefined;
  label?: string | undefined;
  note?: string | undefined;
}

/** A Broadcast WAV file's `bext` chunk. */
export interface Broadcast {
  /** When the first sample was recorded, in seconds since midnight. */
  startTime: number;
  /** The chunk as it was read. Only the time reference is changed on writing. */
  bytes: Uint8Array;
  readonly description?: string | undefined;
  readonly originator?: string | undefined;
  readonly date?: string | undefined;
}

/** A stretch that a sampler repeats while a key is held, in seconds. */
export interface SamplerLoop {
  time: number;
  duration: number;
  /** The default is `forward`. */
  direction?: 'forward' | 'alternating' | 'backward' | undefined;
}

/** How a sampler plays the sound: a WAV file's `smpl` chunk, or an AIFF file's `INST`. */
export interface SamplerSettings {
  /** The MIDI note that the sound itself has, with any fraction of a semitone. */
  note: number;
  loops: SamplerLoop[];
  /** The `smpl` chunk as it was read, for the fields that have no name here. */
  bytes?: Uint8Array | undefined;
}

/** A field recorder's notes, as XML. */
export interface Ixml {
  text: string;
  /** The rate at which the text counts samples. On writing, those counts move to the file's rate. */
  sampleRate: number;
}

/** What is carried from one audio file to another. */
export interface AudioMetadata {
  /** The loudspeaker of each channel, as WAV's bit mask. */
  channelMask?: number | undefined;
  /** INFO tags by their four-letter names, such as INAM (title) and IART (artist). */
  tags?: Record<string, string> | undefined;
  bext?: Broadcast | undefined;
  cues?: Cue[] | undefined;
  sampler?: SamplerSettings | undefined;
  ixml?: Ixml | undefined;
}

/** How a sound was stored. */
export interface AudioFileDetails {
  /** The file's own sample format where that can be written, and otherwise `pcm16`. */
  format: SampleFormat;
  metadata: AudioMetadata;
}

/** A whole sound, read from a file. */
export interface AudioFile extends Audio<Float64Array>, AudioFileDetails {}

/** A file whose header has been read, and whose samples are decoded as they are asked for. */
export interface DecodedStream extends AudioStream, AudioFileDetails {
  /** Such as "WAV", "RF64" or "Ogg". */
  container: string;
  /** Such as "24-bit PCM", "IMA ADPCM" or "Vorbis". */
  codec: string;
}
