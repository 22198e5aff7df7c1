// The pitch of one frame taken alone, for the estimators that adapt to it. They need no path: the
// voicing is a matter of degree, so a doubtful frame cannot make an envelope jump.
import { copy } from '../../src/dsp/streaming/copy.js';
import { Decimator } from '../frames/decimator.js';
import { Candidates } from './candidates.js';
import { Correlator, PITCH_FILTER, pitchRate } from './correlator.js';

export const LOWEST_PITCH_HZ = 50;
/** Above any voice, for the sake of flutes and violins. */
const HIGHEST_PITCH_HZ = 2200;
const UNVOICED_STRENGTH = 0.45;
const VOICED_STRENGTH = 0.65;

/** The hop of the estimators whose frames are long: 5 ms, as pitch moves faster than they do. */
export function pitchedHop(sampleRate: number, frameSize: number): number {
  return Math.min(Math.round(0.005 * sampleRate), frameSize >> 2);
}

/** A frame that is too short to show any pitch has none of these. */
interface Stages {
  decimator: Decimator;
  low: Float32Array;
  candidates: Candidates;
}

export class FramePitch {
  /** These two mean nothing when `voicing` is 0. */
  frequencyHz = 0;
  periodicity = 0;
  /** From 0, for no pitch, to 1. */
  voicing = 0;
  private readonly stages: Stages | undefined;
  private readonly scaled: Float32Array;

  constructor(sampleRate: number, frameSize: number) {
    const minHz = Math.max(LOWEST_PITCH_HZ, (3 * sampleRate) / frameSize);
    const maxHz = Math.min(HIGHEST_PITCH_HZ, sampleRate / 4);
    this.scaled = new Float32Array(frameSize);
    if (minHz > maxHz) return;
    const rate = pitchRate(minHz, maxHz);
    const correlator = new Correlator(
      rate,
      minHz,
      2 * Math.floor((frameSize * rate) / sampleRate / 2),
    );
    this.stages = {
      decimator: new Decimator(sampleRate, rate, PITCH_FILTER),
      low: correlator.arrays.frame,
      candidates: new Candidates(correlator, minHz, maxHz),
    };
  }

  find(frame: Float64Array): void {
    this.voicing = 0;
    if (!this.stages) return;
    const { decimator, low, candidates } = this.stages;
    const { scaled } = this;
    // At a peak of 1, any level fits 32 bits and is rounded alike.
    let peak = 0;
    for (let n = 0; n < frame.length; n++) {
      const size = Math.abs(frame[n]);
      if (size > peak) peak = size;
    }
    if (peak === 0) return;
    const gain = 1 / peak;
    for (let n = 0; n < frame.length; n++) scaled[n] = gain * frame[n];
    decimator.reset();
    for (let taken = 0, made = 0; made < low.length; made += decimator.count) {
      const left = scaled.length - taken;
      if (left > 0) taken += decimator.push(scaled, taken, left);
      else decimator.push(undefined, 0, decimator.ahead);
      copy(decimator.output, 0, low, made, Math.min(decimator.count, low.length - made));
    }
    candidates.find();
    if (candidates.count === 0) return;
    const best = candidates.strongest();
    const rise =
      (candidates.strengths[best] - UNVOICED_STRENGTH) / (VOICED_STRENGTH - UNVOICED_STRENGTH);
    this.frequencyHz = candidates.frequenciesHz[best];
    this.periodicity = candidates.periodicities[best];
    this.voicing = Math.max(0, Math.min(1, rise));
  }
}
