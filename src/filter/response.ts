// H(e^jω), factor by factor. The group delay of P = Σ pₙ z⁻ⁿ is Re(Σ n·pₙ z⁻ⁿ / P), which needs no
// differences of phase.

import { SpecenvError } from '../errors.js';
import { MAX_FFT_SIZE, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from '../limits.js';
import { type Given, integer, option, parseOptions, real } from '../options.js';
import { isEither, isListOf, isNumber } from '../predicates.js';
import { checkFilter } from './check.js';
import type { Filter } from './filter.js';
import { stagesOf } from './stages.js';

export const responseOptions = {
  sampleRate: real({
    about: 'the rate that the filter runs at',
    unit: 'Hz',
    min: MIN_SAMPLE_RATE,
    max: MAX_SAMPLE_RATE,
    default: 48_000,
  }),
  frequencies: option(
    isEither(isListOf(isNumber), (value) => value instanceof Float64Array),
    {
      about: 'where to evaluate the response',
      rule: 'a list of frequencies in Hz',
      syntax: 'list',
      otherwise: 'evenly from 0 to half the sample rate',
    },
  ),
  points: integer({
    about: 'how many evenly spaced frequencies to take',
    min: 2,
    max: MAX_FFT_SIZE,
    otherwise: '513',
  }),
};

/** A filter's response at each of some frequencies. */
export interface FilterResponse {
  /** In Hz. */
  frequencies: Float64Array;
  /** Linear. */
  amplitudes: Float64Array;
  /** In radians, unwrapped from one frequency to the next. */
  phases: Float64Array;
  /** In samples. */
  groupDelays: Float64Array;
}

/** The delay of a polynomial with linear phase, which holds even at its zeros. */
function constantDelay(p: number[]): number | undefined {
  const first = p.findIndex((value) => value !== 0);
  if (first < 0) return 0;
  const span = first + p.length - 1;
  const sign = Math.sign(p[first] * p[p.length - 1]);
  const mirrored = p.every(
    (value, n) => n < first || Math.abs(value - sign * p[span - n]) <= 1e-14 * Math.abs(value),
  );
  return mirrored ? span / 2 : undefined;
}

/** Multiplies the response by a polynomial (`power` 1) or divides it by one (−1). */
function include(p: number[], power: number, omegas: Float64Array, into: FilterResponse): void {
  const delay = constantDelay(p);
  omegas.forEach((omega, k) => {
    const x = Math.cos(omega);
    const y = -Math.sin(omega);
    let re = 0;
    let im = 0;
    let rampRe = 0;
    let rampIm = 0;
    for (let n = p.length - 1; n >= 0; n--) {
      const value = re * x - im * y + p[n];
      im = re * y + im * x;
      re = value;
      const ramp = rampRe * x - rampIm * y + n * p[n];
      rampIm = rampRe * y + rampIm * x;
      rampRe = ramp;
    }
    const size = Math.hypot(re, im);
    into.amplitudes[k] *= size ** power;
    into.phases[k] += power * Math.atan2(im, re);
    into.groupDelays[k] +=
      power * (delay ?? (size ? (rampRe * (re / size) + rampIm * (im / size)) / size : 0));
  });
}

/** Each phase takes the turn nearest to where the group delay points, so long delays unwrap too. */
function unwrap({ phases, groupDelays }: FilterResponse, omegas: Float64Array): void {
  for (let k = 0; k < phases.length; k++) {
    let expected = 0;
    if (k > 0) {
      const [before, here] = [groupDelays[k - 1], groupDelays[k]];
      const delay = Math.abs(before) < Math.abs(here) ? before : here;
      expected = phases[k - 1] - delay * (omegas[k] - omegas[k - 1]);
    }
    phases[k] -= 2 * Math.PI * Math.round((phases[k] - expected) / (2 * Math.PI));
  }
}

/** A filter's amplitude, phase and group delay. */
export function frequencyResponse(
  filter: Filter,
  options?: Given<typeof responseOptions>,
): FilterResponse {
  checkFilter(filter);
  const { sampleRate, frequencies: given, points } = parseOptions(responseOptions, options);
  if (given && points) {
    throw new SpecenvError('bad-option', 'give `frequencies` or `points`, not both');
  }
  const length = given?.length ?? points ?? 513;
  const frequencies = Float64Array.from(
    { length },
    (_, k) => given?.[k] ?? (k * sampleRate) / 2 / (length - 1),
  );
  const omegas = frequencies.map((hz) => (2 * Math.PI * hz) / sampleRate);
  const response = {
    frequencies,
    amplitudes: new Float64Array(length).fill(1),
    phases: new Float64Array(length),
    groupDelays: new Float64Array(length),
  };
  for (const { b, a } of stagesOf(filter)) {
    include(b, 1, omegas, response);
    include(a, -1, omegas, response);
  }
  unwrap(response, omegas);
  return response;
}
