// A voice's pitch as the points that are stored, one to a frame.
//
// A low voice's pulses are heard one by one, so its points also say where they fall. The synthesizer
// sounds a pulse at the first point of a voiced stretch, and the rest by the integral of the pitch,
// which is refined well enough to keep in step. So that first point is an extra one, put on the
// speaker's pulse.
import type { PitchPoint } from '../../src/control/pitch.js';
import { NearestPulse } from '../../src/kernels/voice/nearest-pulse.js';
import type { VoiceInput } from './voice-input.js';

/** Above this the pulses fuse. */
const HIGHEST_PLACED_HZ = 120;
/** A wave less sharp than this has no pulses to speak of. */
const LEAST_SHARPNESS = 0.3;

export class PitchPoints {
  /** The frame that the next point belongs to. */
  frame = 0;
  private readonly point: PitchPoint = { time: 0.5, frequencyHz: 0.5 };
  private readonly pulse: NearestPulse;
  private voiced = false;
  /** The samples for which the start of a voiced stretch has waited for a pulse. */
  private waited = 0;

  constructor(private readonly input: VoiceInput) {
    this.pulse = new NearestPulse(input.sets[0]);
  }

  /** The frame's pitch must be known. It gives the same object each time. */
  next(): PitchPoint {
    const { point } = this;
    const { sampleRate, pitch: pitches } = this.input;
    const position = this.frame * pitches.hop;
    const pitch = pitches.ofFrame(this.frame);
    const since = this.voiced || position === 0 ? 0 : this.sincePulse(position, pitch);
    const waiting = since >= pitches.hop && this.waited * pitch < 1;
    const lead = since < pitches.hop ? since : 0;
    this.waited = waiting ? this.waited + pitches.hop : 0;
    this.voiced = pitch > 0 && !waiting;
    if (lead === 0) this.frame++;
    point.time = (position - lead) / sampleRate;
    point.frequencyHz = this.voiced ? pitch * sampleRate : 0;
    return point;
  }

  reset(): void {
    this.frame = this.waited = 0;
    this.voiced = false;
  }

  /** In samples, or 0 where pulses are not heard one by one. */
  private sincePulse(position: number, pitch: number): number {
    const { mix, sampleRate } = this.input;
    if (pitch === 0 || pitch * sampleRate >= HIGHEST_PLACED_HZ) return 0;
    const offset = Math.round(this.pulse.find(mix.samples, mix.indexOf(position), 1 / pitch));
    if (this.pulse.sharpness < LEAST_SHARPNESS) return 0;
    return offset > 0 ? Math.round(1 / pitch) - offset : -offset;
  }
}
