// 1 / H swaps poles and zeros. It is causal and stable only if H is minimum phase.
import { SpecenvError } from '../errors.js';
import { MAX_ALL_POLE_ORDER } from '../limits.js';
import type { Filter } from './filter.js';
import { largestRadius, shownRadius } from './poles.js';
import { type Stage, stagesOf } from './stages.js';

function refuse(code: 'unstable' | 'limit', cause: string): never {
  throw new SpecenvError(
    code,
    `the filter has no stable inverse: ${cause}. With \`phase\` minimum, its magnitude alone is inverted`,
  );
}

/** The inverse of a checked filter. */
export function invertFilter(filter: Filter): Filter {
  const stages = stagesOf(filter);
  const zeros = stages.reduce((count, { b }) => count + b.length - 1, 0);
  if (zeros > MAX_ALL_POLE_ORDER) {
    refuse('limit', `its ${zeros} zeros would be past the limit of ${MAX_ALL_POLE_ORDER} poles`);
  }
  if (stages.some(({ b }) => b[0] === 0)) refuse('unstable', 'its first output sample is zero');
  const radius = largestRadius(stages.map(({ b }) => b));
  if (radius >= 1) {
    refuse('unstable', `its largest zero radius is ${shownRadius(radius)}, and must be below 1`);
  }
  const [first, ...rest] = stages.map(
    ({ b, a }): Stage => ({ b: a.map((value) => value / b[0]), a: b.map((value) => value / b[0]) }),
  );
  if (filter.form !== 'sos') return { form: 'direct', ...first };
  const sections = rest.map(({ b: [b0, b1 = 0, b2 = 0], a: [, a1 = 0, a2 = 0] }) => ({
    b0,
    b1,
    b2,
    a1,
    a2,
  }));
  return { form: 'sos', gain: first.b[0], sections };
}
