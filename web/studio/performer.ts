// Playing by hand: the keys, and the microphone. What is played is heard at once through the live
// nodes, and then becomes part of the settings, so that the result has it too.
import { withSound } from './model/settings.js';
import { keepTake } from './model/takes.js';
import { type Keys, overdub, Tape } from './model/tape.js';
import type { Session } from './session.js';
import { keep } from './work/backstage.js';

const NO_KEYS: Keys = new Map();
const keysOf = (chord: number[]): Keys => new Map(chord.map((key) => [key, 1]));

export class Performer {
  private readonly down = new Map<number, number>();
  /** Every key that has been down since the hands were last off. */
  private struck = new Map<number, number>();
  private tape: Tape | undefined;
  /** What to add to the context's time to get the tape's. */
  private tapeOffset = 0;

  /** The carrier that the take last met. */
  private met = '';
  /** How many takes have ended, and are not in storage. */
  private unstored = 0;

  constructor(private readonly session: Session) {
    session.store.watch(() => this.meetCarrier());
  }

  /** The keys that sound. */
  get lit(): Keys {
    const { carrier, chord } = this.session.store.settings;
    return this.session.keys ?? (carrier === 'chord' ? keysOf(chord) : NO_KEYS);
  }

  /** Whether leaving the page would lose a recording. */
  get hasUnstoredTake(): boolean {
    return this.session.deck.microphone !== undefined || this.unstored > 0;
  }

  private get holds(): boolean {
    return this.session.store.view.keys === 'hold';
  }

  press(key: number, velocity = 1): void {
    if (this.session.job.mode !== 'cross' || this.down.has(key)) return;
    if (this.down.size === 0) this.struck = new Map();
    this.down.set(key, velocity);
    this.struck.set(key, 1);
    this.sound(new Map(this.holds ? this.struck : this.down));
  }

  /** With no key, all are let go. */
  release(key?: number): void {
    if (key === undefined ? this.down.size === 0 : !this.down.delete(key)) return;
    if (key === undefined) this.down.clear();
    if (!this.holds) this.sound(new Map(this.down));
    if (this.down.size === 0) this.commit();
  }

  /** A pointer has one finger, so it builds a held chord key by key. */
  toggle(key: number): void {
    this.struck = new Map(this.lit);
    if (!this.struck.delete(key)) this.struck.set(key, 1);
    this.sound(new Map(this.struck));
    this.commit();
  }

  /** Goes back to the second sound. */
  clear(): void {
    this.tape = this.session.keys = undefined;
    this.session.store.change({ carrier: 'sound', chord: [], notes: [], midi: undefined });
  }

  async toggleMicrophone(): Promise<void> {
    const { deck, store, backstage } = this.session;
    if (!deck.microphone) {
      await deck.record(() => this.toggleMicrophone()).finally(() => store.notify());
      return store.look({ heard: 'result' });
    }
    this.tape?.write(NO_KEYS, deck.place);
    const notes = this.tape?.notes ?? [];
    this.tape = this.session.keys = undefined;
    this.down.clear();
    const take = deck.endTake();
    store.notify();
    if (!take?.channels[0].length) return;
    this.unstored++;
    const file = await keep('microphone.wav', await backstage.run('wav', take, 'float32'), true);
    const sound = await backstage.openSound(file);
    store.change({
      ...withSound('first', sound),
      ...(notes.length > 0 && { carrier: 'notes', notes, midi: undefined }),
    });
    try {
      await keepTake(sound);
      this.unstored--;
    } catch (error) {
      this.session.say(`The take could not be stored: ${(error as Error).message}`);
    }
  }

  /** During a take, a carrier that is picked replaces what has been played, and a chord is held. */
  private meetCarrier(): void {
    const { deck, store } = this.session;
    const { mode, carrier, chord, notes } = store.settings;
    const met = deck.microphone ? [mode, carrier, chord, notes.length].join() : '';
    if (met === this.met) return;
    this.met = met;
    if (!met) return;
    this.tape = undefined;
    this.session.keys = mode === 'cross' && carrier === 'chord' ? keysOf(chord) : undefined;
    this.session.keysLetGo = false;
    deck.follow();
  }

  private sound(keys: Keys): void {
    const { session } = this;
    const { deck, store } = session;
    deck.play();
    const time = deck.output?.context.currentTime ?? 0;
    if (!this.tape && (deck.microphone || !this.holds)) {
      this.tape = new Tape();
      this.tapeOffset = deck.place - time;
      // The chord that was sounding is part of the take.
      if (deck.microphone) this.tape.write(this.lit, 0);
    }
    this.tape?.write(keys, time + this.tapeOffset);
    [session.keys, session.keysLetGo] = [keys, false];
    store.look({ heard: 'result' });
  }

  private commit(): void {
    const { session, tape } = this;
    const { settings, view, whole } = session.store;
    if (session.deck.microphone) return;
    this.tape = undefined;
    session.keysLetGo = true;
    if (!tape) {
      const chord = [...this.struck.keys()].sort((a, b) => a - b);
      return session.store.change({ carrier: chord.length > 0 ? 'chord' : 'sound', chord });
    }
    const before = settings.carrier === 'notes' ? settings.notes : [];
    const notes = overdub(before, tape.notes, view.loop ?? whole);
    session.store.change({ carrier: 'notes', notes, midi: undefined });
  }
}
