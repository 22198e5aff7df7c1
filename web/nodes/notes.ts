import type { ToneContext } from './context.js';
import { type LiveNode, type NodeOptions, openNode } from './live-node.js';
import { notesScript } from './scripts.js';

/**
 * The built-in carrier, played note by note. A `when` is on the context's clock, and is now if left
 * out. Each method resolves when the audio thread has obeyed.
 */
export interface NotesNode extends LiveNode {
  /** Starts a note. `velocity` is from 0 to 1, and 1 if left out. */
  noteOn(frequencyHz: number, velocity?: number, when?: number): Promise<void>;
  /** Ends the note of this frequency. */
  noteOff(frequencyHz: number, when?: number): Promise<void>;
  /** Ends every note, and drops those that are due later. */
  allNotesOff(when?: number): Promise<void>;
}

/** A source with the sawtooth voice that `crossSynthesize` gives to notes. */
export async function createNotesNode(
  context: BaseAudioContext | ToneContext,
  options: NodeOptions = {},
): Promise<NotesNode> {
  const plan = { name: 'specenv-notes', script: notesScript, inputCount: 0 };
  const { node, send } = await openNode<NotesNode>(context, plan, options);
  node.noteOn = (frequencyHz, velocity = 1, when) =>
    send({ type: 'note', frequencyHz, velocity, when });
  node.noteOff = (frequencyHz, when) => send({ type: 'note', frequencyHz, velocity: 0, when });
  node.allNotesOff = (when) => send({ type: 'cancel', when });
  return node;
}
