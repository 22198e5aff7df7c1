// The minimum-phase filter of the same magnitude. |1 − q·z⁻¹| = |q|·|1 − z⁻¹ / q*| on the unit
// circle, so each zero outside it moves to its mirror image inside. Any delay is dropped.
import { findRoots } from '../dsp/numerics/roots.js';
import { convertFilter } from './convert.js';
import type { Filter, Section, SosFilter } from './filter.js';

/** Up to here the zeros are found quickly, and their sections multiply out to the same taps. */
const MOST_TAPS = 65;

function mirrored(section: Section): Section {
  const b = [section.b0, section.b1, section.b2];
  let gain = Math.abs(b.find((value) => value !== 0) ?? 0);
  const none = { re: 0, im: 0 };
  const [p = none, q = none] = findRoots(b).map(({ re, im }) => {
    const radius = Math.max(1, Math.hypot(re, im));
    gain *= radius;
    return { re: re / radius ** 2, im: im / radius ** 2 };
  });
  const b2 = gain * (p.re * q.re - p.im * q.im);
  return { ...section, b0: gain, b1: -gain * (p.re + q.re), b2 };
}

/** Nothing, if the numerator is too long to factor. */
export function minimumPhaseFilter(filter: Filter): SosFilter | undefined {
  if (filter.form !== 'sos' && filter.b.length > MOST_TAPS) return undefined;
  const { gain, sections } = convertFilter(filter);
  return { form: 'sos', gain: Math.abs(gain), sections: sections.map(mirrored) };
}
