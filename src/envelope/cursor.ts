// A checked track's envelope at any time. Between frames it glides on straight lines in gain and
// reflection coefficients, in line spectral frequencies, in cepstral coefficients or in dB, and
// beyond the ends it holds. Frames in an array are found by bisection, with no garbage. Any others
// are walked, two at a time, so they are best read at rising times.
import { lastAtOrBefore } from '../control/contour.js';
import { exponential, logarithm } from '../kernels/vector.js';
import { type Converter, createConverter } from './convert/converter.js';
import { atFrame, createFrameReader, type FrameReader } from './convert/frame-reader.js';
import { audible, blend, createEnvelope, type Envelope, type Layout } from './envelope.js';
import { Predictor } from './kinds/predictor.js';
import { copyFrame, type Frame, isAllPole } from './track.js';

export class Cursor {
  /** The last frame at or before the time last sought, and the first after it. */
  before: Frame | undefined;
  after: Frame | undefined;
  private walk: Iterator<Frame> | undefined;
  /** The layout in which `ends` are held and blended. A curve's are logarithms. */
  private readonly gliding: Layout;
  private readonly read: FrameReader;
  private readonly toGliding: Converter;
  private readonly fromGliding: Converter;
  private readonly predictor: Predictor | undefined;
  private readonly ends: { frame: Frame | undefined; envelope: Envelope }[];
  private readonly between: Envelope;
  private readonly result: Envelope;

  /** An unstable frame is refused, unless `mayBeUnstable` and there is no need to glide through it. */
  constructor(
    private frames: Iterable<Frame>,
    layout: Layout,
    mayBeUnstable = false,
  ) {
    const kind = layout.kind === 'curve' ? 'cepstrum' : layout.kind;
    this.gliding = { ...layout, kind: kind === 'lpc' ? 'reflection' : kind };
    this.read = createFrameReader(layout);
    this.toGliding = kind === layout.kind ? createConverter(layout, this.gliding) : toLogarithms;
    this.fromGliding = kind === layout.kind ? createConverter(this.gliding, layout) : toAmplitudes;
    this.predictor = isAllPole(kind) && !mayBeUnstable ? new Predictor(layout) : undefined;
    this.ends = [0, 1].map(() => ({ frame: undefined, envelope: createEnvelope(layout) }));
    this.between = createEnvelope(layout);
    this.result = createEnvelope(layout);
  }

  /** The result is the caller's until the next call. */
  at(time: number): Envelope {
    this.seek(time);
    const { before, after, ends, between, result } = this;
    if (!before || !after || time === before.time) return this.load((before ?? after) as Frame);
    if (ends[1].frame === before) ends.reverse();
    const t = (time - before.time) / (after.time - before.time);
    blend(this.gliding, this.end(0, before), this.end(1, after), t, between);
    this.fromGliding(between, result);
    return result;
  }

  /** Sets `before` and `after`. */
  seek(time: number): void {
    const { frames } = this;
    if (Array.isArray(frames)) {
      const index = lastAtOrBefore(frames, time);
      this.before = index < 0 ? undefined : frames[index];
      this.after = index + 1 < frames.length ? frames[index + 1] : undefined;
      return;
    }
    if (!this.walk || (this.before && time < this.before.time)) {
      this.open(frames);
      this.walk = frames[Symbol.iterator]();
      this.after = take(this.walk);
    }
    while (this.after && this.after.time <= time) {
      this.before = this.after;
      this.after = take(this.walk);
    }
  }

  /** Starts afresh on frames of the same layout. */
  open(frames: Iterable<Frame>): void {
    this.walk?.return?.();
    this.frames = frames;
    this.walk = this.before = this.after = this.ends[0].frame = this.ends[1].frame = undefined;
  }

  private end(side: number, frame: Frame): Envelope {
    const end = this.ends[side];
    if (end.frame === frame) return end.envelope;
    const envelope = this.load(frame);
    end.frame = undefined;
    try {
      this.toGliding(envelope, end.envelope);
    } catch (error) {
      throw atFrame(frame, error);
    }
    end.frame = frame;
    return end.envelope;
  }

  private load(frame: Frame): Envelope {
    this.read(frame, this.result);
    try {
      this.predictor?.reflections(this.result.values);
    } catch (error) {
      throw atFrame(frame, error);
    }
    return this.result;
  }
}

/** A walk may give one object again and again, filled anew. */
function take(walk: Iterator<Frame>): Frame | undefined {
  const { done, value } = walk.next();
  return done ? undefined : copyFrame(value);
}

function toLogarithms({ values }: Envelope, target: Envelope): void {
  for (let i = 0; i < values.length; i++) target.values[i] = audible(values[i]);
  logarithm(target.values, target.values);
}

function toAmplitudes({ values }: Envelope, target: Envelope): void {
  exponential(values, target.values);
  target.gain = 1;
}
