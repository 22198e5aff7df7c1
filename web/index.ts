// The `specenv/web` entry: the library's processors as Web Audio nodes.

export { fromAudioBuffer, toAudioBuffer } from './audio-buffer.js';
export type { ToneContext } from './nodes/context.js';
export { type CrossNode, type CrossNodeOptions, createCrossNode } from './nodes/cross.js';
export { createFilterNode, type FilterNode, type FilterNodeOptions } from './nodes/filter.js';
export type { LiveNode, NodeOptions } from './nodes/live-node.js';
export { createMorphNode, type MorphNode, type MorphNodeOptions } from './nodes/morph.js';
export { createNotesNode, type NotesNode } from './nodes/notes.js';
export { createVocoderNode, type VocoderNode, type VocoderNodeOptions } from './nodes/vocoder.js';
