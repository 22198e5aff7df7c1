import type { VocoderControls, VocoderOptions } from '../../workflows/vocoder/options.js';
import type { ToneContext } from './context.js';
import { type LiveNode, type NodeOptions, openNode } from './live-node.js';
import { vocoderScript } from './scripts.js';

/** A vocoder. Each method resolves when the audio thread has obeyed. */
export interface VocoderNode extends LiveNode {
  readonly pitch: AudioParam;
  readonly formant: AudioParam;
  readonly mix: AudioParam;
  readonly retuneMs: AudioParam;
  readonly formantFollow: AudioParam;
  /** Changes the fixed pitch, or the chord, in Hz or by note names. */
  setF0(f0: NonNullable<VocoderControls['f0']>): Promise<void>;
  /** Changes the scale that the pitch is corrected to, such as 'C major', or 'none'. */
  setScale(scale: string): Promise<void>;
}

/** The options of `createVocoderNode`. */
export type VocoderNodeOptions = Omit<VocoderOptions, 'stretch'> & NodeOptions;

/** A live vocoder. Unless told otherwise, it does not look ahead and seeks no pitch below 70 Hz. */
export async function createVocoderNode(
  context: BaseAudioContext | ToneContext,
  options: VocoderNodeOptions = {},
): Promise<VocoderNode> {
  const refused = { stretch: 'its output must keep pace with its input' };
  const plan = { name: 'specenv-vocoder', script: vocoderScript, inputCount: 1, refused };
  const { node, send } = await openNode<VocoderNode>(context, plan, options);
  node.setF0 = (f0) => send({ type: 'set', controls: { f0 } });
  node.setScale = (scale) => send({ type: 'set', controls: { scale } });
  return node;
}
