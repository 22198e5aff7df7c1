// Plays one sound at a time round a loop, and fades from one to the next without losing its place.
// A place is in seconds of the first sound. A stretched result has `scale` seconds for each of those.
import type { Span } from '../model/settings.js';
import type { Sound } from '../work/sound.js';
import { bufferOf, FADE, fade, type Output } from './output.js';

/** Time for the audio thread to hear of a start, so that sources begin in step. */
const NOTICE_SECONDS = 0.04;

export class Player {
  /** Counts the times that the clock has jumped, after which other sources must start again. */
  epoch = 0;
  private readonly bus: GainNode;
  private voice: { source: AudioBufferSourceNode; fader: GainNode } | undefined;
  private sound: Sound | undefined;
  private scale = 1;
  private began = Infinity;
  private muted = false;

  constructor(
    private readonly output: Output,
    private start: number,
    private loop: Span,
  ) {
    this.bus = new GainNode(output.context);
    this.bus.connect(output.known);
  }

  /** The next time at which a source can be started, on a whole sample. */
  get soon(): number {
    const { currentTime, sampleRate } = this.output.context;
    return Math.ceil((currentTime + NOTICE_SECONDS) * sampleRate) / sampleRate;
  }

  placeAt(time: number): number {
    const { from, to } = this.loop;
    const place = this.start + Math.max(0, time - this.began) / this.scale;
    return place < to ? place : from + ((place - from) % (to - from));
  }

  /** With no sound, only the clock runs. With a `place`, it goes there. */
  cue(sound: Sound | undefined, scale: number, loop: Span, place?: number): void {
    const moved = loop.from !== this.loop.from || loop.to !== this.loop.to;
    const jumps = place !== undefined || moved || scale !== this.scale || this.epoch === 0;
    if (sound === this.sound && !jumps) return;
    // Copying a long sound takes time, which must not come out of the notice.
    if (sound) bufferOf(sound);
    const when = this.soon;
    if (jumps) {
      const start = place ?? this.placeAt(when);
      this.start = start >= loop.from && start < loop.to ? start : loop.from;
      Object.assign(this, { began: when, scale, loop, epoch: this.epoch + 1 });
    }
    this.release(when);
    this.sound = sound;
    if (!sound) return;
    const fader = new GainNode(this.output.context, { gain: 0 });
    this.voice = { source: this.inStep(sound, when, 0), fader };
    this.voice.source.connect(fader).connect(this.bus);
    fade(fader, sound.gain, when);
  }

  /** Starts a source at `when` that keeps `leadSeconds` ahead of the clock. */
  inStep(sound: Sound, when: number, leadSeconds: number): AudioBufferSourceNode {
    const { sampleRate } = sound;
    // Between samples, the browser would interpolate.
    const onSample = (place: number): number =>
      Math.round(place * this.scale * sampleRate) / sampleRate;
    const source = new AudioBufferSourceNode(this.output.context, {
      buffer: bufferOf(sound),
      loop: true,
      loopStart: onSample(this.loop.from),
      loopEnd: onSample(this.loop.to),
    });
    source.start(when, onSample(this.placeAt(when + leadSeconds)));
    return source;
  }

  mute(muted: boolean, when: number): void {
    if (muted !== this.muted) fade(this.bus, muted ? 0 : 1, when);
    this.muted = muted;
  }

  stop(): void {
    this.release(this.output.context.currentTime);
  }

  private release(when: number): void {
    if (!this.voice) return;
    const { source, fader } = this.voice;
    fade(fader, 0, when);
    source.stop(when + 15 * FADE);
    source.onended = () => fader.disconnect();
    this.voice = undefined;
  }
}
