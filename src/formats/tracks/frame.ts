// Every file holds a frame as a time, perhaps a gain, and a list of values.
import { checkFrame } from '../../envelope/check.js';
import type { CepstrumFrame, CurveFrame, Frame, Kind, TrackHeader } from '../../envelope/track.js';
import { SpecenvError } from '../../errors.js';

/** A frame of some kind. Only the all-pole kinds keep the gain. */
export function frameOf(kind: Kind, time: number, gain: number, values: number[]): Frame {
  if (kind === 'curve') return { time, amplitudes: values };
  return kind === 'cepstrum'
    ? { time, coefficients: values }
    : { time, gain, coefficients: values };
}

/** The list that the track's kind calls for, whatever other fields the frame has. */
export function valuesIn(kind: Kind, frame: Frame): number[] {
  return kind === 'curve'
    ? (frame as CurveFrame).amplitudes
    : (frame as CepstrumFrame).coefficients;
}

/** Frames that are read afresh for each walk, and checked as they pass. */
export function checkedFrames(header: TrackHeader, read: () => Iterable<Frame>): Iterable<Frame> {
  return {
    *[Symbol.iterator]() {
      let index = 0;
      let previousTime = -Infinity;
      for (const frame of read()) {
        checkFrame(header, frame, index++, previousTime);
        previousTime = frame.time;
        yield frame;
      }
      if (index === 0) throw new SpecenvError('bad-track', 'a track needs at least one frame');
    },
  };
}

/** The settings of an analysis, from JSON. They are only a record, so damaged ones are left out. */
export function parseAnalysis(json: string | undefined): TrackHeader['analysis'] {
  try {
    return json?.startsWith('{') ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

/** `count` frequencies from 0 Hz to the highest. */
export function evenFrequencies(count: number, highestHz: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === 0 ? 0 : (i * highestHz) / (count - 1)));
}
