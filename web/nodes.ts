// The nodes that a page creates.
import { checkTrack } from '../src/envelope/check.js';
import { collectTrack, type Track, type TrackSource } from '../src/envelope/track.js';
import { SpecenvError } from '../src/errors.js';
import { parseOptions, pickOptions } from '../src/options.js';
import { checkDelay, type LiveFilterOptions } from '../synthesis/moving/live-filter.js';
import { checkStableTrack } from '../synthesis/moving/track-filter.js';
import {
  type CrossOptions,
  crossOptions,
  crossSettings,
  modelOption,
} from '../workflows/cross/options.js';
import { type VocoderOptions, vocoderSettings } from '../workflows/vocoder/options.js';
import { checkContext, type LiveNode, type NodeOptions, openNode } from './nodes/live-node.js';
import { CROSS, FILTER, VOCODER } from './worklet/kind.js';

/** A higher floor shortens the vocoder's windows, and with them its latency. */
const LIVE_MIN_HZ = 70;

/** Cross-synthesis. Input 0 is the modulator and input 1 is the carrier. */
export interface CrossNode extends LiveNode {
  readonly formant: AudioParam;
  readonly warp: AudioParam;
  readonly depth: AudioParam;
  readonly flatten: AudioParam;
  readonly mix: AudioParam;
}

/** A filter that applies a track of envelopes. */
export interface FilterNode extends LiveNode {
  readonly formant: AudioParam;
  readonly warp: AudioParam;
  readonly depth: AudioParam;
  readonly mix: AudioParam;
  /**
   * Glides to another track, whose time 0 falls at `when` on the context's clock, or else now.
   * It resolves when the audio thread has the track.
   */
  setTrack(track: TrackSource, when?: number): Promise<void>;
}

/** A vocoder. */
export interface VocoderNode extends LiveNode {
  readonly pitch: AudioParam;
  readonly formant: AudioParam;
  readonly mix: AudioParam;
  /** Changes the fixed pitch, or the chord, in Hz. It resolves when the audio thread has it. */
  setF0(f0: number | number[]): Promise<void>;
}

/** The options of `createCrossNode`. */
export type CrossNodeOptions = Omit<CrossOptions, 'channel'> & NodeOptions;
/** The options of `createFilterNode`. */
export type FilterNodeOptions = LiveFilterOptions & NodeOptions;
/** The options of `createVocoderNode`. */
export type VocoderNodeOptions = Omit<VocoderOptions, 'stretch'> & NodeOptions;

function refuseOption(options: object, name: string, reason: string): void {
  if (typeof options !== 'object' || options === null) parseOptions({}, options);
  if (Reflect.get(options, name) === undefined) return;
  throw new SpecenvError('bad-option', `a node has no \`${name}\`: ${reason}`);
}

function checked(track: TrackSource): Track {
  checkStableTrack(track, checkTrack(track).size);
  return collectTrack(track);
}

/** Live cross-synthesis. With its filter bank, `live` is on unless it is turned off. */
export async function createCrossNode(
  context: BaseAudioContext,
  options: CrossNodeOptions = {},
): Promise<CrossNode> {
  refuseOption(options, 'channel', 'pick one with a ChannelSplitterNode');
  const live = options.live ?? !modelOption(crossSettings(pickOptions(crossOptions, options)));
  const settings: CrossNodeOptions = { ...options, live };
  type Name = 'formant' | 'warp' | 'depth' | 'flatten' | 'mix';
  return (await openNode<Name>(context, CROSS, settings)).node;
}

/** An envelope filter. Without a track it starts flat, and is ready for any shape. */
export async function createFilterNode(
  context: BaseAudioContext,
  track?: TrackSource,
  options: FilterNodeOptions = {},
): Promise<FilterNode> {
  checkContext(context);
  const { sampleRate } = context;
  const frames = [{ time: 0, amplitudes: [1] }];
  const first = checked(track ?? { kind: 'curve', sampleRate, frequencies: [0], frames });
  type Name = 'formant' | 'warp' | 'depth' | 'mix';
  const { node, send } = await openNode<Name>(context, FILTER, options, first);
  return Object.assign(node, {
    async setTrack(next: TrackSource, when?: number): Promise<void> {
      checkDelay(when ?? 0);
      await send({ type: 'track', track: checked(next), when });
    },
  });
}

/** A live vocoder. Unless told otherwise, it does not look ahead and seeks no pitch below 70 Hz. */
export async function createVocoderNode(
  context: BaseAudioContext,
  options: VocoderNodeOptions = {},
): Promise<VocoderNode> {
  refuseOption(options, 'stretch', 'its output must keep pace with its input');
  const { lookAheadMs = 0, minHz = LIVE_MIN_HZ } = options;
  const settings: VocoderNodeOptions = { ...options, lookAheadMs, minHz };
  const { node, send } = await openNode<'pitch' | 'formant' | 'mix'>(context, VOCODER, settings);
  const { channelCount: _count, workletUrl: _url, ...own } = settings;
  const { excitation } = vocoderSettings(own, context.sampleRate);
  return Object.assign(node, {
    async setF0(f0: number | number[]): Promise<void> {
      vocoderSettings({ excitation, f0 }, context.sampleRate);
      await send({ type: 'set', controls: { f0 } });
    },
  });
}
