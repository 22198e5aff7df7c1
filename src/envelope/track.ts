// Envelopes over time, as plain data in the shape of the envelope file. docs/conventions.md
// defines each kind.

export const KINDS = ['lpc', 'reflection', 'lsf', 'cepstrum', 'curve'] as const;

/** How a track holds its envelopes. */
export type Kind = (typeof KINDS)[number];
export type AllPoleKind = 'lpc' | 'reflection' | 'lsf';

/** H = gain / A(z), as predictor coefficients, reflection coefficients or line spectral frequencies. */
export interface AllPoleFrame {
  time: number;
  gain: number;
  coefficients: number[];
}

/** ln |H(ω)| = c0 + Σ cᵢ cos iω. */
export interface CepstrumFrame {
  time: number;
  coefficients: number[];
}

/** Linear amplitudes at the track's frequencies. */
export interface CurveFrame {
  time: number;
  amplitudes: number[];
}

/** One envelope, at `time` in seconds. */
export type Frame = AllPoleFrame | CepstrumFrame | CurveFrame;

/** All of a track but its frames. */
export interface TrackHeader {
  kind: Kind;
  sampleRate: number;
  /** The allpass warping, between −1 and 1. Left out, it is 0. A curve is in Hz and ignores it. */
  lambda?: number;
  /** A curve's ascending frequencies in Hz. */
  frequencies?: number[];
  /** The settings that made the track, for the record. */
  analysis?: Record<string, unknown>;
}

/** Envelopes at rising times. With one frame it is a fixed filter. */
export type Track = TrackHeader &
  (
    | { kind: AllPoleKind; frames: AllPoleFrame[] }
    | { kind: 'cepstrum'; frames: CepstrumFrame[] }
    | { kind: 'curve'; frequencies: number[]; frames: CurveFrame[] }
  );

/**
 * A track whose frames are known to be those of kind `Known`, so that they can be read with no test.
 * Its `kind` may still be tested, as any track's may.
 */
export type TrackOf<Known extends Kind> = Kind extends Known
  ? Track
  : {
      [Tested in Kind]: TrackHeader & {
        kind: Tested;
        frames: (KindContents[Known]['frame'] & KindContents[Tested]['frame'])[];
      } & KindContents[Known]['header'] &
        KindContents[Tested]['header'];
    }[Kind];

/** What a track of each kind holds: its frames, and what its header adds. */
export type KindContents = Record<AllPoleKind, { frame: AllPoleFrame; header: unknown }> & {
  cepstrum: { frame: CepstrumFrame; header: unknown };
  curve: { frame: CurveFrame; header: { frequencies: number[] } };
};

/** The kinds that a `TrackOf` is known to be among. For any other track, it is every kind. */
export type KindOf<Source extends TrackSource> = Kind extends Source['kind']
  ? Source['frames'] extends Iterable<CurveFrame>
    ? 'curve'
    : Source['frames'] extends Iterable<AllPoleFrame>
      ? AllPoleKind
      : Source['frames'] extends Iterable<CepstrumFrame>
        ? 'cepstrum'
        : Kind
  : Kind;

/** A track of any length, whose frames can be walked more than once. Every `Track` is one. */
export interface TrackSource extends TrackHeader {
  frames: Iterable<Frame>;
}

/** A track of any length whose frames arrive once, in batches, as its sound is read. */
export interface TrackStream extends TrackHeader {
  batches: AsyncIterable<Frame[]>;
}

export function isAllPole(kind: Kind): kind is AllPoleKind {
  return kind !== 'cepstrum' && kind !== 'curve';
}

/** A frame's coefficients or amplitudes. */
export function valuesOf(frame: Frame): number[] {
  return 'amplitudes' in frame ? frame.amplitudes : frame.coefficients;
}

export function copyFrame(frame: Frame): Frame {
  const values = valuesOf(frame).slice();
  return 'amplitudes' in frame
    ? { ...frame, amplitudes: values }
    : { ...frame, coefficients: values };
}

export function headerOf({
  kind,
  sampleRate,
  lambda = 0,
  frequencies,
  analysis,
}: TrackHeader): TrackHeader {
  return {
    kind,
    sampleRate,
    lambda,
    ...(kind === 'curve' && frequencies && { frequencies: Array.from(frequencies) }),
    ...(analysis && { analysis: { ...analysis } }),
  };
}

/** Gathers a source's frames into a track in memory. */
export function collectTrack(source: TrackSource): Track {
  return { ...headerOf(source), frames: Array.from(source.frames) } as Track;
}
