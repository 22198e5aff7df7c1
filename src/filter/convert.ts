// One filter in another form. A cascade comes from the roots, a direct form from multiplying out,
// and an FIR from the impulse response.
import { SpecenvError } from '../errors.js';
import { choice, type Given, parseOptions, type Settings, warningOptions } from '../options.js';
import { checkFilter, FORMS } from './check.js';
import type { DirectFilter, Filter, FirFilter, SosFilter } from './filter.js';
import { impulseOptions, impulseResponse } from './impulse.js';
import { largestPoleRadius, polesAndZeros, shownRadius } from './poles.js';
import { frequencyResponse } from './response.js';
import { toSections } from './sections.js';
import { expand, stagesOf } from './stages.js';

/** A conversion that is out by more than this, beside the response's peak, earns a warning. */
const WORST_DB = -100;

export const convertFilterOptions = {
  to: choice(FORMS, { about: 'the form to convert to', default: 'sos' }),
  ...impulseOptions,
  ...warningOptions,
};

export type ConvertFilterOptions = Given<typeof convertFilterOptions>;

/** The largest difference in amplitude, beside the peak, on a grid and at every resonance. */
export function differenceDb(original: SosFilter, direct: DirectFilter): number {
  const sampleRate = 2000 * Math.PI;
  const frequencies = [
    ...Array.from({ length: 257 }, (_, k) => (k * sampleRate) / 512),
    ...polesAndZeros(original).poles.map(({ re, im }) => 1000 * Math.atan2(im, re)),
  ];
  const [wanted, got] = [original, direct].map(
    (filter) => frequencyResponse(filter, { sampleRate, frequencies }).amplitudes,
  );
  const errors = wanted.map((amplitude, k) => Math.abs(amplitude - got[k]));
  return 20 * Math.log10(Math.max(...errors) / Math.max(...wanted));
}

function toDirect(filter: Filter, { onWarning }: Settings<typeof warningOptions>): DirectFilter {
  if (filter.form !== 'sos') {
    const a = filter.form === 'direct' ? Array.from(filter.a) : [1];
    return { form: 'direct', b: Array.from(filter.b), a };
  }
  const direct: DirectFilter = { form: 'direct', ...expand(stagesOf(filter)) };
  if (largestPoleRadius(filter) >= 1) return direct;
  const radius = largestPoleRadius(direct);
  if (radius >= 1) {
    throw new SpecenvError(
      'unstable',
      `the direct form cannot hold this filter: rounding its coefficients moves a pole out to radius ${shownRadius(radius)}. Keep it as second-order sections`,
    );
  }
  const errorDb = differenceDb(filter, direct);
  if (errorDb > WORST_DB) {
    onWarning({
      code: 'inexact',
      message: `the direct form holds this filter only to ${errorDb.toFixed(0)} dB; second-order sections hold it exactly`,
    });
  }
  return direct;
}

/** The same filter in another form, as a new value. */
export function convertFilter(
  filter: Filter,
  options: ConvertFilterOptions & { to: 'fir' },
): FirFilter;
export function convertFilter(
  filter: Filter,
  options: ConvertFilterOptions & { to: 'direct' },
): DirectFilter;
export function convertFilter(
  filter: Filter,
  options?: ConvertFilterOptions & { to?: 'sos' },
): SosFilter;
export function convertFilter(filter: Filter, options?: ConvertFilterOptions): Filter;
export function convertFilter(filter: Filter, options?: ConvertFilterOptions): Filter {
  checkFilter(filter);
  const settings = parseOptions(convertFilterOptions, options);
  const { to: form, length } = settings;
  if (form === 'fir') {
    const kept = filter.form === 'fir' && length === undefined;
    return { form, b: Array.from(kept ? filter.b : impulseResponse(filter, { length })) };
  }
  if (length !== undefined) {
    throw new SpecenvError('bad-option', `\`length\` applies to the fir form, not to ${form}`);
  }
  if (form === 'direct') return toDirect(filter, settings);
  if (filter.form !== 'sos') return toSections(polesAndZeros(filter));
  return { form, gain: filter.gain, sections: filter.sections.map((section) => ({ ...section })) };
}
