// Sounds a voice's tracks, frame by frame. `synthesizeVoice` gives it stored ones, and the vocoder
// the last two frames of those that it is making.
import type { PitchPoint } from '../../src/control/pitch.js';
import { PitchWalk } from '../../src/control/pitch-line.js';
import type { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import { createRateChange } from '../../src/envelope/convert/voice-rate.js';
import { Cursor } from '../../src/envelope/cursor.js';
import { type Layout, SILENCE } from '../../src/envelope/envelope.js';
import { evenFrequencies, Sampler } from '../../src/envelope/sampler.js';
import type { Frame } from '../../src/envelope/track.js';
import { exponential } from '../../src/kernels/vector.js';
import { LOWEST_PITCH_HZ } from '../../src/voice.js';
import type { VoiceFrame } from '../excitation/excitation.js';
import {
  type ChannelShape,
  MixedExcitation,
  type Mixture,
  mixedSize,
} from '../excitation/mixed.js';
import { Reshaper } from './reshaper.js';
import type { SpokenPitch } from './timeline.js';

/** A power this near to that of a silent frame is silence. */
const SILENCE_SLACK = 1e-3;

/** A voice's pitch points, for a `Timeline`. */
export class VoicePitchReader implements SpokenPitch {
  readonly walk: PitchWalk;
  /** Whether a pitch has been too low to sound. */
  raised = false;

  constructor(
    private readonly sampleRate: number,
    pull: () => PitchPoint | undefined,
  ) {
    this.walk = new PitchWalk(pull);
  }

  get onset(): number {
    return this.walk.onset * this.sampleRate;
  }

  pitchAt(position: number): number {
    const hz = this.walk.at(position / this.sampleRate);
    this.raised ||= hz > 0 && hz < LOWEST_PITCH_HZ;
    return hz > 0 ? Math.max(LOWEST_PITCH_HZ, hz) / this.sampleRate : 0;
  }
}

/** A track, read at the bins of a transform. */
export class TrackReader {
  readonly cursor: Cursor;
  /** The track's own. */
  readonly sampleRate: number;
  private readonly sampler: Sampler;

  constructor(frames: Iterable<Frame>, layout: Layout, sampleRate: number) {
    this.sampleRate = layout.sampleRate;
    this.cursor = new Cursor(frames, layout);
    this.sampler = Sampler.atBins(layout, mixedSize(sampleRate), { sampleRate, lambda: 0 });
  }

  logMagnitudes(time: number, out: Float64Array): void {
    this.sampler.logMagnitudes(this.cursor.at(time), out);
  }
}

export interface ChannelTracks {
  envelope: TrackReader;
  /** Without it, voiced frames have no noise. */
  aperiodicity: TrackReader | undefined;
}

export class VoiceSynthesizer {
  readonly excitation: MixedExcitation;
  private readonly reshaper: Reshaper;
  private readonly shape: ChannelShape;
  private readonly own: Float64Array;
  private readonly rateChanges: ((levels: Float64Array) => void)[];

  constructor(
    private readonly sampleRate: number,
    private readonly mixture: Mixture,
    bands: number | undefined,
    hop: number,
    private readonly channels: readonly ChannelTracks[],
  ) {
    const size = mixedSize(sampleRate);
    this.excitation = new MixedExcitation(mixture, sampleRate, hop, channels.length);
    this.reshaper = new Reshaper(sampleRate, size, bands);
    this.own = new Float64Array(size / 2 + 1);
    this.shape = { power: 0, levels: this.own.slice(), noise: this.own.slice() };
    const bins = evenFrequencies(this.own.length, sampleRate);
    this.rateChanges = channels.map(({ envelope }) =>
      createRateChange(bins, envelope.sampleRate, sampleRate),
    );
  }

  /** `likeness` is as for `ChannelNoise`. */
  render(frame: VoiceFrame, outputs: readonly OverlapAdd[], likeness?: Float64Array): void {
    const { channels, excitation, shape, own } = this;
    const time = frame.position / this.sampleRate;
    excitation.advance(frame, likeness);
    for (let c = 0; c < channels.length; c++) {
      const { envelope, aperiodicity } = channels[c];
      envelope.logMagnitudes(time, own);
      this.rateChanges[c](own);
      this.reshaper.apply(own, frame.formantRatio, shape.levels);
      exponential(own, own, 2);
      let sum = -(own[0] + own[own.length - 1]) / 2;
      for (let k = 0; k < own.length; k++) sum += own[k];
      shape.power = sum / (own.length - 1);
      if (shape.power === 0 || Math.abs(shape.power / SILENCE ** 2 - 1) < SILENCE_SLACK) continue;
      if (aperiodicity && this.mixture === 'pulse' && frame.pitch > 0) {
        aperiodicity.logMagnitudes(time, shape.noise);
        exponential(shape.noise, shape.noise);
      }
      excitation.render(frame, c, shape, outputs[c]);
    }
  }
}
