// Pitch and voicing as a sound streams in: each frame's candidates, then the best path through them.

import type { Samples } from '../../src/audio.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { Framer } from '../../src/dsp/short-time/framer.js';
import { SpecenvError } from '../../src/errors.js';
import { MAX_FRAME_SIZE } from '../../src/limits.js';
import { integer, real, type Settings } from '../../src/options.js';
import { Decimator } from '../frames/decimator.js';
import { Candidates, pitchFrameSize } from './candidates.js';
import { Correlator, PITCH_FILTER, pitchRate } from './correlator.js';
import { MainsHum } from './mains-hum.js';
import { PitchPath } from './path.js';
import { USUAL_THRESHOLD, Voicing } from './voicing.js';

export const pitchOptions = {
  minHz: real({ about: 'the lowest pitch sought', unit: 'Hz', min: 20, max: 2000, default: 50 }),
  maxHz: real({ about: 'the highest pitch sought', unit: 'Hz', min: 40, max: 5000, default: 2200 }),
  voicingThreshold: real({
    about: 'how strongly a loud, clean frame must repeat to be voiced; higher leaves fewer voiced',
    min: 0,
    max: 1,
    default: USUAL_THRESHOLD,
  }),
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

type Parsed = Settings<typeof pitchOptions>;
type TrackerSettings = Omit<Parsed, 'voicingThreshold'> & Partial<Parsed>;

export class PitchTracker {
  readonly hop: number;
  /** Frame m has been delivered by the time that m·hop + `latency` samples are in. */
  readonly latency: number;
  private readonly lookAhead: number;
  private readonly decimator: Decimator;
  private readonly framer: Framer<Float32Array>;
  private readonly candidates: Candidates;
  private readonly hum: MainsHum;
  private readonly voicing: Voicing;
  private readonly path: PitchPath;
  private readonly frame: PitchFrame = { time: 0.5, frequencyHz: 0.5, periodicity: 0.5 };
  private taken = 0;
  /** The last frame's number, once the sound has ended. */
  private last = Infinity;

  /** `onFrame` is given the same object each time. */
  constructor(
    private readonly sampleRate: number,
    { minHz, maxHz, hop, lookAheadMs, voicingThreshold = USUAL_THRESHOLD }: TrackerSettings,
    private readonly onFrame: (frame: PitchFrame) => void,
  ) {
    if (minHz >= Math.min(maxHz, sampleRate / 2)) {
      throw new SpecenvError(
        'bad-option',
        `\`minHz\` must be below \`maxHz\` (${maxHz}) and half the sample rate (${sampleRate / 2}), not ${minHz}`,
      );
    }
    this.hop = hop ?? Math.round(0.005 * sampleRate);
    this.lookAhead = Math.round((lookAheadMs * sampleRate) / 1000 / this.hop);
    const ahead = pitchFrameSize(sampleRate, minHz) / 2;
    this.latency = ahead + this.lookAhead * this.hop;

    const topHz = Math.min(maxHz, sampleRate / 2);
    const rate = pitchRate(minHz, topHz);
    const correlator = new Correlator(rate, minHz);
    const { frame } = correlator.arrays;
    const hopSeconds = this.hop / sampleRate;
    this.decimator = new Decimator(sampleRate, rate, PITCH_FILTER);
    // Where the decimator's delay leaves no room for half of a frame, the frame lies a little early.
    const room = Math.floor(((ahead - this.decimator.ahead) * rate) / sampleRate + 0.5);
    this.framer = new Framer<Float32Array>(
      frame,
      (this.hop * rate) / sampleRate,
      Math.min(frame.length / 2, room),
    );
    this.candidates = new Candidates(correlator, minHz, topHz);
    this.hum = new MainsHum(correlator, hopSeconds);
    this.voicing = new Voicing(correlator, voicingThreshold, hopSeconds);
    this.path = new PitchPath(this.lookAhead, hopSeconds);
  }

  push(samples: Samples, from = 0, count: number = samples.length - from): void {
    // Like the decimator, the first frames see the first value where the sound has not begun.
    if (this.taken === 0 && count > 0) this.framer.frame.fill(samples[from]);
    this.taken += count;
    for (let done = 0; done < count; ) {
      done += this.decimator.push(samples, from + done, count - done);
      this.frameOutput();
    }
  }

  /** Delivers the frames that are left, up to the last whose centre is within or at the end. */
  end(): void {
    const { framer } = this;
    this.last = Math.floor(this.taken / this.hop);
    while (framer.index <= this.last) {
      this.decimator.push(undefined, 0, this.latency);
      this.frameOutput();
    }
    for (let age = Math.min(this.lookAhead, framer.index) - 1; age >= 0; age--) this.deliver(age);
  }

  reset(): void {
    this.taken = 0;
    this.last = Infinity;
    this.decimator.reset();
    this.framer.reset();
    this.hum.reset();
    this.voicing.reset();
    this.path.reset();
  }

  private frameOutput(): void {
    const { framer } = this;
    const { output, count } = this.decimator;
    for (let done = 0; framer.index <= this.last; ) {
      const taken = framer.push(output, done, count - done);
      this.hum.push(output, done, taken);
      done += taken;
      if (framer.needed > 0) return;
      this.step();
    }
  }

  private step(): void {
    const { candidates, hum, voicing, path, framer } = this;
    candidates.find();
    hum.judge(candidates);
    candidates.judgeLocally();
    voicing.judge(candidates);
    path.add(candidates, voicing);
    if (hum.foundSeconds > 0) {
      path.unvoice(Math.ceil((hum.foundSeconds * this.sampleRate) / this.hop));
    }
    framer.advance();
    if (framer.index > this.lookAhead) this.deliver(this.lookAhead);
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
