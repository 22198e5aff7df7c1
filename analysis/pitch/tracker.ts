// Pitch and voicing as a sound streams in: each frame's candidates, then the best path through them.

import type { Samples } from '../../src/audio.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { SpecenvError } from '../../src/errors.js';
import { MAX_FRAME_SIZE } from '../../src/limits.js';
import { integer, real, type Settings } from '../../src/options.js';
import { Candidates, pitchFrameSize } from './candidates.js';
import { PitchPath } from './path.js';

export const pitchOptions = {
  minHz: real({ about: 'the lowest pitch sought', unit: 'Hz', min: 20, max: 2000, default: 50 }),
  maxHz: real({ about: 'the highest pitch sought', unit: 'Hz', min: 40, max: 5000, default: 1100 }),
  hop: integer({
    about: 'the step between frames',
    unit: 'samples',
    min: 1,
    max: MAX_FRAME_SIZE,
    otherwise: '5 ms',
  }),
  lookAheadMs: real({
    about: "how much of what follows helps to settle a frame's octave and voicing",
    unit: 'ms',
    min: 0,
    max: 1000,
    default: 100,
  }),
};

export class PitchTracker {
  readonly hop: number;
  /** Frame m is delivered once m·hop + `latency` samples are in. */
  readonly latency: number;
  private readonly lookAhead: number;
  private readonly framer: Framer;
  private readonly candidates: Candidates;
  private readonly path: PitchPath;
  private readonly frame: PitchFrame = { time: 0, frequencyHz: 0, periodicity: 0 };
  private taken = 0;

  /** `onFrame` is given the same object each time. */
  constructor(
    private readonly sampleRate: number,
    { minHz, maxHz, hop, lookAheadMs }: Settings<typeof pitchOptions>,
    private readonly onFrame: (frame: PitchFrame) => void,
  ) {
    if (minHz >= Math.min(maxHz, sampleRate / 2)) {
      throw new SpecenvError(
        'bad-option',
        `\`minHz\` must be below \`maxHz\` (${maxHz}) and half the sample rate (${sampleRate / 2}), not ${minHz}`,
      );
    }
    const frameSize = pitchFrameSize(sampleRate, minHz);
    this.hop = hop ?? Math.round(0.005 * sampleRate);
    this.lookAhead = Math.round((lookAheadMs * sampleRate) / 1000 / this.hop);
    this.framer = new Framer(frameSize, this.hop);
    this.latency = this.framer.ahead + this.lookAhead * this.hop;
    this.candidates = new Candidates(sampleRate, frameSize, minHz, maxHz, this.hop);
    this.path = new PitchPath(this.lookAhead, this.hop / sampleRate);
  }

  push(samples: Samples, from = 0, count: number = samples.length - from): void {
    this.taken += count;
    for (let done = 0; done < count; ) {
      done += this.framer.push(samples, from + done, count - done);
      if (this.framer.needed === 0) this.step();
    }
  }

  /** Delivers the frames that are left, up to the last whose centre is within or at the end. */
  end(): void {
    const { framer } = this;
    while (framer.index * this.hop <= this.taken) {
      framer.push(undefined, 0, framer.needed);
      this.step();
    }
    for (let age = Math.min(this.lookAhead, framer.index) - 1; age >= 0; age--) this.deliver(age);
  }

  reset(): void {
    this.taken = 0;
    this.framer.reset();
    this.candidates.reset();
    this.path.reset();
  }

  private step(): void {
    this.candidates.find(this.framer.frame);
    this.path.add(this.candidates);
    this.framer.advance();
    if (this.framer.index > this.lookAhead) this.deliver(this.lookAhead);
  }

  private deliver(age: number): void {
    const { frame, path } = this;
    path.decide(age);
    frame.time = ((this.framer.index - 1 - age) * this.hop) / this.sampleRate;
    frame.frequencyHz = path.frequencyHz;
    frame.periodicity = path.periodicity;
    this.onFrame(frame);
  }
}
