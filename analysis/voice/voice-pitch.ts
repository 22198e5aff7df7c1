// The speaker's pitch for each of the vocoder's frames: tracked in the mix of the channels, refined,
// and kept until the frame is rendered. A tracker calls the first and last periods of a vowel
// unvoiced, and noise there sounds rough, so each voiced stretch is lengthened a little at both ends.

import { PitchTracker } from '../pitch/tracker.js';
import { PeriodPair, pairReach } from './period-pair.js';
import { refinePeriod } from './refine-period.js';
import type { Samples } from '../../src/audio.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { HIGHEST_PITCH } from '../../synthesis/excitation/source.js';
import type { VocoderSettings } from '../../workflows/vocoder/options.js';
import type { VocoderPlan } from '../../workflows/vocoder/plan.js';

const EDGE_MS = 10;

export class VocoderPitch {
  /** A frame's pitch is known once this many samples from its centre on are in. */
  readonly latency: number;
  private readonly tracker: PitchTracker;
  private readonly framer: Framer;
  private readonly pair: PeriodPair;
  /** By frame number, in a ring. */
  private readonly pitches: Float64Array;
  /** How many frames a voiced stretch gains before its start and after its end. */
  private readonly before: number;
  private readonly after: number;
  private tracked = 0;
  private sounded = false;
  private lastVoiced = -Infinity;

  constructor(
    private readonly plan: VocoderPlan,
    { minHz, maxHz, lookAheadMs }: VocoderSettings,
  ) {
    const { sampleRate, inputHop: hop } = plan;
    const framesIn = (ms: number): number => Math.round((ms * sampleRate) / 1000 / hop);
    this.tracker = new PitchTracker(sampleRate, { minHz, maxHz, hop, lookAheadMs }, (frame) => {
      this.pitches[this.tracked++ % this.pitches.length] = frame.frequencyHz / sampleRate;
    });
    this.before = framesIn(Math.min(EDGE_MS, lookAheadMs));
    this.after = framesIn(EDGE_MS);
    const reach = pairReach(plan.longestPeriod);
    this.latency = Math.max(reach, Math.ceil(this.tracker.latency + this.before * hop));
    this.framer = new Framer(reach + this.latency, hop, this.latency);
    this.pair = new PeriodPair(plan.size);
    this.pitches = new Float64Array(Math.ceil((this.latency + plan.reach) / hop) + 4);
  }

  /** Whether there has been sound, but never a pitch. */
  get pitchless(): boolean {
    return this.sounded && this.lastVoiced === -Infinity;
  }

  /** Takes at most a hop. */
  push(samples: Samples, count: number): void {
    const { framer } = this;
    this.tracker.push(samples, 0, count);
    for (let done = 0; done < count; ) {
      done += framer.push(samples, done, count - done);
      if (framer.needed === 0) this.settle();
    }
  }

  /** In cycles a sample, and 0 where the sound is unvoiced. */
  at(frame: number): number {
    return this.pitches[frame % this.pitches.length];
  }

  reset(): void {
    this.tracked = 0;
    this.sounded = false;
    this.lastVoiced = -Infinity;
    this.tracker.reset();
    this.framer.reset();
  }

  private settle(): void {
    const { framer, pitches } = this;
    const { index, frame } = framer;
    this.sounded ||= frame[frame.length - framer.ahead] !== 0;
    let pitch = this.at(index);
    if (pitch > 0) this.lastVoiced = index;
    else if (index - this.lastVoiced <= this.after) pitch = this.at(index - 1);
    for (let i = 1; i <= this.before && pitch === 0; i++) pitch = this.at(index + i);
    if (pitch > 0) {
      const period = this.held(1 / pitch);
      const spectra = this.pair.take(frame, frame.length - framer.ahead, period);
      pitches[index % pitches.length] = 1 / this.held(refinePeriod(spectra, period));
    }
    framer.advance();
  }

  private held(period: number): number {
    return Math.max(1 / HIGHEST_PITCH, Math.min(this.plan.longestPeriod, period));
  }
}
