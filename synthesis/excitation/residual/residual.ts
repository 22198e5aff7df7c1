// The voice's own excitation. Taking its envelope away and putting the wanted one on is a single
// minimum-phase filter, H = wanted / own, which is 1 when nothing is changed.
//
// To change pitch or time, voiced sound is cut into grains two periods long, centred on its pulses,
// and these are laid down at the new period (PSOLA: Moulines and Charpentier, 1990). The rest stays as
// it is, in faded pieces two hops long: unvoiced frames, and in every frame the band under the first
// partial, which holds a recording's offset, hum and rumble.

import type { History } from '../../../src/dsp/streaming/history.js';
import {
  addFaded,
  addSpectrum,
  applyFilter,
  type GrainArrays,
  lowBand,
  pieceSpectrum,
  ratioFilter,
} from '../../../src/kernels/voice/grains.js';
import { squareBins } from '../../../src/kernels/voice/periods.js';
import { MOST_MAKE_UP, meanAtPartials, type VoiceFrame } from '../excitation.js';
import { Epochs } from './epochs.js';
import { Grain, type OwnEnvelope } from './grain.js';
import { GrainSchedule } from './schedule.js';
import type { Splicer } from './splicer.js';

/** 40 dB, in nepers: an empty band is not raised for ever to stand in for a full one. */
const MOST_RESHAPING = 4.6;
/** The low band's filter is this many periods long, so it passes no partial, and half of the pitch. */
const LOW_BAND_PERIODS = 3;
/** It is worked out this often in a period. The straight lines between err by under −35 dB. */
const LOW_BAND_POINTS = 5;
/** The most that a filter may multiply the energy of a spliced piece by. */
const MOST_SPLICED = 2;
/** An unvoiced frame is divided, and its power weighed, as if it had this pitch. */
const UNVOICED_HZ = 150;

/** Parts of the workspace. `fade` and `low` are two hops long. */
export interface ResidualArrays {
  sets: GrainArrays[];
  fade: Float64Array;
  low: Float64Array;
}

/** How many samples before the last frame's centre a frame may still add to the output. */
export function residualLead(longestPeriod: number): number {
  return Math.ceil(longestPeriod) + 2;
}

export class ResidualExcitation {
  /** The input sample about which the frame's envelope is to be taken. */
  centre = 0;
  /** Whether the frame is made of grains, and the input sample at the centre of its piece. */
  private grainy = false;
  private piece = 0;
  private readonly schedule: GrainSchedule;
  private readonly grain: Grain;
  private readonly largest: GrainArrays;

  /** Marks are found in `mix`. Only a stretch has a `splicer`. */
  constructor(
    private readonly sampleRate: number,
    longestPeriod: number,
    private readonly arrays: ResidualArrays,
    mix: History,
    private readonly splicer: Splicer | undefined,
  ) {
    this.largest = arrays.sets[arrays.sets.length - 1];
    this.schedule = new GrainSchedule(arrays.fade.length / 2, new Epochs(arrays.sets[0], mix));
    this.grain = new Grain(longestPeriod);
  }

  /** Decides what the frame is made of. Returns whether `render` needs its envelope. */
  plan(frame: VoiceFrame, reshaped: boolean): boolean {
    const { splicer, schedule } = this;
    splicer?.advance(frame);
    // A contour that only crosses 0 does not interrupt the grains.
    const inTune = frame.notes.unchanged && frame.nextNotes.unchanged;
    this.grainy = frame.pitch > 0 && !(inTune && (!splicer || splicer.attacking));
    this.piece = this.centre = splicer ? splicer.piece : frame.position;
    if (!this.grainy) {
      schedule.reset();
      return reshaped;
    }
    const position = splicer ? Math.max(splicer.floor, frame.position) : frame.position;
    this.centre = Math.round(position);
    schedule.plan(frame, position, this.piece);
    return schedule.count > 0;
  }

  /** One channel. With `reshaped`, the envelope's arrays also hold the one that is wanted. */
  render(
    frame: VoiceFrame,
    history: History,
    envelope: OwnEnvelope,
    reshaped: boolean,
    ring: Float64Array,
  ): void {
    const { largest } = this;
    const { fade, low } = this.arrays;
    const { samples } = history;
    const from = history.indexOf(this.piece - frame.hop);
    const start = frame.time - frame.hop;
    if (!this.grainy && (!reshaped || envelope.power === 0)) {
      addFaded(largest, samples, from, fade, ring, start, frame.gain);
      return;
    }
    const pitch = frame.pitch || UNVOICED_HZ / this.sampleRate;
    const spacing = Math.ceil(1 / (LOW_BAND_POINTS * pitch));
    lowBand(largest, samples, from, LOW_BAND_PERIODS / pitch, spacing, low);
    addFaded(largest, low, 0, fade, ring, start, frame.gain);
    if ((this.grainy && this.schedule.count === 0) || envelope.power === 0) return;
    const { arrays } = envelope;
    if (reshaped) ratioFilter(arrays, MOST_RESHAPING);
    if (this.grainy) {
      this.layGrains(frame, history, envelope, reshaped, ring);
      return;
    }
    pieceSpectrum(arrays, samples, from, low, fade);
    const before = this.splicer ? energyOf(arrays) : 0;
    applyFilter(arrays);
    let gain = makeUpFor(arrays, pitch);
    // A piece's fade spreads it into empty bands, which the filter may raise. That cancels from piece
    // to piece, but not across a splice.
    if (before > 0) gain = Math.min(gain, Math.sqrt((MOST_SPLICED * before) / energyOf(arrays)));
    addSpectrum(arrays, 0, ring, start, frame.gain * gain);
  }

  reset(): void {
    this.splicer?.reset();
    this.schedule.reset();
  }

  private layGrains(
    frame: VoiceFrame,
    history: History,
    envelope: OwnEnvelope,
    reshaped: boolean,
    ring: Float64Array,
  ): void {
    const { grain, schedule } = this;
    for (let i = 0; i < schedule.count; i++) {
      grain.mark = schedule.marks[i];
      grain.time = schedule.times[i];
      grain.pitch = schedule.pitches[i];
      grain.gain = frame.gain * schedule.gains[i];
      grain.lay(history, frame.pitch, envelope, reshaped, ring);
    }
  }
}

function energyOf(arrays: GrainArrays): number {
  squareBins(arrays, arrays.spectrum, 1);
  return meanAtPartials(arrays.raw, arrays.bins, 1 / arrays.size, arrays.size);
}

/** The gain that gives a filtered piece back its power. */
function makeUpFor(arrays: GrainArrays, pitch: number): number {
  const { size, bins, raw, powers } = arrays;
  squareBins(arrays, arrays.other, 1);
  const step = size * pitch;
  let before = 0;
  let after = 0;
  for (let bin = step; bin < bins - 1; bin += step) {
    const k = Math.round(bin);
    before += powers[k];
    after += powers[k] * raw[size + k];
  }
  return Math.min(MOST_MAKE_UP, Math.sqrt(before / after));
}
