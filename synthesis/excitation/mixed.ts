// A made voice: pulses P and noise N, mixed bin by bin and filtered by the minimum-phase envelope,
//   Y = g·H·(√(1 − n²)·P + n·N),
// where n is the noise's share of the amplitude. Partials only sample an envelope, so the power that
// they draw from it depends on the pitch; g makes it the frame's.
//
//   pulse  n as measured in voiced frames, and 1 in the others.
//   saw    n = 0, but for the top of unvoiced frames, which keeps the consonants. A sawtooth's slope
//          of 6 dB an octave would muffle the envelope, so it is divided out, which leaves pulses.
//   noise  no pulses. A whisper also lacks the bass that the vocal folds supply.

import { MinimumPhase } from '../../src/dsp/minimum-phase.js';
import { createSpectrum, forwardFft, inverseFft } from '../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../src/kernels/spectra/spectrum.js';
import {
  cutPiece,
  type Excitation,
  meanAtPartials,
  type VoiceChannel,
  type VoiceFrame,
} from './excitation.js';
import { Source } from './source.js';

/** `hiss` is plain noise, for what is unvoiced in a sound that is otherwise its own excitation. */
export type Mixture = 'pulse' | 'saw' | 'noise' | 'hiss';

/** Room for the mixing weights, which have no phase, to ring ahead of a piece. */
const MARGIN_SECONDS = 0.001;
/** A minimum-phase response comes about this long after its pulse, so pieces are placed early. */
const ADVANCE_SECONDS = 0.0015;
const WHISPER_CORNER_HZ = 300;
const SAW_HISS_FROM_HZ = 2000;
const SAW_HISS_TO_HZ = 4000;
/** Of amplitude. Where no partial meets the envelope's peaks, the valleys are not raised further. */
const MOST_MAKE_UP = 4;

function unvoicedNoise(mixture: Mixture, hz: number): number {
  if (mixture === 'noise') return hz / Math.hypot(hz, WHISPER_CORNER_HZ);
  if (mixture !== 'saw') return 1;
  return Math.max(0, Math.min(1, (hz - SAW_HISS_FROM_HZ) / (SAW_HISS_TO_HZ - SAW_HISS_FROM_HZ)));
}

export class MixedExcitation implements Excitation {
  readonly lead: number;
  private readonly margin: number;
  private readonly source: Source;
  private readonly phase: MinimumPhase;
  private readonly unvoiced: Float64Array;
  private readonly clean: Float64Array;
  private readonly pulses: Spectrum;
  private readonly noise: Spectrum;
  private readonly pulsePowers: Float64Array;
  private readonly piece: Float64Array;
  private readonly result: Float64Array;

  constructor(
    private readonly mixture: Mixture,
    sampleRate: number,
    size: number,
    hop: number,
    mostNotes: number,
  ) {
    const bins = size / 2 + 1;
    this.margin = Math.ceil(MARGIN_SECONDS * sampleRate);
    this.lead = this.margin + Math.round(ADVANCE_SECONDS * sampleRate);
    this.source = new Source(sampleRate, hop, mostNotes);
    this.phase = new MinimumPhase(size);
    this.clean = new Float64Array(bins);
    this.unvoiced = this.clean.map((_, k) => unvoicedNoise(mixture, (k * sampleRate) / size));
    this.pulses = createSpectrum(size);
    this.noise = createSpectrum(size);
    this.pulsePowers = new Float64Array(bins);
    this.piece = new Float64Array(this.margin + 2 * hop);
    this.result = new Float64Array(size);
  }

  render(frame: VoiceFrame): void {
    const { source, piece, mixture } = this;
    source.advance(frame);
    const voiced = frame.pitch > 0;
    const pulsed = mixture === 'saw' || (mixture === 'pulse' && voiced);
    cutPiece(frame, source.noise, 0, 1, piece, this.margin);
    forwardFft(piece, this.noise);
    if (pulsed) {
      cutPiece(frame, source.pulses, 0, 1 / Math.sqrt(source.notes), piece, this.margin);
      forwardFft(piece, this.pulses);
    }
    for (const channel of frame.channels) {
      if (channel.power === 0) continue;
      const measured = mixture === 'pulse' ? channel.noise : this.clean;
      const spectrum = this.phase.of(channel.wanted);
      const power = pulsed
        ? this.mix(spectrum, voiced ? measured : this.unvoiced)
        : this.shapeNoise(spectrum);
      this.add(frame, channel, spectrum, power);
    }
  }

  /** Turns H into Y / g, and returns the power to be expected of it. */
  private mix({ re, im }: Spectrum, shares: Float64Array): number {
    const { pulsePowers, source } = this;
    const { re: pulseRe, im: pulseIm } = this.pulses;
    const { re: noiseRe, im: noiseIm } = this.noise;
    let noisePower = 0;
    for (let k = 0; k < re.length; k++) {
      const share = shares[k];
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
    let power = noisePower / re.length;
    for (let note = 0; note < source.notes; note++) {
      power += meanAtPartials(pulsePowers, source.pitches[note]) / source.notes;
    }
    return power;
  }

  /** The same, with no pulses. */
  private shapeNoise({ re, im }: Spectrum): number {
    const { unvoiced } = this;
    const { re: noiseRe, im: noiseIm } = this.noise;
    let power = 0;
    for (let k = 0; k < re.length; k++) {
      const a = re[k] * unvoiced[k];
      const b = im[k] * unvoiced[k];
      power += a * a + b * b;
      re[k] = a * noiseRe[k] - b * noiseIm[k];
      im[k] = a * noiseIm[k] + b * noiseRe[k];
    }
    return power / re.length;
  }

  private add(frame: VoiceFrame, channel: VoiceChannel, spectrum: Spectrum, power: number): void {
    const { result } = this;
    const gain = frame.gain * Math.min(MOST_MAKE_UP, Math.sqrt(channel.power / power));
    inverseFft(spectrum, result);
    channel.output.add(result, frame.time - frame.hop - this.lead, result.length, gain);
  }

  reset(): void {
    this.source.reset();
  }
}
