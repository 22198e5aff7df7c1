// How far a morph has gone at each moment: straight lines between break-points, held at the ends.

import { SpecenvError } from '../../../errors.js';
import { choice, option, type Settings } from '../../../options.js';
import { isEither, isListOf, isWithin } from '../../../predicates.js';

const fraction = isWithin(0, 1);

export const amountOptions = {
  amount: option(isEither(fraction, isListOf(fraction, 1)), {
    about:
      'how far to morph, where 0 is the first and 1 the second; a list moves through its values',
    rule: 'a number from 0 to 1, or a list of them',
    syntax: 'list',
    default: 0.5,
  }),
  amountTimes: option(isListOf(isWithin(0, 1e6)), {
    about: 'when each `amount` is reached',
    unit: 's',
    rule: 'a list of rising times from 0 to 1000000 s',
    syntax: 'list',
    otherwise: 'evenly from start to end',
  }),
  interpolation: choice(['db', 'lsf'], {
    about: 'db cross-fades the formants, and lsf makes them glide',
    default: 'db',
  }),
};

export interface Amount {
  /** The times of the break-points, or none if it is fixed. */
  times: readonly number[];
  at(time: number): number;
}

/** `span` is the start and the end in seconds, where they are known. */
export function planAmount(
  { amount, amountTimes }: Pick<Settings<typeof amountOptions>, 'amount' | 'amountTimes'>,
  span?: readonly [number, number],
): Amount {
  const values = [amount].flat();
  const last = values.length - 1;
  if (amountTimes && amountTimes.length !== values.length) {
    throw new SpecenvError(
      'bad-option',
      `\`amountTimes\` needs one time for each \`amount\`, but has ${amountTimes.length} for ${values.length}`,
    );
  }
  if (amountTimes?.some((time, i) => time <= amountTimes[i - 1])) {
    throw new SpecenvError('bad-option', `\`amountTimes\` must rise, unlike ${amountTimes}`);
  }
  if (last === 0) return { times: [], at: () => values[0] };
  const spread = span && values.map((_, i) => span[0] + ((span[1] - span[0]) * i) / last);
  const times = amountTimes?.slice() ?? spread;
  if (!times) {
    throw new SpecenvError(
      'bad-option',
      'a moving `amount` needs `amountTimes` here, as there is no known length to spread it over',
    );
  }
  return {
    times,
    at(time) {
      if (time <= times[0]) return values[0];
      if (time >= times[last]) return values[last];
      let i = 1;
      while (times[i] < time) i++;
      const t = (time - times[i - 1]) / (times[i] - times[i - 1]);
      return values[i - 1] + t * (values[i] - values[i - 1]);
    },
  };
}
