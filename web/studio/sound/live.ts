// A job as the library's nodes, for what cannot be rendered beforehand: a microphone, the keys, and
// the controls while a long result is still being made.
import { midiToHz } from '../../../src/control/notes.js';
import type { Track } from '../../../src/envelope/track.js';
import type { Warn } from '../../../src/errors.js';
import { type CrossNode, createCrossNode } from '../../nodes/cross.js';
import { createFilterNode, type FilterNode } from '../../nodes/filter.js';
import type { LiveNode } from '../../nodes/live-node.js';
import { createMorphNode } from '../../nodes/morph.js';
import { createNotesNode, type NotesNode } from '../../nodes/notes.js';
import { createVocoderNode } from '../../nodes/vocoder.js';
import type { Job } from '../model/job.js';
import type { Keys } from '../model/tape.js';
import { FADE, fade, type Output } from './output.js';

/** Those that a running node can change. Any other option takes a new node. */
const MOVING = 'formant depth flatten mix pitch retuneMs formantFollow amount noiseDb gateDb'.split(
  ' ',
);
const OFF_DB = -120;
const NO_KEYS: Keys = new Map();

export interface Patch {
  job: Job;
  track: Track | undefined;
  /** Whether someone is performing, so that latency matters more than equalling the result. */
  quick: boolean;
}

/** Whether a node can do all that the job asks. */
export function runsLive({ options, melody }: Job): boolean {
  return !(options.stretch || options.inverse || melody || Array.isArray(options.amount));
}

function optionsOf({ job, quick }: Patch): Job['options'] {
  const { stretch: _stretch, inverse: _inverse, amount, ...options } = job.options;
  if (amount !== undefined) options.amount = Number([amount].flat().at(-1));
  if (job.mode === 'cross' && !quick) options.live = false;
  return options;
}

export function structureOf(patch: Patch): string {
  const fixed = Object.entries(optionsOf(patch)).filter(([name]) => !MOVING.includes(name));
  return JSON.stringify([patch.job.mode, patch.track?.kind, fixed]);
}

function createNode(context: AudioContext, patch: Patch, common: object): Promise<LiveNode> {
  const options = { ...optionsOf(patch), ...common };
  const { mode } = patch.job;
  if (mode === 'filter') return createFilterNode(context, patch.track, options);
  return { cross: createCrossNode, voice: createVocoderNode, morph: createMorphNode }[mode](
    context,
    options,
  );
}

export class LiveChain {
  /** What the sources that feed it were started for. */
  feeding = '';
  private readonly fader: GainNode;
  /** Shuts the second sound out while the keys take its place. */
  private readonly second: GainNode;
  private sources: AudioNode[] = [];
  private keys: Keys | undefined;
  private track: Track | undefined;
  private trackStart: number | undefined;
  private audible = false;

  static async open(output: Output, patch: Patch, onWarning: Warn): Promise<LiveChain> {
    const common = { onWarning, workletUrl: 'worklet.js' };
    await output.openDesk();
    const node = await createNode(output.context, patch, common);
    const notes =
      patch.job.mode === 'cross' ? await createNotesNode(output.context, common) : undefined;
    return new LiveChain(output, structureOf(patch), node, notes);
  }

  private constructor(
    readonly output: Output,
    readonly structure: string,
    readonly node: LiveNode,
    private readonly notes: NotesNode | undefined,
  ) {
    this.fader = new GainNode(output.context, { gain: 0 });
    this.second = new GainNode(output.context);
    node.connect(this.fader).connect(output.live);
    if (node.numberOfInputs > 1) this.second.connect(node, 0, 1);
    notes?.connect(node, 0, 1);
  }

  /** `trackStart` is when a moving track's time 0 falls. */
  follow(patch: Patch, keys: Keys | undefined, trackStart: number): void {
    const options = optionsOf(patch);
    this.node.parameters.forEach((parameter, name) => {
      parameter.value = Number(options[name] ?? parameter.defaultValue);
    });
    const [noiseDb, gateDb] = [options.noiseDb, options.gateDb].map((db) => Number(db ?? OFF_DB));
    if (patch.job.mode === 'cross') (this.node as CrossNode).setLevels({ noiseDb, gateDb });
    const { track } = patch;
    const start = track && track.frames.length > 1 ? Math.round(100 * trackStart) / 100 : undefined;
    if (track && (track !== this.track || start !== this.trackStart)) {
      (this.node as FilterNode).setTrack(track, start);
    }
    [this.track, this.trackStart] = [track, start];
    this.play(keys);
  }

  feed(key: string, first: AudioNode, second: AudioNode | undefined, when: number): void {
    this.stopSources(when);
    this.feeding = key;
    this.sources = second ? [first, second] : [first];
    first.connect(this.node, 0, 0);
    second?.connect(this.second);
  }

  hear(audible: boolean, when: number): void {
    if (audible !== this.audible) fade(this.fader, audible ? 1 : 0, when);
    this.audible = audible;
  }

  close(when: number): void {
    const end = when + 15 * FADE;
    this.hear(false, when);
    this.stopSources(end);
    const dispose = (): void => {
      for (const node of [this.node, this.notes]) node?.dispose();
      this.fader.disconnect();
    };
    setTimeout(dispose, 1000 * (end - this.output.context.currentTime));
  }

  private play(keys: Keys | undefined): void {
    const [before, now] = [this.keys ?? NO_KEYS, keys ?? NO_KEYS];
    for (const key of before.keys()) if (!now.has(key)) this.notes?.noteOff(midiToHz(key));
    for (const [key, velocity] of now) {
      if (!before.has(key)) this.notes?.noteOn(midiToHz(key), velocity);
    }
    if (!keys !== !this.keys) fade(this.second, keys ? 0 : 1, this.output.context.currentTime);
    this.keys = keys;
  }

  private stopSources(when: number): void {
    for (const source of this.sources)
      if (source instanceof AudioBufferSourceNode) source.stop(when);
  }
}
