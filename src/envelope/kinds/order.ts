// The limit on an all-pole order.
import { SpecenvError } from '../../errors.js';
import { MAX_ALL_POLE_ORDER } from '../../limits.js';
import { isAllPole, type Kind } from '../track.js';

/** `counting` ends the message, where the order is not simply the one that was asked for. */
export function checkOrder(kind: Kind, order: number, counting = ''): void {
  if (!isAllPole(kind) || order <= MAX_ALL_POLE_ORDER) return;
  throw new SpecenvError(
    'bad-option',
    `an all-pole \`order\` has a limit of ${MAX_ALL_POLE_ORDER}, so it cannot be ${order}${counting}`,
  );
}
