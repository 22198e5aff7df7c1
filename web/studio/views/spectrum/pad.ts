// The curve that the user draws. A pointer paints its points, and the arrow keys pick one and move it.
import { numberLabel } from '../../../../plots/drawing/scale.js';
import {
  allowedLevel,
  CURVE_SCALE,
  type CurvePoint,
  handlesOf,
  POINT_COUNT,
} from '../../model/curve.js';
import type { Session } from '../../session.js';
import { find, onDrag, type Spot } from '../page.js';

export class Pad {
  /** The point that the arrow keys move. */
  chosen = POINT_COUNT >> 2;
  private readonly surface = find('#pad');

  constructor(private readonly session: Session) {
    const indexAt = ({ x }: Spot): number => Math.round(x * (POINT_COUNT - 1));
    onDrag(this.surface, (start) => {
      const drag = {
        move: (spot: Spot) => this.paint(indexAt(spot), CURVE_SCALE.value(spot.y), drag),
      };
      this.chosen = indexAt(start);
      drag.move(start);
      return drag;
    });
    this.surface.onkeydown = (event) => this.press(event);
  }

  /** Drawing on an opened track starts from its shape at the playhead. */
  get points(): CurvePoint[] {
    const { track, job, deck } = this.session;
    return track ? handlesOf(track, job.first.sampleRate, deck.place) : [];
  }

  /** The chosen point, in words. */
  describe(): string {
    const { levelDb = 0, frequencyHz = 0 } = this.points[this.chosen] ?? {};
    this.surface.ariaValueNow = String(levelDb);
    this.surface.ariaValueText = `${numberLabel(levelDb)} dB at ${frequencyHz} Hz`;
    return this.surface.ariaValueText;
  }

  /** A quick stroke passes over some points, which take the levels on its way. */
  private paint(index: number, levelDb: number, gesture?: object): void {
    const { points: curve, chosen: from } = this;
    if (curve.length === 0) return;
    const start = curve[from].levelDb;
    for (let i = Math.min(from, index); i <= Math.max(from, index); i++) {
      const share = from === index ? 1 : (i - from) / (index - from);
      curve[i].levelDb = allowedLevel(start + share * (levelDb - start));
    }
    this.chosen = index;
    this.session.store.change({ curve, track: undefined }, gesture);
  }

  private press(event: KeyboardEvent): void {
    const across = { ArrowLeft: -1, ArrowRight: 1, Home: -POINT_COUNT, End: POINT_COUNT }[
      event.key
    ];
    const up = { ArrowUp: 3, ArrowDown: -3, PageUp: 12, PageDown: -12 }[event.key];
    if (!across && !up) return;
    event.preventDefault();
    const index = Math.min(POINT_COUNT - 1, Math.max(0, this.chosen + (across ?? 0)));
    if (up || event.shiftKey)
      this.paint(index, (this.points[this.chosen]?.levelDb ?? 0) + (up ?? 0));
    this.chosen = index;
    this.session.store.notify();
  }
}
