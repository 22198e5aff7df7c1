// Writes a track in any format, a frame at a time.
import { checkFrame, checkHeader, checkTrack } from '../../envelope/check.js';
import type { Frame, TrackHeader, TrackSource } from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';
import { MAX_TEXT_BYTES } from '../../limits.js';
import { parseOptions } from '../../options.js';
import { ByteWriter } from '../byte-writer.js';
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
  (
    out: ByteWriter,
    header: TrackHeader,
    size: number,
    settings: TrackOutputSettings,
  ) => TrackEncoder
> = { json: jsonEncoder, csv: csvEncoder, sdif: sdifEncoder, sptk: sptkEncoder };

/** Room for what follows the frames of a text file. */
const END_BYTES = 16;

function isText(format: TrackFormat): boolean {
  return format === 'json' || format === 'csv';
}

/** Turns frames into the bytes of a file, checking each, so that what is written can be read. */
export class TrackWriter {
  /** The bytes so far, for the caller to take whenever it likes. */
  readonly out = new ByteWriter();
  private readonly format: TrackFormat;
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
    if ('batches' in track) return;
    const source = track as TrackSource;
    if (this.hasColumns || !source.frames?.[Symbol.iterator]) this.size = checkTrack(source).size;
  }

  private get hasColumns(): boolean {
    return this.format === 'csv' || this.format === 'sptk';
  }

  add(frame: Frame): void {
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
    const before = this.out.length;
    this.encoder ??= ENCODERS[this.format](this.out, this.track, this.size, this.settings);
    this.encoder.frame(frame, this.index++);
    if (isText(this.format)) this.countText(this.out.length - before);
  }

  /** Finishes the file, and gives what has not been taken of it. */
  end(): Uint8Array {
    if (!this.encoder) throw new SpecenvError('bad-track', 'a track needs at least one frame');
    this.encoder.end?.();
    return this.out.take();
  }

  private countText(count: number): void {
    this.textBytes += count;
    if (this.textBytes <= MAX_TEXT_BYTES - END_BYTES) return;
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
  for (const frame of track.frames) writer.add(frame);
  const bytes = writer.end();
  return isText(settings.trackFormat ?? 'json') ? new TextDecoder().decode(bytes) : bytes.slice();
}
