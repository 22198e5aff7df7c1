import type { MorphOptions } from '../../workflows/morph/options.js';
import type { ToneContext } from './context.js';
import { type LiveNode, type NodeOptions, openNode } from './live-node.js';
import { morphScript } from './scripts.js';

/** A morph. Input 0 is the sound that is heard, and input 1 the one that it moves towards. */
export interface MorphNode extends LiveNode {
  readonly amount: AudioParam;
}

/** The options of `createMorphNode`. */
export type MorphNodeOptions = MorphOptions & NodeOptions;

/** A live morph. */
export async function createMorphNode(
  context: BaseAudioContext | ToneContext,
  options: MorphNodeOptions = {},
): Promise<MorphNode> {
  const plan = { name: 'specenv-morph', script: morphScript, inputCount: 2 };
  return (await openNode<MorphNode>(context, plan, options)).node;
}
