// The rules that every filter obeys, wherever it came from. Stability is a separate question.
import { findNonFinite } from '../audio.js';
import { SpecenvError, shown } from '../errors.js';
import { MAX_ALL_POLE_ORDER, MAX_FIR_TAPS } from '../limits.js';
import type { Filter, SosFilter } from './filter.js';
import { degree } from './stages.js';

export const FORMS = ['fir', 'direct', 'sos'] as const;

/** The most zeros that are found from one polynomial, or held in a cascade. */
export const MAX_ZEROS = 2048;

function refuse(message: string): never {
  throw new SpecenvError('bad-filter', message);
}

function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new SpecenvError('limit', `the filter has ${count} ${what}, past the limit of ${limit}`);
}

function checkList(name: string, values: number[]): void {
  if (!(Array.isArray(values) || ArrayBuffer.isView(values)) || !(values.length > 0)) {
    refuse(`a filter's ${name} must be a list of one number or more, not ${shown(values)}`);
  }
  const at = findNonFinite(values);
  if (at >= 0)
    refuse(`a filter's ${name}[${at}] must be a finite number, not ${shown(values[at])}`);
}

function checkCascade({ gain, sections }: SosFilter): void {
  if (!Number.isFinite(gain)) refuse(`a cascade's gain must be a number, not ${shown(gain)}`);
  if (!Array.isArray(sections)) refuse('a cascade needs a list of sections');
  checkLimit(sections.length, MAX_ZEROS / 2, 'sections');
  let poles = 0;
  for (const [index, section] of sections.entries()) {
    for (const name of ['b0', 'b1', 'b2', 'a1', 'a2'] as const) {
      if (Number.isFinite(section?.[name])) continue;
      refuse(`section ${index + 1}: ${name} must be a number, not ${shown(section?.[name])}`);
    }
    poles += degree([1, section.a1, section.a2]);
  }
  checkLimit(poles, MAX_ALL_POLE_ORDER, 'poles');
}

/** Checks a filter at the public boundary. */
export function checkFilter(filter: Filter): void {
  if (!FORMS.includes(filter?.form)) {
    refuse(`a filter's form must be one of ${FORMS.join(', ')}, not ${shown(filter?.form)}`);
  }
  if (filter.form === 'sos') return checkCascade(filter);
  checkList('b', filter.b);
  checkLimit(filter.b.length, MAX_FIR_TAPS, 'taps');
  if (filter.form === 'fir') return;
  checkList('a', filter.a);
  if (filter.a[0] !== 1) refuse(`a filter's a[0] must be 1, not ${filter.a[0]}`);
  checkLimit(filter.a.length - 1, MAX_ALL_POLE_ORDER, 'poles');
}
