// Moving about the timeline by pointer and by key: the position, the zoom and the loop.
import type { Span } from '../../model/settings.js';
import type { Session } from '../../session.js';
import { type Drag, find, onDrag, type Spot, spotOf } from '../page.js';

const SHORTEST_VIEW_SECONDS = 0.02;
const SHORTEST_LOOP_SECONDS = 0.05;
/** Of the view's width. Less movement than this is a click. */
const LEAST_DRAG = 0.008;
/** Of the view's width, for an arrow key. */
export const KEY_STEP = 0.02;

export class Navigator {
  constructor(private readonly session: Session) {
    const { store } = session;
    find('#zoom-in').onclick = () => this.zoom(0.5);
    find('#zoom-out').onclick = () => this.zoom(2);
    find('#fit').onclick = () => store.look({ zoom: undefined });
    find('#loop').onclick = () => {
      const [from, to] = store.view.zoom ? [0, 1] : [0.25, 0.75];
      if (store.view.loop) store.look({ loop: undefined });
      else this.setLoop(this.timeAt(from), this.timeAt(to));
    };
    onDrag(find('#ruler'), (spot) => this.select(spot));
    onDrag(find('#overview'), (spot) => {
      const move = ({ x }: Spot): void =>
        this.show(x * store.whole.to - this.width / 2, this.width);
      move(spot);
      return { move };
    });
    find('#screen').addEventListener('wheel', (event) => this.roll(event), { passive: false });
  }

  get shown(): Span {
    const { view, whole } = this.session.store;
    return view.zoom ?? whole;
  }

  get width(): number {
    return this.shown.to - this.shown.from;
  }

  timeAt(fraction: number): number {
    return this.shown.from + fraction * this.width;
  }

  /** A click goes there, and a drag makes the loop, or moves an end of it. */
  select({ x: start }: Spot): Drag {
    const { loop } = this.session.store.view;
    const isAt = (time: number): boolean =>
      Math.abs(time - this.timeAt(start)) < LEAST_DRAG * this.width;
    let fixed = this.timeAt(start);
    if (loop && isAt(loop.from)) fixed = loop.to;
    else if (loop && isAt(loop.to)) fixed = loop.from;
    let dragged = false;
    return {
      move: ({ x }) => {
        dragged ||= Math.abs(x - start) > LEAST_DRAG;
        if (dragged) this.setLoop(fixed, this.timeAt(x));
      },
      end: () => dragged || this.session.seek(this.timeAt(start)),
    };
  }

  /** Whether the key was one of the timeline's. */
  press(key: string): boolean {
    const { store, deck } = this.session;
    const { loop = store.whole } = store.view;
    const { place } = deck;
    const far = store.whole.to / this.width;
    const step = {
      ArrowLeft: -KEY_STEP,
      ArrowRight: KEY_STEP,
      PageUp: -1,
      PageDown: 1,
      Home: -far,
      End: far,
    }[key];
    if (step) {
      this.session.seek(place + step * this.width);
      this.reveal(deck.place);
    } else if (key === '[') this.setLoop(place, place < loop.to ? loop.to : store.whole.to);
    else if (key === ']') this.setLoop(place > loop.from ? loop.from : 0, place);
    else if ('+=-'.includes(key)) this.zoom(key === '-' ? 2 : 0.5);
    else return false;
    return true;
  }

  reveal(time: number): void {
    const { from, to } = this.shown;
    if (time < from || time > to) this.show(time - KEY_STEP * this.width, this.width);
  }

  private setLoop(one: number, other: number): void {
    if (Math.abs(one - other) < SHORTEST_LOOP_SECONDS) return;
    this.session.store.look({ loop: { from: Math.min(one, other), to: Math.max(one, other) } });
  }

  /** The time at the fraction `x` stays in place. Left out, that is the playhead's, or the middle. */
  private zoom(factor: number, x?: number): void {
    const playhead = (this.session.deck.place - this.shown.from) / this.width;
    const pivot = x ?? (playhead >= 0 && playhead <= 1 ? playhead : 0.5);
    const width = Math.max(SHORTEST_VIEW_SECONDS, this.width * factor);
    this.show(this.timeAt(pivot) - pivot * width, width);
  }

  private show(start: number, width: number): void {
    const { store } = this.session;
    const from = Math.max(0, Math.min(start, store.whole.to - width));
    store.look({ zoom: width < store.whole.to ? { from, to: from + width } : undefined });
  }

  /** A plain wheel is left to scroll the page. */
  private roll(event: WheelEvent): void {
    const { ctrlKey, metaKey, shiftKey, deltaX, deltaY } = event;
    const stage = find('#stage');
    const across = shiftKey ? deltaX + deltaY : Math.abs(deltaX) > Math.abs(deltaY) && deltaX;
    if (ctrlKey || metaKey) {
      this.zoom(2 ** Math.max(-0.5, Math.min(0.5, deltaY / 100)), spotOf(stage, event).x);
    } else if (across) this.show(this.timeAt(across / stage.clientWidth), this.width);
    else return;
    event.preventDefault();
  }
}
