// Tracks and filters in a few words, for legends and reports.
import type { TrackHeader } from '../src/envelope/track.js';
import type { Filter } from '../src/filter/filter.js';
import { stagesOf } from '../src/filter/stages.js';

/** Such as "lpc, order 32, λ 0.756". `size` is the number of values in a frame. */
export function describeTrack(track: TrackHeader, size: number, name: string = track.kind): string {
  if (track.kind === 'curve') return `${name}, ${size} points`;
  const order = track.kind === 'cepstrum' ? size - 1 : size;
  return `${name}, order ${order}${track.lambda ? `, λ ${Number(track.lambda.toFixed(3))}` : ''}`;
}

/** The number of poles or of zeros, whichever is greater. */
export function orderOf(filter: Filter): number {
  const count = (side: 'b' | 'a'): number =>
    stagesOf(filter).reduce((sum, stage) => sum + stage[side].length - 1, 0);
  return Math.max(count('b'), count('a'));
}

export function describeFilter(filter: Filter): string {
  if (filter.form === 'fir') return `FIR, ${filter.b.length} taps`;
  return `${filter.form === 'sos' ? 'cascade' : 'direct form'}, order ${orderOf(filter)}`;
}
