// The voice's own excitation. Taking its envelope away and putting the wanted one on is a single
// minimum-phase filter, H = wanted / own, which is 1 when nothing is changed.
//
// To change pitch or time, voiced sound is cut into grains two periods long, centred on its pulses,
// and these are laid down at the new period, some dropped and some repeated (PSOLA: Moulines and
// Charpentier, 1990). Unvoiced sound stays as it is, or, when time is stretched, is made of noise,
// because noise that is repeated has a pitch.

import { MinimumPhase } from '../../../src/dsp/minimum-phase.js';
import { PeriodWindow } from '../../../src/dsp/short-time/period-window.js';
import {
  convolveCircular,
  createSpectrum,
  forwardFft,
  inverseFft,
} from '../../../src/kernels/spectra/fft.js';
import type { Spectrum } from '../../../src/kernels/spectra/spectrum.js';
import { exponential, multiply } from '../../../src/kernels/vector.js';
import { Epochs } from './epochs.js';
import {
  cutPiece,
  type Excitation,
  loudestOf,
  meanAtPartials,
  passThrough,
  type VoiceChannel,
  type VoiceFrame,
} from '../excitation.js';
import { HIGHEST_PITCH } from '../source.js';

/** 40 dB, in nepers: an empty band is not raised for ever to stand in for a full one. */
const MOST_RESHAPING = 4.6;
/** The most that an amplitude is multiplied by to keep the loudness. */
const MOST_MAKE_UP = 4;
/** ε, below. A hole in a grain's spectrum is raised by 10 dB at most. */
const SOFTNESS = 0.1;

export class ResidualExcitation implements Excitation {
  readonly lead: number;
  private readonly epochs = new Epochs();
  private readonly phase: MinimumPhase;
  private readonly window: PeriodWindow;
  private readonly grain: Spectrum;
  private readonly scratch: Float64Array;
  private readonly piece: Float64Array;
  /** Where a grain's pulse lies in `piece`, and a fade for the ends, where its ringing wraps round. */
  private readonly pulseAt: number;
  private readonly taper: Float64Array;
  /** When the next grain is due, in output samples. NaN while there are no grains. */
  private due = NaN;

  /** `hiss` makes the unvoiced frames, and is needed only with a stretch. */
  constructor(
    size: number,
    longestPeriod: number,
    private readonly stretch: number,
    private readonly hiss: Excitation | undefined,
  ) {
    this.pulseAt = Math.ceil(longestPeriod);
    this.taper = createTaper(size, this.pulseAt / 4);
    this.lead = Math.max(this.pulseAt + 2, hiss?.lead ?? 0);
    this.phase = new MinimumPhase(size);
    this.window = new PeriodWindow(size);
    this.grain = createSpectrum(size);
    this.scratch = new Float64Array(size / 2 + 1);
    this.piece = new Float64Array(size);
  }

  render(frame: VoiceFrame): void {
    if (frame.pitch > 0 && !frame.inStep) {
      this.layGrains(frame);
      return;
    }
    this.due = NaN;
    this.epochs.reset();
    if (this.hiss) this.hiss.render(frame);
    else if (frame.reshaped) for (const channel of frame.channels) this.reshape(frame, channel);
    else passThrough(frame, frame.gain, this.piece);
  }

  private filterOf({ wanted, own }: VoiceChannel): Spectrum {
    const { scratch } = this;
    for (let k = 0; k < scratch.length; k++) {
      scratch[k] = Math.min(MOST_RESHAPING, wanted[k] - own[k]);
    }
    return this.phase.of(scratch);
  }

  private reshape(frame: VoiceFrame, channel: VoiceChannel): void {
    if (channel.power === 0) return;
    const { scratch, piece } = this;
    const { powers } = channel;
    const filter = this.filterOf(channel);
    const { re, im } = filter;
    for (let k = 0; k < re.length; k++) scratch[k] = powers[k] * (re[k] * re[k] + im[k] * im[k]);
    // Unvoiced sound has a partial at every bin.
    const pitch = frame.pitch || 1 / piece.length;
    const makeUp = Math.sqrt(meanAtPartials(powers, pitch) / meanAtPartials(scratch, pitch));
    const gain = frame.gain * Math.min(MOST_MAKE_UP, makeUp);
    cutPiece(frame, channel.samples, frame.middle - frame.hop, gain, piece);
    convolveCircular(piece, filter, piece);
    channel.output.add(piece, frame.time - frame.hop, piece.length);
  }

  /** Lays the grains that are due nearer to this frame than to its neighbours. */
  private layGrains(frame: VoiceFrame): void {
    const { time, inputTime, pitch, channels } = frame;
    const origin = inputTime - frame.middle;
    const { samples } = loudestOf(frame);
    // The first grain stays where its pulse was, in step with the sound that fades out under it.
    if (Number.isNaN(this.due)) {
      const first = this.epochs.near(samples, origin, inputTime, 1 / pitch);
      this.due = time + Math.max(-frame.hop, first - inputTime);
    }
    const glide = ((frame.nextPitch || pitch) - pitch) / frame.hop;
    while (this.due < time + frame.hop / 2) {
      const offset = this.due - time;
      const inputOffset = Math.max(offset, -frame.hop / 2) / this.stretch;
      const mark = this.epochs.near(samples, origin, inputTime + inputOffset, 1 / pitch);
      // A mark that moves takes the window along, but must leave the wave where it was.
      this.due = Math.max(time - frame.hop, this.due + this.epochs.pulled);
      this.epochs.pulled = 0;
      // The gap to the next grain takes the pitch that there will be halfway to it.
      const halfway = Math.min(2 * frame.hop, offset + 0.5 / (pitch * frame.pitchRatio));
      const ahead = Math.max(0.9 * pitch, Math.min(1.1 * pitch, pitch + glide * halfway));
      const newPitch = Math.min(HIGHEST_PITCH, ahead * frame.pitchRatio);
      for (const channel of channels) {
        if (channel.power > 0) this.layGrain(frame, channel, mark - origin, newPitch);
      }
      this.due += 1 / newPitch;
    }
    this.epochs.near(samples, origin, inputTime + frame.hop / 2 / this.stretch, 1 / pitch);
  }

  private layGrain(frame: VoiceFrame, channel: VoiceChannel, mark: number, pitch: number): void {
    const { piece, grain, scratch, window } = this;
    const { re, im } = grain;
    // The shorter of the two periods leaves less of the old pitch in a grain.
    window.resize(2 / Math.max(pitch, frame.pitch));
    const centre = Math.round(mark);
    forwardFft(window.cut(channel.samples, centre), grain);
    this.restoreEnvelope(channel);
    cutBelow(grain, pitch);
    if (frame.reshaped) multiplyBy(grain, this.filterOf(channel));
    const start = this.due - (mark - centre) - this.pulseAt;
    delay(grain, this.pulseAt - window.reach + start - Math.floor(start));
    for (let k = 0; k < re.length; k++) scratch[k] = re[k] * re[k] + im[k] * im[k];
    const makeUp = Math.sqrt(channel.power / (pitch * meanAtPartials(scratch, pitch)));
    const gain = Math.min(MOST_MAKE_UP / window.peak, makeUp);
    inverseFft(grain, piece);
    multiply(piece, this.taper, piece);
    channel.output.add(piece, Math.floor(start), piece.length, frame.gain * gain);
  }

  /**
   * A grain's short window blunts the formants, and leaves holes between the old partials, where the
   * new ones may fall. So its spectrum G keeps its phase and is scaled by √((1 + ε) / (|G / H|² + ε)).
   */
  private restoreEnvelope({ own }: VoiceChannel): void {
    const { re, im } = this.grain;
    const { scratch } = this;
    exponential(own, scratch, -2);
    for (let k = 0; k < re.length; k++) {
      const relative = (re[k] * re[k] + im[k] * im[k]) * scratch[k];
      const scale = Math.sqrt((1 + SOFTNESS) / (relative + SOFTNESS));
      re[k] *= scale;
      im[k] *= scale;
    }
  }

  reset(): void {
    this.due = NaN;
    this.epochs.reset();
    this.hiss?.reset();
  }
}

function createTaper(size: number, edge: number): Float64Array {
  const depth = (n: number): number => Math.min(1, n / edge, (size - n) / edge);
  return Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI / 2) * depth(n)) ** 2);
}

/** Under the first partial, the differences between one grain and the next would only rumble. */
function cutBelow({ re, im }: Spectrum, pitch: number): void {
  const first = 2 * (re.length - 1) * pitch;
  for (let k = 0; k < first; k++) {
    const scale = Math.sin((Math.PI * k) / (2 * first)) ** 4;
    re[k] *= scale;
    im[k] *= scale;
  }
}

function multiplyBy({ re, im }: Spectrum, filter: Spectrum): void {
  for (let k = 0; k < re.length; k++) {
    const real = re[k] * filter.re[k] - im[k] * filter.im[k];
    im[k] = re[k] * filter.im[k] + im[k] * filter.re[k];
    re[k] = real;
  }
}

/** By any number of samples, round the circle. */
function delay({ re, im }: Spectrum, samples: number): void {
  const angle = (-Math.PI * samples) / (re.length - 1);
  const stepRe = Math.cos(angle);
  const stepIm = Math.sin(angle);
  for (let k = 0, cosine = 1, sine = 0; k < re.length; k++) {
    const real = re[k] * cosine - im[k] * sine;
    im[k] = re[k] * sine + im[k] * cosine;
    re[k] = real;
    const next = cosine * stepRe - sine * stepIm;
    sine = sine * stepRe + cosine * stepIm;
    cosine = next;
  }
}
