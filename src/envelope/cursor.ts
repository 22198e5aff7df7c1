// Reads a checked track at rising times, holding two frames. It glides between them as `frameAt`
// does, holds beyond the ends, and refuses an unstable frame.
import { type Converter, createConverter } from './convert/converter.js';
import { atFrame, createFrameReader, type FrameReader } from './convert/frame-reader.js';
import { createEnvelope, type Envelope, type Layout } from './envelope.js';
import { blend } from './evaluate.js';
import { Predictor } from './kinds/predictor.js';
import { type Frame, isAllPole } from './track.js';

export class Cursor {
  private readonly frames: Iterator<Frame>;
  private before: Frame;
  private after: Frame | undefined;
  private readonly gliding: Layout;
  private readonly read: FrameReader;
  private readonly toGliding: Converter;
  private readonly fromGliding: Converter;
  private readonly predictor: Predictor;
  private readonly ends: Envelope[];
  private readonly result: Envelope;

  constructor(
    frames: Iterable<Frame>,
    private readonly layout: Layout,
  ) {
    this.frames = frames[Symbol.iterator]();
    this.before = this.frames.next().value;
    this.after = this.frames.next().value;
    this.gliding = layout.kind === 'lpc' ? { ...layout, kind: 'reflection' } : layout;
    this.read = createFrameReader(layout);
    this.toGliding = createConverter(layout, this.gliding);
    this.fromGliding = createConverter(this.gliding, layout);
    this.predictor = new Predictor(layout);
    this.ends = [layout, layout].map(createEnvelope);
    this.result = createEnvelope(layout);
  }

  /** The result is the caller's until the next call, whose time must be no earlier. */
  at(time: number): Envelope {
    while (this.after && this.after.time <= time) {
      this.before = this.after;
      this.after = this.frames.next().value;
    }
    const { before, after } = this;
    if (!after || time <= before.time) return this.load(before);
    const [from, to] = this.ends;
    this.toGliding(this.load(before), from);
    this.toGliding(this.load(after), to);
    blend(this.gliding, from, to, (time - before.time) / (after.time - before.time), from);
    this.fromGliding(from, this.result);
    return this.result;
  }

  private load(frame: Frame): Envelope {
    this.read(frame, this.result);
    try {
      if (isAllPole(this.layout.kind)) this.predictor.reflections(this.result.values);
    } catch (error) {
      throw atFrame(frame, error);
    }
    return this.result;
  }
}
