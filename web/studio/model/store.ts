// Holds the settings with their history, and the view, and tells the page when either changes.
import type { Settings, Span, View } from './settings.js';

const MOST_STEPS = 200;

export class Store {
  private readonly listeners: (() => void)[] = [];
  private past: Settings[] = [];
  private future: Settings[] = [];
  private gesture: object | undefined;

  constructor(
    public settings: Settings,
    public view: View,
  ) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  get whole(): Span {
    return { from: 0, to: this.settings.first.seconds };
  }

  /** Calls back now, and after every change. */
  watch(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  notify(): void {
    for (const listener of this.listeners) listener();
  }

  /** Changes that follow each other with the same `gesture` are undone together. */
  change(patch: Partial<Settings>, gesture?: object): void {
    if (!gesture || gesture !== this.gesture) {
      this.past = [...this.past, this.settings].slice(-MOST_STEPS);
    }
    this.future = [];
    this.settle({ ...this.settings, ...patch }, gesture);
  }

  look(patch: Partial<View>): void {
    this.view = { ...this.view, ...patch };
    this.notify();
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: Settings[], to: Settings[]): void {
    const next = from.pop();
    if (!next) return;
    to.push(this.settings);
    this.settle(next, undefined);
  }

  /** The view keeps nothing that the new settings lack. */
  private settle(next: Settings, gesture: object | undefined): void {
    const { settings, view } = this;
    this.settings = next;
    this.gesture = gesture;
    this.look({
      ...(next.first.id !== settings.first.id && { zoom: undefined, loop: undefined }),
      ...(next.mode !== settings.mode && { heard: 'result' }),
      ...(next.mode !== 'voice' && view.picture === 'pitch' && { picture: 'spectrogram' }),
    });
  }
}
