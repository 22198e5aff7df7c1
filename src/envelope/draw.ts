// Envelopes from a description. Break-points are joined by straight lines in dB. Formants add in
// power, each as 10^(level / 10) / (1 + ((f − F) / (B / 2))²), which is 3 dB down at F ± B / 2.
// Unlike a cascade of resonators, that gives each its own level and is the same at any sample rate.

import { SpecenvError, shown } from '../errors.js';
import { checkSampleRate } from '../limits.js';
import { type Given, option, parseOptions } from '../options.js';
import { hasFields, isListOf, isNumber, isWithin } from '../predicates.js';
import { fillFrequencies } from './edit/grid.js';
import type { Track } from './track.js';

const levelDb = isWithin(-400, 400);
const frequencyHz = isWithin(0, Infinity);
const isPoint = hasFields<{ frequencyHz: number; levelDb: number }>({ frequencyHz, levelDb });
const isFormant = hasFields<{
  frequencyHz: number;
  bandwidthHz: number;
  levelDb?: number | undefined;
}>({
  frequencyHz,
  bandwidthHz: (value) => isNumber(value) && value > 0,
  levelDb: (value) => value === undefined || levelDb(value),
});

export const drawOptions = {
  points: option(isListOf(isPoint, 1), {
    about: 'break-points at rising frequencies',
    rule: 'a list of { frequencyHz, levelDb }, with frequencies of 0 or more and levels within ±400',
    syntax: 'none',
  }),
  formants: option(isListOf(isFormant, 1), {
    about: 'resonances, whose peaks are at 0 dB unless they say otherwise',
    rule: 'a list of { frequencyHz, bandwidthHz, levelDb? }, with bandwidths above 0 and levels within ±400',
    syntax: 'none',
  }),
};

/** What to draw: either break-points or formants. */
export type Drawing = Given<typeof drawOptions>;

/** Where a formant has points, in half bandwidths from its peak: close on top, wide on the skirts. */
const OFFSETS = 40;
const offsetAt = (i: number): number => Math.sinh((i - OFFSETS) / 8);

function curve(sampleRate: number, frequencies: number[], amplitudes: number[]): Track {
  return { kind: 'curve', sampleRate, lambda: 0, frequencies, frames: [{ time: 0, amplitudes }] };
}

/** A fixed envelope, as a curve, through break-points or with given formants. */
export function drawEnvelope(drawing: Drawing, sampleRate: number): Track {
  const { points, formants } = parseOptions(drawOptions, drawing);
  checkSampleRate(sampleRate);
  if (points && !formants) {
    const frequencies = points.map((point) => point.frequencyHz);
    if (frequencies.some((hz, i) => hz <= frequencies[i - 1])) {
      throw new SpecenvError(
        'bad-option',
        `\`points\` must rise in Hz, unlike ${shown(frequencies)}`,
      );
    }
    return curve(
      sampleRate,
      frequencies,
      points.map((point) => 10 ** (point.levelDb / 20)),
    );
  }
  if (points || !formants) {
    throw new SpecenvError('bad-option', 'a drawing needs either `points` or `formants`');
  }
  const topHz = sampleRate / 2;
  const beyond = formants.find((formant) => formant.frequencyHz > topHz);
  if (beyond) {
    throw new SpecenvError(
      'bad-option',
      `\`formants\` cannot lie above half the sample rate, ${topHz} Hz, as ${beyond.frequencyHz} Hz does`,
    );
  }
  const near = formants.flatMap(({ frequencyHz: hz, bandwidthHz }) =>
    Array.from({ length: 2 * OFFSETS + 1 }, (_, i) => hz + (offsetAt(i) * bandwidthHz) / 2),
  );
  const frequencies = fillFrequencies(near, topHz);
  const amplitudes = frequencies.map((hz) => {
    let power = 0;
    for (const formant of formants) {
      const distance = (2 * (hz - formant.frequencyHz)) / formant.bandwidthHz;
      power += 10 ** ((formant.levelDb ?? 0) / 10) / (1 + distance * distance);
    }
    return Math.sqrt(power);
  });
  return curve(sampleRate, frequencies, amplitudes);
}
