// Writes a track in any format, a frame at a time.
import { checkFrame, checkHeader, checkTrack } from '../../envelope/check.js';
import type { Frame, TrackHeader, TrackSource } from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';
import { parseOptions } from '../../options.js';
import { ByteWriter, gathered, PIECE_BYTES } from '../byte-writer.js';
import { textOfBytes } from '../text/text.js';
import { csvEncoder } from './csv.js';
import type { TrackEncoder } from './encoder.js';
import { valuesIn } from './frame.js';
import { jsonEncoder } from './json-encoder.js';
import { trackAsNpz } from './npz.js';
import { sdifEncoder } from './sdif/envelopes.js';
import { sptkEncoder } from './sptk.js';
import {
  type TrackFormat,
  type TrackOutputOptions,
  type TrackOutputSettings,
  trackOutputOptions,
} from './track-options.js';

/** The formats that can be written in one walk. */
type StreamedFormat = Exclude<TrackFormat, 'npz'>;

const ENCODERS: Record<
  StreamedFormat,
  (
    out: ByteWriter,
    header: TrackHeader,
    size: number,
    settings: TrackOutputSettings,
  ) => TrackEncoder
> = { json: jsonEncoder, csv: csvEncoder, sdif: sdifEncoder, sptk: sptkEncoder };

/** Turns frames into the bytes of a file, checking each, so that what is written can be read. */
export class TrackWriter {
  /** The bytes so far, for the caller to take whenever it likes. */
  readonly out = new ByteWriter();
  private encoder: TrackEncoder | undefined;
  /** The most values that a frame may have, in the formats with a fixed number of columns. */
  private size: number | undefined;
  private index = 0;
  private previousTime = -Infinity;

  constructor(
    private readonly track: TrackHeader | TrackSource,
    private readonly format: StreamedFormat,
    private readonly settings: TrackOutputSettings,
  ) {
    checkHeader(track);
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
    this.encoder ??= ENCODERS[this.format](this.out, this.track, this.size, this.settings);
    this.encoder.frame(frame, this.index++);
  }

  /** Finishes the file, and gives what has not been taken of it. */
  end(): Uint8Array {
    if (!this.encoder) throw new SpecenvError('bad-track', 'a track needs at least one frame');
    this.encoder.end?.();
    return this.out.take();
  }
}

/** The bytes of the file. Each piece is valid until the next. */
export function* encodeTrack(
  track: TrackSource,
  settings: TrackOutputSettings,
): Generator<Uint8Array> {
  const { trackFormat = 'json' } = settings;
  if (trackFormat === 'npz') return yield* trackAsNpz(track);
  const writer = new TrackWriter(track, trackFormat, settings);
  for (const frame of track.frames) {
    writer.add(frame);
    if (writer.out.length >= PIECE_BYTES) yield writer.out.take();
  }
  yield writer.end();
}

/** A track as the content of a file: text for JSON (the default) and CSV, bytes for the others. */
export function formatTrack(
  track: TrackSource,
  options?: TrackOutputOptions & { trackFormat?: 'json' | 'csv' },
): string;
export function formatTrack(
  track: TrackSource,
  options: TrackOutputOptions & { trackFormat: 'sdif' | 'sptk' | 'npz' },
): Uint8Array;
export function formatTrack(track: TrackSource, options?: TrackOutputOptions): string | Uint8Array;
export function formatTrack(track: TrackSource, options?: TrackOutputOptions): string | Uint8Array {
  const settings = parseOptions(trackOutputOptions, options);
  const { trackFormat = 'json' } = settings;
  const pieces = encodeTrack(track, settings);
  return trackFormat === 'json' || trackFormat === 'csv' ? textOfBytes(pieces) : gathered(pieces);
}
