// The envelopes of a live filter. They are the track's own frames, with more put in wherever those
// are far apart or have run out, so that a control or a new track never waits long to be heard.
// Places are in samples of the input.
import { Control } from '../../src/control/control.js';
import { checkTrack } from '../../src/envelope/check.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import { Cursor } from '../../src/envelope/cursor.js';
import {
  blend,
  copyEnvelope,
  createEnvelope,
  type Envelope,
  type Layout,
  layoutOf,
  SILENCE,
  toFrame,
} from '../../src/envelope/envelope.js';
import { formantRatio } from '../../src/envelope/formant-shift.js';
import { Level } from '../../src/envelope/level.js';
import { type Frame, isAllPole, type TrackSource } from '../../src/envelope/track.js';
import type { FilterControlSettings } from './controls.js';
import type { Schedule } from './moving-filter.js';
import { type Shape, Shaper } from './shaper.js';
import { placeOf } from './track-filter.js';

/** Frames up to this many hops apart are run as they are. */
const LONGEST_GAP = 8;
/** How many hops a new track takes to replace the old one. */
const CHANGE_HOPS = 6;

/** What reads and reshapes the envelopes of one layout. */
interface Route {
  key: string;
  cursor: Cursor;
  shaper: Shaper;
  level: Level;
}

/** A track that is ready to run. Its frames' times are in samples from `origin`. */
interface Cue {
  route: Route;
  frames: Iterable<Frame>;
  origin: number;
}

export class LiveSchedule implements Schedule {
  readonly envelope: Envelope;
  readonly formant: Control;
  readonly warp: Control;
  readonly depth: Control;
  private readonly shape: Shape = { depth: 1, shift: 1, floor: 0, lambda: 0 };
  /** The envelope in force when the track last changed, and how far the change has gone. */
  private readonly earlier: Envelope;
  private changed = 1;
  private playing: Cue;
  /** The last is the first due. */
  private queue: Cue[] = [];
  /** The place last given, which is negative before the first. */
  private place = -1;

  /** `layout` is the engine's. Unless it `copies` them, it reads a track's frames as it goes. */
  constructor(
    track: TrackSource,
    private readonly layout: Layout,
    private readonly hop: number,
    controls: FilterControlSettings,
    private readonly copies: boolean,
  ) {
    const rate = layout.sampleRate / hop;
    this.envelope = createEnvelope(layout);
    this.earlier = createEnvelope(layout);
    this.formant = new Control(controls.formant, rate, 6);
    this.warp = new Control(controls.warp, rate, 0.2);
    this.depth = new Control(controls.depth, rate, 1);
    this.playing = this.prepare(track, 0);
    this.start(this.playing);
  }

  /** Glides to a track at once. One that is refused changes nothing. */
  replace(track: TrackSource, origin: number): void {
    this.start(this.prepare(track, origin));
  }

  /** Glides to a track at its origin. It takes the place of any that is due just then. */
  enqueue(track: TrackSource, origin: number): void {
    const cue = this.prepare(track, origin);
    this.queue = [...this.queue.filter((other) => other.origin !== origin), cue];
    this.queue.sort((a, b) => b.origin - a.origin);
  }

  cancel(from: number): void {
    this.queue = this.queue.filter(({ origin }) => origin < from);
  }

  /** Keeps each queued track as far ahead as it is, when `position` is about to become 0. */
  rewind(position: number): void {
    for (const cue of this.queue) cue.origin -= position;
  }

  next(): number {
    const { hop, shape, envelope, queue } = this;
    const last = this.place;
    while (this.due <= Math.max(last, 0)) this.start(queue.pop() as Cue);
    const { route, origin } = this.playing;
    const { after } = route.cursor;
    const upcoming = after ? after.time + origin : Infinity;
    const near = upcoming > last && upcoming - last <= LONGEST_GAP * hop;
    this.place = last < 0 ? 0 : Math.min(near ? upcoming : last + hop, this.due);
    const hops = (this.place - last) / hop;
    const time = this.place / this.layout.sampleRate;
    for (let n = 0; n < hops; n++) {
      shape.shift = formantRatio(this.formant.next(time));
      shape.lambda = this.warp.next(time);
      shape.depth = this.depth.next(time);
    }
    // Taking the origin off again could round to just before the frame.
    const source = route.cursor.at(
      after && this.place === upcoming ? after.time : this.place - origin,
    );
    const power = shape.depth === 1 ? 1 : route.level.powerOf(source) || SILENCE ** 2;
    const shaped = route.shaper.shape(source, power, shape);
    this.changed = Math.min(1, this.changed + hops / CHANGE_HOPS);
    if (this.changed === 1) copyEnvelope(shaped, envelope);
    else blend(this.layout, this.earlier, shaped, this.changed, envelope);
    return this.place;
  }

  reset(): void {
    this.place = -1;
    this.playing.origin = 0;
    this.changed = 1;
  }

  private get due(): number {
    const { queue } = this;
    return queue.length > 0 ? queue[queue.length - 1].origin : Infinity;
  }

  private start(cue: Cue): void {
    this.playing = cue;
    cue.route.cursor.open(cue.frames);
    cue.route.cursor.seek(Math.max(0, this.place) - cue.origin);
    if (this.place >= 0) this.changed = 0;
    copyEnvelope(this.envelope, this.earlier);
  }

  private prepare(track: TrackSource, origin: number): Cue {
    const own = layoutOf(track, checkTrack(track).size);
    const key = JSON.stringify(isAllPole(own.kind) ? { ...own, kind: 'reflection' } : own);
    const layout: Layout = JSON.parse(key);
    const read = createFrameReader(own, layout);
    const envelope = createEnvelope(layout);
    const { sampleRate } = this.layout;
    function* placed(): Generator<Frame> {
      for (const frame of track.frames) {
        yield toFrame(layout, read(frame, envelope), placeOf(frame, sampleRate));
      }
    }
    const frames = this.copies ? [...placed()] : { [Symbol.iterator]: placed };
    const route = [this.playing, ...this.queue].find((cue) => cue?.route.key === key)?.route ?? {
      key,
      cursor: new Cursor(frames, layout),
      shaper: new Shaper(layout, this.layout),
      level: new Level(layout),
    };
    return { route, frames, origin };
  }
}
