// Notices when work that follows one pitch is given sound that has no single pitch.
import type { Samples, SignalFormat } from '../../../src/audio.js';
import { LISTEN_SECONDS, Listener } from './listener.js';

/** Of the energy. A voice's breaths and pauses hold far less. */
const LARGE_SHARE = 0.3;

export const NO_SINGLE_PITCH =
  'much of the sound has no single pitch, as with chords, drums or a room';

export class SinglePitchWatch {
  private readonly listener: Listener;

  constructor(format: SignalFormat, channel: number | undefined) {
    const ahead = LISTEN_SECONDS * format.sampleRate;
    this.listener = new Listener(format, channel, ahead, ahead, 'pitch');
  }

  /** Takes up to `MOST_HEARD` samples, and says whether there is cause to warn already. */
  hear(input: readonly Samples[], count: number): boolean {
    this.listener.hear(input, count);
    return this.listener.heardLongOther;
  }

  /** Says whether the whole sound gave cause to warn. */
  finish(): boolean {
    this.listener.finish();
    return this.listener.otherShare > LARGE_SHARE;
  }

  reset(): void {
    this.listener.reset();
  }
}
