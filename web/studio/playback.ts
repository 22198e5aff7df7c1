// One spell of playing, with an AudioContext of its own at the rate that the command would use.
// Both sources and the result always run, each through an analyser and a fader.
import type { Warn } from '../../src/errors.js';
import { crossControls } from '../../workflows/cross/options.js';
import { type CrossNode, createCrossNode } from '../nodes/cross.js';
import { createFilterNode, type FilterNode } from '../nodes/filter.js';
import {
  durationOf,
  type Job,
  ROLES,
  type Role,
  SLIDERS,
  SOURCES,
  type Sound,
  type Source,
  STRUCTURE,
} from './job.js';

/** The time constant of every fade, in seconds. */
const FADE = 0.012;
/** Web Audio promises no lower rate. */
const LOWEST_RATE = 8000;
/** The samples that `latest` gives. */
export const SLICE_SIZE = 8192;

export interface Scene {
  sounds: Record<Source, Sound>;
  leader: Source;
  /** It takes the modulator's place. */
  microphone: MediaStream | undefined;
  startSeconds: number;
  bufferOf(source: Source, sampleRate: number): Promise<AudioBuffer>;
  onWarning: Warn;
}

interface Bus {
  analyser: AnalyserNode;
  input: GainNode;
  fader: GainNode;
}

interface Patch {
  node: CrossNode | FilterNode;
  fader: GainNode;
  sources: readonly Source[];
}

function structureOf(job: Job): string {
  return job.mode === 'draw' ? job.source : STRUCTURE.map((name) => job.options[name]).join();
}

export class Playback {
  readonly context: AudioContext;
  private readonly buses: Record<Role, Bus>;
  private began = Infinity;
  private patch: Patch | undefined;
  /** The structure of the node in use, and the job that is to be heard. */
  private structure: string | undefined;
  private job: Job | undefined;
  private building = false;

  constructor(private readonly scene: Scene) {
    const { sounds, leader, microphone } = scene;
    const sampleRate = Math.max(LOWEST_RATE, sounds[leader].sampleRate);
    const context = new AudioContext(microphone ? {} : { sampleRate });
    const bus = (): Bus => {
      const [input, fader] = [new GainNode(context), new GainNode(context, { gain: 0 })];
      const analyser = new AnalyserNode(context, { fftSize: SLICE_SIZE });
      input.connect(analyser).connect(fader).connect(context.destination);
      return { input, analyser, fader };
    };
    this.context = context;
    this.buses = { modulator: bus(), carrier: bus(), result: bus() };
    if (microphone) context.createMediaStreamSource(microphone).connect(this.buses.modulator.input);
  }

  /** Starts the sources together, once both are at the context's rate. */
  async start(): Promise<void> {
    const { context, scene } = this;
    const { sounds, microphone, startSeconds } = scene;
    const sources: readonly Source[] = microphone ? ['carrier'] : SOURCES;
    const buffers = await Promise.all(
      sources.map((source) => scene.bufferOf(source, context.sampleRate)),
    );
    if (context.state === 'closed') return;
    const when = context.currentTime + FADE;
    this.began = when;
    sources.forEach((source, i) => {
      const loopEnd = microphone ? durationOf(sounds[source]) : this.loopOf(source);
      const player = new AudioBufferSourceNode(context, {
        buffer: buffers[i],
        loop: true,
        loopEnd,
      });
      player.connect(this.buses[source].input);
      player.start(when, startSeconds % loopEnd);
    });
  }

  /** Where a sound has got to, in seconds. */
  position(role: Role): number {
    const played = Math.max(0, this.context.currentTime - this.began);
    return (this.scene.startSeconds + played) % this.loopOf(role);
  }

  latest(role: Role, samples: Float32Array<ArrayBuffer>): void {
    this.buses[role].analyser.getFloatTimeDomainData(samples);
  }

  listen(heard: Role, gain: number): void {
    for (const role of ROLES) this.fade(this.buses[role].fader, role === heard ? gain : 0);
  }

  /** A job that needs another node fades over to it. If that is refused, the old one plays on. */
  async follow(job: Job): Promise<void> {
    this.job = job;
    if (this.building) return;
    this.building = true;
    try {
      while (structureOf(this.job) !== this.structure) await this.build(this.job);
    } catch (error) {
      if (this.context.state !== 'closed') throw error;
    } finally {
      this.building = false;
    }
    const node = this.patch?.node;
    if (!node) return;
    if (this.job.mode === 'draw') return (node as FilterNode).setTrack(this.job.curve);
    for (const name of SLIDERS) {
      (node as CrossNode)[name].value = Number(
        this.job.options[name] ?? crossControls[name].default,
      );
    }
  }

  close(): void {
    for (const role of ROLES) this.fade(this.buses[role].fader, 0);
    setTimeout(() => this.context.close(), 8000 * FADE);
  }

  private async build(job: Job): Promise<void> {
    const { context, buses } = this;
    const { microphone, onWarning } = this.scene;
    const common = { onWarning, workletUrl: 'worklet.js' };
    const node = await (job.mode === 'draw'
      ? createFilterNode(context, job.curve, common)
      : createCrossNode(context, {
          ...job.options,
          ...common,
          ...(!microphone && { live: false }),
        }));
    const sources = job.mode === 'draw' ? [job.source] : SOURCES;
    const fader = new GainNode(context, { gain: 0 });
    for (const [input, source] of sources.entries()) buses[source].input.connect(node, 0, input);
    node.connect(fader).connect(buses.result.input);

    // The new node is silent until its latency has passed.
    const wait = node.latencySeconds + 2 * FADE;
    const old = this.patch;
    this.fade(fader, 1, wait);
    this.patch = { node, fader, sources };
    this.structure = structureOf(job);
    if (!old) return;
    this.fade(old.fader, 0, wait);
    const retire = (): void => {
      for (const source of old.sources) buses[source].input.disconnect(old.node);
      old.node.dispose();
      old.fader.disconnect();
    };
    setTimeout(retire, 1000 * (wait + 10 * FADE));
  }

  private fade({ gain }: GainNode, target: number, wait = 0): void {
    gain.setTargetAtTime(target, this.context.currentTime + wait, FADE);
  }

  /** No more of a sound plays than the result has of it. */
  private loopOf(role: Role): number {
    const { sounds, leader } = this.scene;
    const whole = durationOf(sounds[leader]);
    return role === 'result' ? whole : Math.min(whole, durationOf(sounds[role]));
  }
}
