// A made voice: pulses P and noise N, mixed bin by bin and filtered by the minimum-phase envelope,
//   Y = g·H·(√(1 − n²)·P + n·N),
// where n is the noise's share of the amplitude. Partials only sample an envelope, so the power that
// they draw from it depends on the pitch; g makes it the frame's. Where they miss its only peak, g
// would raise noise, so the power that is missing goes to the partial nearest to that peak.
//
//   pulse  n as measured in voiced frames, and 1 in the others.
//   saw    n = 0, but for the top of unvoiced frames, which keeps the consonants. A sawtooth's slope
//          of 6 dB an octave would muffle the envelope, so it is divided out, which leaves pulses.
//   noise  no pulses. A whisper also lacks the bass that the vocal folds supply.

import { MinimumPhase } from '../../src/dsp/minimum-phase.js';
import type { OverlapAdd } from '../../src/dsp/short-time/overlap-add.js';
import { createWindow } from '../../src/dsp/short-time/window.js';
import {
  createSpectrum,
  fftSizeFor,
  forwardFft,
  inverseFft,
} from '../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';
import { ChannelNoise } from './channel-noise.js';
import {
  MOST_MAKE_UP,
  meanAtPartials,
  type Notes,
  partialAtPeak,
  type VoiceFrame,
} from './excitation.js';
import { PulseSource } from './source.js';

export type Mixture = 'pulse' | 'saw' | 'noise';

/** One frame of one channel, at bins 0 to N/2. */
export interface ChannelShape {
  /** What the result is to have. */
  power: number;
  /** ln |H|. */
  readonly levels: Float64Array;
  /** n, in a voiced frame of `pulse`. */
  readonly noise: Float64Array;
}

/** A piece of two hops, and the time that a voice's narrowest formant takes to die away. */
const TRANSFORM_SECONDS = 0.04;
/** Room for the mixing weights, which have no phase, to ring ahead of a piece. */
const MARGIN_SECONDS = 0.001;
/** A minimum-phase response comes about this long after its pulse, so pieces are placed early. */
const ADVANCE_SECONDS = 0.0015;
/** Where the partials need more gain than this, the breath of a voiced frame does not share it. */
const MOST_NOISE_GAIN = Math.SQRT2;
const WHISPER_CORNER_HZ = 300;
const SAW_HISS_FROM_HZ = 2000;
const SAW_HISS_TO_HZ = 4000;

/** N, above. */
export function mixedSize(sampleRate: number): number {
  return fftSizeFor(TRANSFORM_SECONDS * sampleRate);
}

/** How many samples before the last frame's centre a frame may still add to the output. */
export function mixedLead(sampleRate: number): number {
  return Math.ceil(MARGIN_SECONDS * sampleRate) + Math.round(ADVANCE_SECONDS * sampleRate);
}

function unvoicedNoise(mixture: Mixture, hz: number): number {
  if (mixture === 'noise') return hz / Math.hypot(hz, WHISPER_CORNER_HZ);
  if (mixture !== 'saw') return 1;
  return Math.max(0, Math.min(1, (hz - SAW_HISS_FROM_HZ) / (SAW_HISS_TO_HZ - SAW_HISS_FROM_HZ)));
}

export class MixedExcitation {
  readonly lead: number;
  private readonly source: PulseSource;
  private readonly noises: ChannelNoise;
  private readonly phase: MinimumPhase;
  private readonly unvoiced: Float64Array;
  private readonly clean: Float64Array;
  private readonly pulses: Spectrum;
  private readonly noise: Spectrum;
  private readonly pulsePowers: Float64Array;
  private readonly raised: { levels: Float64Array; shares: Float64Array };
  private readonly fade: Float64Array;
  private readonly piece: Float64Array;
  private readonly result: Float64Array;
  private pulsed = false;
  /** The power to be expected of Y / g, and the noise's part of it. */
  private power = 0.5;
  private noisePower = 0.5;

  constructor(
    private readonly mixture: Mixture,
    sampleRate: number,
    hop: number,
    channelCount: number,
  ) {
    const size = mixedSize(sampleRate);
    this.lead = mixedLead(sampleRate);
    this.source = new PulseSource(hop);
    this.noises = new ChannelNoise(sampleRate, hop, channelCount);
    this.phase = new MinimumPhase(size);
    this.clean = new Float64Array(size / 2 + 1);
    this.unvoiced = this.clean.map((_, k) => unvoicedNoise(mixture, (k * sampleRate) / size));
    this.pulses = createSpectrum(size);
    this.noise = createSpectrum(size);
    this.pulsePowers = this.clean.slice();
    this.raised = { levels: this.clean.slice(), shares: this.clean.slice() };
    this.fade = createWindow('hann', 2 * hop);
    this.piece = new Float64Array(Math.ceil(MARGIN_SECONDS * sampleRate) + 2 * hop);
    this.result = new Float64Array(size);
  }

  /** Runs the sources on to the next frame. `likeness` is as for `ChannelNoise`. */
  advance(frame: VoiceFrame, likeness: Float64Array | undefined): void {
    const { mixture, source } = this;
    this.noises.advance(likeness);
    if (mixture !== 'noise') source.advance(frame);
    this.pulsed =
      frame.notes.count > 0 && (mixture === 'saw' || (mixture === 'pulse' && frame.pitch > 0));
    if (this.pulsed) this.transform(source.pulses, this.pulses);
  }

  render(frame: VoiceFrame, channel: number, shape: ChannelShape, output: OverlapAdd): void {
    const { phase, raised, result } = this;
    this.transform(this.noises.channels[channel], this.noise);
    const voiced = this.mixture === 'pulse' ? shape.noise : this.clean;
    const shares = frame.pitch > 0 ? voiced : this.unvoiced;
    const spectrum = phase.of(shape.levels);
    if (this.pulsed) this.mix(shares, frame.notes);
    else this.shapeNoise();
    if (this.pulsed && shape.power > MOST_NOISE_GAIN ** 2 * this.power) {
      this.favourPulses(shape, shares, frame);
      phase.of(raised.levels);
      this.mix(raised.shares, frame.notes);
    }
    const gain = frame.gain * Math.min(MOST_MAKE_UP, Math.sqrt(shape.power / this.power));
    inverseFft(spectrum, result);
    output.add(result, frame.time - frame.hop - this.lead, result.length, gain);
  }

  reset(): void {
    this.source.reset();
    this.noises.reset();
  }

  private transform(signal: Float64Array, spectrum: Spectrum): void {
    const { fade, piece } = this;
    const margin = piece.length - fade.length;
    for (let n = 0; n < fade.length; n++) piece[margin + n] = fade[n] * signal[n];
    forwardFft(piece, spectrum);
  }

  /** Turns H into Y / g. */
  private mix(shares: Float64Array, { count, pitches, gains }: Notes): void {
    const { pulsePowers } = this;
    const { re, im } = this.phase.spectrum;
    const { re: pulseRe, im: pulseIm } = this.pulses;
    const { re: noiseRe, im: noiseIm } = this.noise;
    let noisePower = 0;
    for (let k = 0; k < re.length; k++) {
      const share = Math.min(1, shares[k]);
      const rest = Math.sqrt(1 - share * share);
      const a = re[k];
      const b = im[k];
      const power = a * a + b * b;
      noisePower += power * share * share;
      pulsePowers[k] = power * rest * rest;
      const c = rest * pulseRe[k] + share * noiseRe[k];
      const d = rest * pulseIm[k] + share * noiseIm[k];
      re[k] = a * c - b * d;
      im[k] = a * d + b * c;
    }
    this.noisePower = noisePower / re.length;
    let power = this.noisePower;
    for (let i = 0; i < count; i++) {
      if (pitches[i] > 0)
        power += gains[i] ** 2 * meanAtPartials(pulsePowers, re.length, pitches[i]);
    }
    this.power = power;
  }

  /** The same, with no pulses. */
  private shapeNoise(): void {
    const { unvoiced } = this;
    const { re, im } = this.phase.spectrum;
    const { re: noiseRe, im: noiseIm } = this.noise;
    const whole = this.mixture === 'saw';
    let power = 0;
    for (let k = 0; k < re.length; k++) {
      const share = whole ? 1 : unvoiced[k];
      const a = re[k] * share;
      const b = im[k] * share;
      power += a * a + b * b;
      re[k] = a * noiseRe[k] - b * noiseIm[k];
      im[k] = a * noiseIm[k] + b * noiseRe[k];
    }
    this.power = power / re.length;
  }

  /** Fills `raised`, for pulses that draw too little of the power. */
  private favourPulses(
    { levels, power }: ChannelShape,
    shares: Float64Array,
    { pitch, notes }: VoiceFrame,
  ): void {
    const drawn = this.power - this.noisePower;
    const { raised } = this;
    const noiseGain = pitch > 0 ? MOST_NOISE_GAIN : MOST_MAKE_UP;
    const wanted = power - noiseGain ** 2 * this.noisePower;
    const gain = Math.min(MOST_MAKE_UP, Math.sqrt(Math.max(0, wanted) / drawn));
    const scale = gain > noiseGain ? noiseGain / gain : 1;
    raised.levels.set(levels);
    for (let k = 0; k < shares.length; k++) raised.shares[k] = scale * shares[k];
    const missing = wanted / MOST_MAKE_UP ** 2 - drawn;
    if (missing > 0) this.raise(levels, notes, missing);
  }

  /** Adds a peak with no noise to the envelope, over one partial of each note. */
  private raise(levels: Float64Array, notes: Notes, missing: number): void {
    const { raised } = this;
    const last = levels.length - 1;
    for (let i = 0; i < notes.count; i++) {
      const pitch = notes.pitches[i];
      if (pitch === 0) continue;
      const centre = partialAtPeak(levels, pitch);
      const width = 2 * last * pitch;
      for (let k = Math.ceil(centre - width); k < Math.min(last, centre + width); k++) {
        const added =
          (missing / (2 * pitch)) * Math.cos((Math.PI * (k - centre)) / (2 * width)) ** 4;
        const power = Math.exp(2 * raised.levels[k]);
        raised.levels[k] = Math.log(power + added) / 2;
        raised.shares[k] *= Math.sqrt(power / (power + added));
      }
    }
  }
}
