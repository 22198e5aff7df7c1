// The `specenv/web` entry: the library's processors as Web Audio nodes.

export { fromAudioBuffer, toAudioBuffer } from './audio-buffer.js';
export type { LiveNode, NodeOptions } from './nodes/live-node.js';
export {
  type CrossNode,
  type CrossNodeOptions,
  createCrossNode,
  createFilterNode,
  createVocoderNode,
  type FilterNode,
  type FilterNodeOptions,
  type VocoderNode,
  type VocoderNodeOptions,
} from './nodes.js';
