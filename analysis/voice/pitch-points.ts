// A voice's pitch as the points that are stored, one to a frame.
//
// A low voice's pulses are heard one by one, so its points also say where they fall. The synthesizer
// sounds a pulse at the first point of a voiced stretch, and the rest by the integral of the pitch. So
// that first point is an extra one, put on the speaker's pulse, and later points are bent a little
// wherever the integral has drifted from the speaker's pulses.
import type { PitchPoint } from '../../src/control/pitch.js';
import { NearestPulse } from '../../src/kernels/voice/nearest-pulse.js';
import type { VoiceInput } from './voice-input.js';

/** Above this the pulses fuse, and bending the pitch does more harm than good. */
const HIGHEST_LOCKED_HZ = 120;
/** The pitch is bent by this much for each period that the pulses are late, up to a limit. */
const BEND_PER_PERIOD = 0.5;
const MOST_BEND = 0.025;
/** Pulses this many periods off are left alone, so that a steady note gains no jitter. */
const SLACK = 0.04;
/** A wave less sharp than this has no pulses to speak of. */
const LEAST_SHARPNESS = 0.3;

export class PitchPoints {
  /** The frame that the next point belongs to. */
  frame = 0;
  private readonly point: PitchPoint = { time: 0.5, frequencyHz: 0.5 };
  private readonly spoken: NearestPulse;
  /** At the last frame: the pitch given, and the periods since a made pulse. */
  private pitch = 0;
  private phase = 0;
  /** The samples for which the start of a voiced stretch has waited for a pulse. */
  private waited = 0;
  private early = false;

  constructor(private readonly input: VoiceInput) {
    this.spoken = new NearestPulse(input.sets[0]);
  }

  /** The frame's pitch must be known. It gives the same object each time. */
  next(): PitchPoint {
    const { point, input } = this;
    const position = this.frame * input.pitch.hop;
    const lead = this.early ? 0 : this.follow(position, input.pitch.ofFrame(this.frame));
    this.early = lead > 0;
    if (!this.early) this.frame++;
    point.time = (position - lead) / input.sampleRate;
    point.frequencyHz = this.pitch * input.sampleRate;
    return point;
  }

  reset(): void {
    this.frame = this.pitch = this.phase = this.waited = 0;
    this.early = false;
  }

  /** Returns how many samples before the frame an extra point goes, or 0. */
  private follow(position: number, pitch: number): number {
    const { mix, sampleRate } = this.input;
    const { hop } = this.input.pitch;
    const low = pitch > 0 && pitch * sampleRate < HIGHEST_LOCKED_HZ;
    const offset = low ? this.spoken.find(mix.samples, mix.indexOf(position), 1 / pitch) : 0;
    const locked = low && this.spoken.sharpness >= LEAST_SHARPNESS;
    if (this.pitch > 0 && pitch > 0) {
      this.phase = (this.phase + (hop * (this.pitch + pitch)) / 2) % 1;
      this.pitch = locked ? pitch * this.bendFor(-this.phase - offset * pitch) : pitch;
      this.phase += (hop * (this.pitch - pitch)) / 2;
      return 0;
    }
    const since = locked && position > 0 ? (offset > 0 ? 1 / pitch : 0) - offset : 0;
    const waiting = since >= hop && this.waited * pitch < 1;
    const lead = since < hop ? since : 0;
    this.waited = waiting ? this.waited + hop : 0;
    this.pitch = waiting ? 0 : pitch;
    this.phase = lead * pitch;
    return lead;
  }

  /** `late` is in periods. */
  private bendFor(late: number): number {
    const lag = late - Math.round(late);
    const bend = BEND_PER_PERIOD * Math.max(0, Math.abs(lag) - SLACK);
    return 1 + Math.sign(lag) * Math.min(MOST_BEND, bend);
  }
}
