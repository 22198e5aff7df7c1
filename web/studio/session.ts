// Keeps the sounds in line with the settings, and the deck in line with both.
import type { Track } from '../../src/envelope/track.js';
import { isFile, type Job, jobOf, notesOf } from './model/job.js';
import { type Role, type Settings, SLOTS, type Slot } from './model/settings.js';
import type { Store } from './model/store.js';
import type { Keys } from './model/tape.js';
import { Deck, type Scene } from './sound/deck.js';
import type { Backstage } from './work/backstage.js';
import type { Sound } from './work/sound.js';

/** A result that comes within this many milliseconds seems to follow its controls. */
const PROMPT_MS = 300;
/** Until one has been timed, the result of a sound this long is taken to come later. */
const LONG_SECONDS = 15;

export class Session {
  readonly deck: Deck;
  readonly sounds: Partial<Record<Role, Sound>> = {};
  job: Job;
  /** What the filter applies. */
  track: Track | undefined;
  /** Why there is no result, or else what the result warns of. */
  failure = '';
  warnings: string[] = [];
  /** What is being played by hand, and whether it is to end once the result has caught up. */
  keys: Keys | undefined;
  keysLetGo = false;
  private settings: Settings | undefined;
  /** The job that is wanted and the one that the result is of, as text. */
  private wanted = '';
  private done = '';
  private readonly held: Partial<Record<Slot | 'accompaniment' | 'track', string>> = {};
  private accompaniment: Sound | undefined;
  private working = false;
  private slow = false;

  constructor(
    readonly store: Store,
    readonly backstage: Backstage,
    readonly say: (message: string) => void,
  ) {
    this.job = jobOf(store.settings);
    this.deck = new Deck(() => this.scene(), say);
    store.watch(() => this.follow());
  }

  get ready(): boolean {
    return this.done === this.wanted;
  }

  /** The seconds of a sound for each second of the first. */
  scaleOf(role: Role): number {
    return (this.sounds[role] ?? this.job.first).seconds / this.job.first.seconds;
  }

  play(playing: boolean): void {
    if (playing) this.deck.play();
    else this.deck.pause();
    this.store.notify();
  }

  seek(place: number): void {
    const { loop } = this.store.view;
    const within = Math.max(0, Math.min(place, this.job.first.seconds - 0.001));
    if (loop && (within < loop.from || within >= loop.to)) this.store.look({ loop: undefined });
    this.deck.seek(within);
    this.store.notify();
  }

  private scene(): Scene {
    const { job, track, sounds, accompaniment, keys, store } = this;
    const { heard, loop = store.whole, volumeDb } = store.view;
    const lagging = this.slow && !this.ready;
    return { job, track, sounds, accompaniment, keys, heard, loop, volumeDb, lagging };
  }

  private follow(): void {
    const { settings } = this.store;
    const moved = settings.first.id !== this.job.first.id;
    if (settings !== this.settings) {
      if (moved || !this.settings) this.slow = settings.first.seconds > LONG_SECONDS;
      if (moved) this.forget();
      if (settings.mode !== this.job.mode) this.keys = this.track = this.held.track = undefined;
      this.settings = settings;
      this.job = jobOf(settings);
      const { shape } = this.job;
      if (shape && !isFile(shape)) [this.track, this.held.track] = [shape, undefined];
      const wanted = JSON.stringify(this.job);
      if (this.working && wanted !== this.wanted) {
        this.backstage.run('overtake', this.slow ? 0 : PROMPT_MS);
      }
      this.wanted = wanted;
    }
    if (this.ready && this.keysLetGo) [this.keys, this.keysLetGo] = [undefined, false];
    if (moved) this.deck.seek(0);
    else this.deck.follow();
    this.work();
  }

  private forget(): void {
    for (const role of Object.keys(this.sounds)) delete this.sounds[role as Role];
    this.held.first = this.held.second = undefined;
    this.done = '';
  }

  /** One piece of work at a time, and always for the latest settings. */
  private async work(): Promise<void> {
    const step = this.working ? undefined : this.nextStep();
    if (!step) return;
    const { wanted } = this;
    this.working = true;
    try {
      await step();
    } catch (error) {
      if (wanted === this.wanted) {
        delete this.sounds.result;
        [this.failure, this.warnings, this.done] = [(error as Error).message, [], wanted];
      }
    }
    this.working = false;
    this.store.notify();
  }

  private nextStep(): (() => Promise<void>) | undefined {
    const { job, held, backstage, deck } = this;
    const { first, shape } = job;
    const second = job.second ?? job.notes;
    const keyOf = { first: first.id, second: second && JSON.stringify([first.id, second]) };
    const isCurrent = (): boolean => first.id === this.job.first.id;
    if (shape && isFile(shape) && held.track !== shape.id) {
      return async () => {
        held.track = shape.id;
        const track = await backstage.run('track', shape, first.sampleRate);
        if (held.track === shape.id) this.track = track;
      };
    }
    const liveRate = deck.microphone && deck.output?.context.sampleRate;
    if (liveRate && second && held.accompaniment !== `${liveRate} ${keyOf.second}`) {
      return async () => {
        held.accompaniment = `${liveRate} ${keyOf.second}`;
        const ends = notesOf(this.store.settings).map(({ time, duration }) => time + duration);
        const seconds = ends.reduce((a, b) => Math.max(a, b), 1);
        this.accompaniment = await backstage.run('accompaniment', job, liveRate, seconds);
      };
    }
    if (deck.microphone) return undefined;
    const slot = SLOTS.find((each) => keyOf[each] && keyOf[each] !== held[each]);
    if (slot) {
      return async () => {
        held[slot] = keyOf[slot];
        const sound = await backstage.run('source', job, slot);
        if (isCurrent()) this.sounds[slot] = sound;
      };
    }
    if (this.ready) return undefined;
    return async () => {
      const [{ wanted }, began] = [this, performance.now()];
      const result = await backstage.run('result', job);
      if (!isCurrent()) return;
      this.slow = !result || performance.now() - began > PROMPT_MS;
      if (!result) return;
      this.sounds.result = result;
      [this.failure, this.warnings, this.done] = ['', result.warnings, wanted];
    };
  }
}
