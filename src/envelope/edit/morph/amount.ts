// How far a morph has gone at each moment. A list of amounts is another way to write a contour.
import { type Contour, isContour, movable } from '../../../control/contour.js';
import { SpecenvError } from '../../../errors.js';
import { choice, option, type Settings } from '../../../options.js';
import { isEither, isListOf, isWithin } from '../../../predicates.js';

const fraction = isWithin(0, 1);

export const INTERPOLATIONS = ['db', 'lsf', 'transport'] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

export const amountOptions = {
  amount: movable(
    option(isEither(fraction, isListOf(fraction, 1)), {
      about:
        'how far to morph, where 0 is the first and 1 the second; a list moves through its values',
      rule: 'a number from 0 to 1, or a list of them',
      syntax: 'list',
      default: 0.5,
    }),
  ),
  amountTimes: option(isListOf(isWithin(0, 1e6)), {
    about: 'when each of a list of `amount` is reached',
    unit: 's',
    rule: 'a list of rising times from 0 to 1000000 s',
    syntax: 'list',
    otherwise: 'evenly from start to end',
  }),
  interpolation: choice(INTERPOLATIONS, {
    about:
      'db cross-fades the formants, lsf makes them glide in order, and transport slides their energy, whatever their number',
    default: 'db',
  }),
};

function refuse(message: string): never {
  throw new SpecenvError('bad-option', message);
}

/** `span` is the start and the end in seconds, where they are known. */
export function planAmount(
  { amount, amountTimes }: Pick<Settings<typeof amountOptions>, 'amount' | 'amountTimes'>,
  span?: readonly [number, number],
): number | Contour {
  if (isContour(amount)) {
    if (amountTimes) refuse('`amountTimes` cannot go with an `amount` that has times of its own');
    return amount;
  }
  const values = [amount].flat();
  const last = values.length - 1;
  if (amountTimes && amountTimes.length !== values.length) {
    refuse(
      `\`amountTimes\` needs one time for each \`amount\`, but has ${amountTimes.length} for ${values.length}`,
    );
  }
  if (amountTimes?.some((time, i) => time <= amountTimes[i - 1])) {
    refuse(`\`amountTimes\` must rise, unlike ${amountTimes}`);
  }
  if (last === 0) return values[0];
  const spread = span && values.map((_, i) => span[0] + ((span[1] - span[0]) * i) / last);
  const times = amountTimes ?? spread;
  if (!times) {
    refuse(
      'a moving `amount` needs `amountTimes` here, or to be a contour, as there is no known length to spread it over',
    );
  }
  return values.map((value, i) => ({ time: times[i], value }));
}
