// The pitch of one frame taken alone, for the estimators that adapt to it. They need no path: the
// voicing is a matter of degree, so a doubtful frame cannot make an envelope jump.
import { Candidates, lowestPitchHz } from './candidates.js';

export const LOWEST_PITCH_HZ = 50;
/** Above any voice, for the sake of flutes and violins. */
const HIGHEST_PITCH_HZ = 2000;
const UNVOICED_STRENGTH = 0.45;
const VOICED_STRENGTH = 0.65;

/** The hop of the estimators whose frames are long: 5 ms, as pitch moves faster than they do. */
export function pitchedHop(sampleRate: number, frameSize: number): number {
  return Math.min(Math.round(0.005 * sampleRate), frameSize >> 2);
}

export class FramePitch {
  /** These two mean nothing when `voicing` is 0. */
  frequencyHz = 0;
  periodicity = 0;
  /** From 0, for no pitch, to 1. */
  voicing = 0;
  private readonly candidates: Candidates;

  constructor(sampleRate: number, frameSize: number) {
    const minHz = Math.max(LOWEST_PITCH_HZ, lowestPitchHz(sampleRate, frameSize));
    const maxHz = Math.min(HIGHEST_PITCH_HZ, sampleRate / 4);
    this.candidates = new Candidates(sampleRate, frameSize, minHz, maxHz);
  }

  find(frame: Float64Array): void {
    const { candidates } = this;
    candidates.find(frame);
    this.voicing = 0;
    if (candidates.count === 0) return;
    const best = candidates.strongest();
    const rise =
      (candidates.strengths[best] - UNVOICED_STRENGTH) / (VOICED_STRENGTH - UNVOICED_STRENGTH);
    this.frequencyHz = candidates.frequenciesHz[best];
    this.periodicity = candidates.periodicities[best];
    this.voicing = Math.max(0, Math.min(1, rise));
  }
}
