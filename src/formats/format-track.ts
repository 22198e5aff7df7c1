// Writes a track in any format, a frame at a time.
import { checkFrame, checkHeader, checkTrack } from '../envelope/check.js';
import type { Frame, TrackHeader, TrackSource } from '../envelope/track.js';
import { SpecenvError } from '../errors.js';
import { MAX_TEXT_BYTES } from '../limits.js';
import { parseOptions } from '../options.js';
import { concat } from './audio/bytes.js';
import { csvEncoder } from './csv.js';
import type { TrackEncoder } from './encoder.js';
import { valuesIn } from './frame.js';
import { jsonEncoder } from './json.js';
import { sdifEncoder } from './sdif/envelopes.js';
import { sptkEncoder } from './sptk.js';
import {
  type TrackFormat,
  type TrackOutputOptions,
  type TrackOutputSettings,
  trackOutputOptions,
} from './track-options.js';

const ENCODERS: Record<
  TrackFormat,
  (header: TrackHeader, size: number, settings: TrackOutputSettings) => TrackEncoder
> = { json: jsonEncoder, csv: csvEncoder, sdif: sdifEncoder, sptk: sptkEncoder };

/** Turns frames into the bytes of a file, checking each, so that what is written can be read. */
export class TrackWriter {
  private readonly format: TrackFormat;
  private readonly utf8 = new TextEncoder();
  private encoder: TrackEncoder | undefined;
  /** The most values that a frame may have, in the formats with a fixed number of columns. */
  private size: number | undefined;
  private index = 0;
  private previousTime = -Infinity;
  private textBytes = 0;

  constructor(
    private readonly track: TrackHeader | TrackSource,
    private readonly settings: TrackOutputSettings,
  ) {
    checkHeader(track);
    this.format = settings.trackFormat ?? 'json';
    if (!('batches' in track) && (this.hasColumns || !(track as TrackSource).frames))
      this.size = checkTrack(track as TrackSource).size;
  }

  private get hasColumns(): boolean {
    return this.format === 'csv' || this.format === 'sptk';
  }

  /** The bytes of the next frame, and before the first those of the header. */
  add(frame: Frame): Uint8Array {
    checkFrame(this.track, frame, this.index, this.previousTime);
    this.previousTime = frame.time;
    const { length } = valuesIn(this.track.kind, frame);
    this.size ??= length;
    if (this.hasColumns && length > this.size) {
      throw new SpecenvError(
        'bad-track',
        `frame ${this.index} is of higher order than the first, which a stream of ${this.format} cannot hold`,
      );
    }
    this.encoder ??= ENCODERS[this.format](this.track, this.size, this.settings);
    const bytes = this.bytesOf(this.encoder.frame(frame, this.index));
    return this.index++ === 0 ? concat([this.bytesOf(this.encoder.start), bytes]) : bytes;
  }

  end(): Uint8Array {
    if (!this.encoder) throw new SpecenvError('bad-track', 'a track needs at least one frame');
    return this.bytesOf(this.encoder.end());
  }

  private bytesOf(chunk: string | Uint8Array): Uint8Array {
    if (typeof chunk !== 'string') return chunk;
    const bytes = this.utf8.encode(chunk);
    this.textBytes += bytes.length;
    if (this.textBytes <= MAX_TEXT_BYTES) return bytes;
    throw new SpecenvError(
      'limit',
      `as ${this.format.toUpperCase()} this track is past the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text; write it as SDIF (.sdif)`,
    );
  }
}

/** A track as the content of a file: text for JSON (the default) and CSV, bytes for SDIF and SPTK. */
export function formatTrack(
  track: TrackSource,
  options?: TrackOutputOptions & { trackFormat?: 'json' | 'csv' },
): string;
export function formatTrack(
  track: TrackSource,
  options: TrackOutputOptions & { trackFormat: 'sdif' | 'sptk' },
): Uint8Array;
export function formatTrack(track: TrackSource, options?: TrackOutputOptions): string | Uint8Array;
export function formatTrack(track: TrackSource, options?: TrackOutputOptions): string | Uint8Array {
  const settings = parseOptions(trackOutputOptions, options);
  const writer = new TrackWriter(track, settings);
  const bytes = concat([...Array.from(track.frames, (frame) => writer.add(frame)), writer.end()]);
  const isBinary = settings.trackFormat === 'sdif' || settings.trackFormat === 'sptk';
  return isBinary ? bytes : new TextDecoder().decode(bytes);
}
