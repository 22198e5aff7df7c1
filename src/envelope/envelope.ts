// One envelope in the form that running code uses: fixed arrays, filled again for every frame.
import {
  type AllPoleFrame,
  type Frame,
  isAllPole,
  type Kind,
  type TrackHeader,
  valuesOf,
} from './track.js';

/** What digital silence is, and what a zero amplitude counts as: −200 dB. */
export const SILENCE = 1e-10;
export const DB_PER_NEPER = 20 / Math.LN10;

/** An amplitude, with zero as silence. In a loop, `amplitude || SILENCE` would box every number. */
export function audible(amplitude: number): number {
  return amplitude + (amplitude === 0 ? 1 : 0) * SILENCE;
}

/** How to read an envelope's values. */
export interface Layout {
  kind: Kind;
  sampleRate: number;
  /** Always 0 for a curve. */
  lambda: number;
  /** How many values: the order, one more for a cepstrum, or a curve's points. */
  size: number;
  /** A curve's frequencies in Hz. */
  frequencies?: readonly number[] | undefined;
}

/** A frame's coefficients or amplitudes. Only the all-pole kinds have a gain other than 1. */
export interface Envelope {
  gain: number;
  values: Float64Array;
}

export function layoutOf(header: TrackHeader, size: number): Layout {
  const { kind, sampleRate, lambda = 0, frequencies } = header;
  if (kind === 'curve') return { kind, sampleRate, lambda: 0, size, frequencies };
  return { kind, sampleRate, lambda, size };
}

export function headerFor({ kind, sampleRate, lambda, frequencies }: Layout): TrackHeader {
  return { kind, sampleRate, lambda, ...(frequencies && { frequencies: Array.from(frequencies) }) };
}

export function createEnvelope({ size }: Pick<Layout, 'size'>): Envelope {
  return { gain: 1, values: new Float64Array(size) };
}

export function copyEnvelope(source: Envelope, target: Envelope): void {
  target.gain = source.gain;
  target.values.set(source.values);
}

/** The same amplitude at every frequency. */
export function setFlat({ kind }: Layout, envelope: Envelope, amplitude: number): void {
  const { values } = envelope;
  envelope.gain = isAllPole(kind) ? amplitude : 1;
  values.fill(kind === 'curve' ? amplitude : 0);
  if (kind === 'cepstrum') values[0] = Math.log(amplitude);
  if (kind !== 'lsf') return;
  for (let i = 0; i < values.length; i++) values[i] = (Math.PI * (i + 1)) / (values.length + 1);
}

/** Multiplies the amplitude at every frequency by a positive factor. */
export function scaleEnvelope({ kind }: Layout, envelope: Envelope, factor: number): void {
  const { values } = envelope;
  if (kind === 'cepstrum') values[0] += Math.log(factor);
  else if (kind !== 'curve') envelope.gain *= factor;
  else for (let i = 0; i < values.length; i++) values[i] *= factor;
}

/**
 * The envelope a fraction `t` of the way from one to another: straight lines in gain and
 * coefficients, and in dB for a curve. Predictor coefficients must become another kind first.
 */
export function blend(
  layout: Layout,
  from: Envelope,
  to: Envelope,
  t: number,
  out: Envelope,
): void {
  out.gain = from.gain + t * (to.gain - from.gain);
  for (let i = 0; i < layout.size; i++) {
    const a = from.values[i];
    const b = to.values[i];
    out.values[i] =
      layout.kind === 'curve' ? audible(a) ** (1 - t) * audible(b) ** t : a + t * (b - a);
  }
}

/** A frame with fewer coefficients than the envelope is padded with zeros. */
export function readFrame(frame: Frame, envelope: Envelope): Envelope {
  const values = valuesOf(frame);
  envelope.gain = (frame as AllPoleFrame).gain ?? 1;
  envelope.values.fill(0, values.length).set(values);
  return envelope;
}

export function toFrame({ kind }: Layout, { gain, values }: Envelope, time: number): Frame {
  const list: number[] = new Array(values.length);
  // Adding zero turns −0, which JSON cannot hold, into 0.
  for (let i = 0; i < values.length; i++) list[i] = values[i] + 0;
  if (kind === 'curve') return { time, amplitudes: list };
  return kind === 'cepstrum' ? { time, coefficients: list } : { time, gain, coefficients: list };
}
