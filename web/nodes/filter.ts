import { checkTrack } from '../../src/envelope/check.js';
import { collectTrack, type Track, type TrackSource } from '../../src/envelope/track.js';
import type { LiveFilterOptions } from '../../synthesis/moving/live-filter.js';
import { homeOf, type ToneContext } from './context.js';
import { type LiveNode, type NodeOptions, openNode } from './live-node.js';
import { filterScript } from './scripts.js';

/** A filter that applies a track of envelopes. Each method resolves when the audio thread has obeyed. */
export interface FilterNode extends LiveNode {
  readonly formant: AudioParam;
  readonly warp: AudioParam;
  readonly depth: AudioParam;
  readonly mix: AudioParam;
  /** Glides at once to another track, whose time 0 falls at `when` on the context's clock, or else now. */
  setTrack(track: TrackSource, when?: number): Promise<void>;
  /** Plays on until `when` on the context's clock, and then glides to this track. Any number can wait. */
  scheduleTrack(track: TrackSource, when: number): Promise<void>;
  /** Drops the scheduled tracks that are due at or after `when`, or else all that still wait. */
  cancelScheduledTracks(when?: number): Promise<void>;
}

/** The options of `createFilterNode`. */
export type FilterNodeOptions = LiveFilterOptions & NodeOptions;

function plain(track: TrackSource): Track {
  checkTrack(track);
  return collectTrack(track);
}

/** An envelope filter. Without a track it starts flat, and is ready for any shape. */
export async function createFilterNode(
  context: BaseAudioContext | ToneContext,
  track?: TrackSource,
  options: FilterNodeOptions = {},
): Promise<FilterNode> {
  const { sampleRate } = homeOf(context).context;
  const frames = [{ time: 0, amplitudes: [1] }];
  const first = plain(track ?? { kind: 'curve', sampleRate, frequencies: [0], frames });
  const plan = { name: 'specenv-filter', script: filterScript, inputCount: 1, track: first };
  const { node, send } = await openNode<FilterNode>(context, plan, options);
  node.setTrack = async (next, when) => send({ type: 'track', track: plain(next), when });
  node.scheduleTrack = async (next, when) => send({ type: 'schedule', track: plain(next), when });
  node.cancelScheduledTracks = (when) => send({ type: 'cancel', when });
  return node;
}
