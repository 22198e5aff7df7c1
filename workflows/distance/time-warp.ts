// Dynamic time warping (Sakoe and Chiba, 1978): the path from the first pair of frames to the last
// with the least sum of mel-cepstral distortion. A step advances either side or both, at equal weight.
import { SpecenvError } from '../../src/errors.js';
import { melCepstralDb } from './measures.js';

/** A byte for each pair of frames: 80 s of both at 5 ms. */
const MOST_PAIRS = 2 ** 28;
const [BOTH, FIRST, SECOND] = [0, 1, 2];

/** The indices of the paired frames, in order. */
export function warpingPath(first: Float64Array[], second: Float64Array[]): [number, number][] {
  const width = second.length;
  if (first.length * width > MOST_PAIRS) {
    throw new SpecenvError(
      'limit',
      `\`align\` has a limit of ${MOST_PAIRS} pairs of frames, which ${first.length} by ${width} pass: compare shorter pieces, or take a longer \`hop\``,
    );
  }
  const steps = new Uint8Array(first.length * width);
  const costs = new Float64Array(width).fill(Infinity);
  for (let i = 0; i < first.length; i++) {
    let diagonal = i === 0 ? 0 : Infinity;
    let left = Infinity;
    for (let j = 0; j < width; j++) {
      const above = costs[j];
      const least = Math.min(diagonal, above, left);
      if (least < diagonal) steps[i * width + j] = least === above ? FIRST : SECOND;
      left = least + melCepstralDb(first[i], second[j]);
      costs[j] = left;
      diagonal = above;
    }
  }
  const path: [number, number][] = [];
  for (let i = first.length - 1, j = width - 1; i >= 0 && j >= 0; ) {
    path.push([i, j]);
    const step = steps[i * width + j];
    if (step === BOTH || step === FIRST) i--;
    if (step === BOTH || step === SECOND) j--;
  }
  return path.reverse();
}
