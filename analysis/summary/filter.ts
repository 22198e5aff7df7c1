// A fixed filter's size, stability and highest gain.
import type { Filter } from '../../src/filter/filter.js';
import { largestPoleRadius, polesAndZeros } from '../../src/filter/poles.js';
import { frequencyResponse } from '../../src/filter/response.js';
import { stagesOf } from '../../src/filter/stages.js';
import { powerDb } from './mean-spectrum.js';

const GRID_POINTS = 2049;
/** The response costs its taps at every point, so the longest FIRs go without. */
const MOST_ZEROS = 2 ** 16;

export interface FilterFacts {
  zeroCount: number;
  poleCount: number;
  largestPoleRadius: number;
  stable: boolean;
  /** The highest gain on an even grid and at the poles' angles. */
  peakDb?: number;
  peakHz?: number;
}

export function summarizeFilter(filter: Filter, sampleRate: number): FilterFacts {
  const radius = largestPoleRadius(filter);
  const stages = stagesOf(filter);
  const facts = {
    zeroCount: stages.reduce((sum, { b }) => sum + b.length - 1, 0),
    poleCount: stages.reduce((sum, { a }) => sum + a.length - 1, 0),
    largestPoleRadius: radius,
    stable: radius < 1,
  };
  if (!facts.stable || facts.zeroCount > MOST_ZEROS) return facts;
  const poles = stages.flatMap(({ a }) => polesAndZeros({ form: 'direct', b: [1], a }).poles);
  const frequencies = [
    ...Array.from({ length: GRID_POINTS }, (_, k) => k / (GRID_POINTS - 1)),
    ...poles.map(({ re, im }) => Math.abs(Math.atan2(im, re)) / Math.PI),
  ].map((fraction) => (fraction * sampleRate) / 2);
  const { amplitudes } = frequencyResponse(filter, { sampleRate, frequencies });
  const peak = Math.max(...amplitudes);
  return { ...facts, peakDb: powerDb(peak * peak), peakHz: frequencies[amplitudes.indexOf(peak)] };
}
