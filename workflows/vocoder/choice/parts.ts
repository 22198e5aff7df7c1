import type { Samples } from '../../../src/audio.js';

/** A block from sample `from` on. The first part of a block is the block, so live use makes no garbage. */
export function partOf(block: readonly Samples[], from: number): readonly Samples[] {
  return from === 0 ? block : block.map((samples) => samples.subarray(from));
}
