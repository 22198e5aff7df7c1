// The envelopes of a live filter. They are the track's own frames, with more put in wherever those
// are far apart or have run out, so that a control or a new track never waits long to be heard.

import { Ramp } from '../../src/control/ramp.js';
import { checkTrack } from '../../src/envelope/check.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import {
  blend,
  copyEnvelope,
  createEnvelope,
  type Envelope,
  type Layout,
  layoutOf,
  SILENCE,
} from '../../src/envelope/envelope.js';
import { Level } from '../../src/envelope/level.js';
import { isAllPole, type TrackSource } from '../../src/envelope/track.js';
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
  layout: Layout;
  shaper: Shaper;
  level: Level;
  between: Envelope;
}

export class LiveSchedule implements Schedule {
  readonly envelope: Envelope;
  readonly formant: Ramp;
  readonly warp: Ramp;
  readonly depth: Ramp;
  private readonly shape: Shape = { depth: 1, shift: 1, floor: 0, lambda: 0 };
  /** The envelope in force when the track last changed, and how far the change has gone. */
  private readonly earlier: Envelope;
  private changed = 1;
  private route: Route;
  private frames: Envelope[] = [];
  private places: number[] = [];
  /** Where the track's time 0 falls. */
  private origin = 0;
  private index = 0;
  /** The place last given, which is negative before the first. */
  private place = -1;

  /** `layout` is the engine's. */
  constructor(
    track: TrackSource,
    private readonly layout: Layout,
    private readonly hop: number,
  ) {
    this.envelope = createEnvelope(layout);
    this.earlier = createEnvelope(layout);
    [this.formant, this.warp, this.depth] = [0, 1, 2].map(() => new Ramp(layout.sampleRate / hop));
    this.route = this.load(track, 0);
  }

  /** A track that is refused changes nothing. */
  load(track: TrackSource, origin: number): Route {
    const own = layoutOf(track, checkTrack(track).size);
    const layout: Layout = isAllPole(own.kind) ? { ...own, kind: 'reflection' } : own;
    const read = createFrameReader(own, layout);
    const frames = Array.from(track.frames);
    this.frames = frames.map((frame) => read(frame, createEnvelope(layout)));
    this.places = frames.map((frame) => placeOf(frame, this.layout.sampleRate));
    this.origin = origin;
    this.index = 0;
    if (this.place >= 0) this.changed = 0;
    copyEnvelope(this.envelope, this.earlier);
    const key = JSON.stringify(layout);
    if (key !== this.route?.key) {
      const kept: Layout = JSON.parse(key);
      const [shaper, level] = [new Shaper(kept, this.layout), new Level(kept)];
      this.route = { key, layout: kept, shaper, level, between: createEnvelope(kept) };
    }
    return this.route;
  }

  next(): number {
    const { places, hop, shape, envelope } = this;
    const last = this.place;
    if (last < 0) this.place = 0;
    else {
      const upcoming = this.index < places.length ? places[this.index] + this.origin : Infinity;
      this.place = upcoming > last && upcoming - last <= LONGEST_GAP * hop ? upcoming : last + hop;
    }
    const hops = (this.place - last) / hop;
    for (let n = 0; n < hops; n++) {
      shape.shift = 2 ** (this.formant.next() / 12);
      shape.lambda = this.warp.next();
      shape.depth = this.depth.next();
    }
    const source = this.source();
    const power = shape.depth === 1 ? 1 : this.route.level.powerOf(source) || SILENCE ** 2;
    const shaped = this.route.shaper.shape(source, power, shape);
    this.changed = Math.min(1, this.changed + hops / CHANGE_HOPS);
    if (this.changed === 1) copyEnvelope(shaped, envelope);
    else blend(this.layout, this.earlier, shaped, this.changed, envelope);
    return this.place;
  }

  reset(): void {
    this.place = -1;
    this.index = this.origin = 0;
    this.changed = 1;
  }

  /** The track's envelope at the present place. */
  private source(): Envelope {
    const { frames, places } = this;
    while (this.index < places.length && places[this.index] + this.origin <= this.place) {
      this.index++;
    }
    const { index } = this;
    if (index === 0) return frames[0];
    const since = this.place - (places[index - 1] + this.origin);
    if (index === places.length || since === 0) return frames[index - 1];
    const { layout, between } = this.route;
    const t = since / (places[index] - places[index - 1]);
    blend(layout, frames[index - 1], frames[index], t, between);
    return between;
  }
}
