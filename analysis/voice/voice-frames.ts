// One channel's envelope and aperiodicity, frame by frame, as the curves that a voice stores.
import { createWindow } from '../../src/dsp/short-time/window.js';
import type { History } from '../../src/dsp/streaming/history.js';
import { type Layout, SILENCE } from '../../src/envelope/envelope.js';
import type { CurveFrame } from '../../src/envelope/track.js';
import { Aperiodicity } from './aperiodicity.js';
import { curveLayout, EnvelopeCurve, voiceFrequencies } from './curve.js';
import { PitchAdaptiveEnvelope } from './envelope.js';
import { HumFilter } from './hum.js';
import type { VoiceInput } from './voice-input.js';

/** The mean of a Hann window, over that of its square. */
const NARROW_MEAN = 4 / 3;

/** A frame to be filled again and again. */
export function blankFrame({ size }: Layout): CurveFrame {
  return { time: -0.5, amplitudes: Array.from({ length: size }, () => SILENCE) };
}

export class VoiceFrames {
  readonly envelopeLayout: Layout;
  readonly aperiodicityLayout: Layout;
  /** The number of the next frame. */
  index = 0;
  private readonly envelope: PitchAdaptiveEnvelope;
  private readonly curve: EnvelopeCurve;
  private readonly aperiodicity: Aperiodicity;
  /** The weights that an unvoiced frame's window gives to power, and those of its own two hops. */
  private readonly wide: Float64Array;
  private readonly narrow: Float64Array;
  private readonly hum: HumFilter;

  constructor(
    private readonly input: VoiceInput,
    private readonly history: History,
  ) {
    const { sampleRate, sets } = input;
    this.envelope = new PitchAdaptiveEnvelope(sets, sampleRate);
    this.aperiodicity = new Aperiodicity(sets, sampleRate);
    this.envelopeLayout = curveLayout(sampleRate, voiceFrequencies(sampleRate));
    this.aperiodicityLayout = curveLayout(sampleRate, this.aperiodicity.frequencies);
    this.curve = new EnvelopeCurve(this.envelopeLayout);
    this.wide = createWindow('hann', input.unvoiced.length).map((weight) => weight * weight);
    this.hum = new HumFilter(sampleRate, this.wide);
    this.narrow = createWindow('hann', 2 * input.pitch.hop);
  }

  /** Fills the next frames. Their pitch must be known, and their samples in. */
  next(envelopeFrame: CurveFrame, noiseFrame: CurveFrame | undefined): void {
    const { envelope, history, input } = this;
    const position = this.index * input.pitch.hop;
    const pitch = input.pitch.ofFrame(this.index++);
    const { samples } = history;
    const centre = history.indexOf(position);
    if (pitch > 0) envelope.estimate(samples, centre, pitch, true);
    else {
      const middle = input.unvoiced.length / 2;
      this.hum.clean(samples, centre - middle, input.unvoiced);
      envelope.estimate(input.unvoiced, middle, 0, true);
    }
    const { values } = this.curve.of(envelope, pitch > 0 ? 1 : this.ownShare(samples, centre));
    envelopeFrame.time = position / input.sampleRate;
    for (let i = 0; i < values.length; i++) envelopeFrame.amplitudes[i] = values[i];
    if (!noiseFrame) return;
    noiseFrame.time = envelopeFrame.time;
    if (pitch === 0 || envelope.power === 0) noiseFrame.amplitudes.fill(1);
    else this.aperiodicity.measure(samples, centre, envelope, noiseFrame.amplitudes);
  }

  reset(): void {
    this.index = 0;
    this.envelope.reset();
  }

  /**
   * An unvoiced frame takes its level from its own two hops, or an attack would spread over the whole
   * window. Slopes are compared, so that hum does not make the level flutter.
   */
  private ownShare(signal: Float64Array, centre: number): number {
    const { wide, narrow } = this;
    const skipped = (wide.length - narrow.length) / 2;
    let wideSum = 0;
    let narrowSum = 0;
    for (let n = 1, at = centre - wide.length / 2 + 1; n < wide.length; n++, at++) {
      const square = (signal[at] - signal[at - 1]) ** 2;
      wideSum += wide[n] * square;
      if (n >= skipped && n < skipped + narrow.length) narrowSum += narrow[n - skipped] * square;
    }
    return wideSum > 0 ? narrowSum / narrow.length / (wideSum / wide.length) / NARROW_MEAN : 1;
  }
}
