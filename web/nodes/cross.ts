import type { CrossControls, CrossOptions } from '../../workflows/cross/options.js';
import type { ToneContext } from './context.js';
import { type LiveNode, type NodeOptions, openNode } from './live-node.js';
import { crossScript } from './scripts.js';

/** Cross-synthesis. Input 0 is the modulator and input 1 is the carrier. */
export interface CrossNode extends LiveNode {
  readonly formant: AudioParam;
  readonly warp: AudioParam;
  readonly depth: AudioParam;
  readonly flatten: AudioParam;
  readonly mix: AudioParam;
  /** Changes the added noise or the gate, where −120 is off. It resolves when the audio thread has obeyed. */
  setLevels(levels: Pick<CrossControls, 'noiseDb' | 'gateDb'>): Promise<void>;
}

/** The options of `createCrossNode`. */
export type CrossNodeOptions = Omit<CrossOptions, 'channel' | 'rate'> & NodeOptions;

/** Live cross-synthesis. With its filter bank, `live` is on unless it is turned off. */
export async function createCrossNode(
  context: BaseAudioContext | ToneContext,
  options: CrossNodeOptions = {},
): Promise<CrossNode> {
  const refused = {
    channel: 'pick one with a ChannelSplitterNode',
    rate: "it runs at its context's",
  };
  const plan = { name: 'specenv-cross', script: crossScript, inputCount: 2, refused };
  const { node, send } = await openNode<CrossNode>(context, plan, options);
  node.setLevels = (controls) => send({ type: 'set', controls });
  return node;
}
