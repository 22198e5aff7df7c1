// Decides what reaches the loudspeakers: a rendered sound whenever there is one to play, and the live
// nodes while there is not.
import type { Audio } from '../../../src/audio.js';
import type { Track } from '../../../src/envelope/track.js';
import type { Job } from '../model/job.js';
import type { Role, Span } from '../model/settings.js';
import type { Keys } from '../model/tape.js';
import type { Sound } from '../work/sound.js';
import { LiveChain, type Patch, runsLive, structureOf } from './live.js';
import { Microphone } from './microphone.js';
import { bufferOf, FADE, Output } from './output.js';
import { Player } from './player.js';

export interface Scene {
  job: Job;
  track: Track | undefined;
  sounds: Partial<Record<Role, Sound>>;
  /** The second sound at the microphone's rate. */
  accompaniment: Sound | undefined;
  heard: Role;
  loop: Span;
  volumeDb: number;
  /** The result is out of date, and will be for long enough to notice. */
  lagging: boolean;
  /** What is being played by hand, in the second sound's place. */
  keys: Keys | undefined;
}

export class Deck {
  output: Output | undefined;
  microphone: Microphone | undefined;
  /** Whether the live nodes are what is heard. */
  isLive = false;
  private player: Player | undefined;
  private chain: LiveChain | undefined;
  /** The structure last asked for, so that one which was refused is not tried again. */
  private asked = '';
  private opening = false;
  private parked = 0;

  constructor(
    private readonly scene: () => Scene,
    private readonly onMessage: (message: string) => void,
  ) {}

  get playing(): boolean {
    return (this.player ?? this.microphone) !== undefined;
  }

  /** In seconds of the first sound, or of the take. */
  get place(): number {
    const time = this.output?.context.currentTime ?? 0;
    return (this.microphone ?? this.player)?.placeAt(time) ?? this.parked;
  }

  play(): void {
    if (this.playing) return;
    const { job, loop } = this.scene();
    this.player = new Player(this.outputAt(job.first.sampleRate), this.parked, loop);
    this.follow();
  }

  pause(): void {
    if (this.player) this.parked = this.place;
    this.player?.stop();
    this.player = undefined;
    this.follow();
    const rest = (): void => {
      if (!this.playing && this.output?.wantedRate) this.output.context.suspend();
    };
    setTimeout(rest, 1000);
  }

  seek(place: number): void {
    this.parked = place;
    this.follow(place);
  }

  /** A microphone keeps to the rate of the device. */
  async record(onFull: () => void): Promise<void> {
    this.pause();
    const output = this.outputAt(undefined);
    const microphone = await Microphone.open(output, onFull);
    // Play may have been pressed while the browser was asking.
    if (this.playing || output !== this.output) microphone.close();
    else this.microphone = microphone;
  }

  endTake(): Audio | undefined {
    const take = this.microphone?.close();
    this.microphone = undefined;
    this.follow();
    this.retireOutput();
    return take;
  }

  /** Brings the sound into line with the scene. */
  follow(place?: number): void {
    const scene = this.scene();
    const { job, sounds, heard, loop, keys } = scene;
    const { output, player, microphone } = this;
    if (!output) return;
    if (player && output.wantedRate !== job.first.sampleRate) {
      this.pause();
      this.parked = place ?? 0;
      return this.play();
    }
    output.setVolume(scene.volumeDb);
    const performing = (microphone ?? keys) !== undefined;
    const standsIn = player && heard === 'result' && runsLive(job) && (keys || scene.lagging);
    const needed = Boolean(microphone ?? standsIn);
    const sound = sounds[heard];
    player?.cue(sound, sound && !standsIn ? sound.seconds / job.first.seconds : 1, loop, place);

    const patch = { job, track: scene.track, quick: performing || job.notes !== undefined };
    const structure = structureOf(patch);
    // Between notes the nodes keep running, so that the next one is heard at once.
    const kept = player && job.notes && this.chain?.structure === structure;
    if (needed && structure !== this.asked) this.open(output, patch);
    let when = output.context.currentTime;
    if (!needed && !kept) {
      this.chain?.close(when + 10 * FADE);
      [this.chain, this.asked] = [undefined, ''];
    }
    const { chain } = this;
    if (chain) when = this.feed(chain, scene) ?? when;
    if (chain?.structure === structure) chain.follow(patch, keys, this.trackStart(output));
    this.isLive = needed && Boolean(chain?.feeding);
    // A result that has just been cued starts a moment from now.
    if (!this.isLive) when = player?.soon ?? when;
    chain?.hear(this.isLive, when);
    player?.mute(this.isLive, when);
  }

  private trackStart({ context }: Output): number {
    return context.currentTime - this.place;
  }

  /** Starts the chain's sources if they are not the right ones, and says when it will sound. */
  private feed(chain: LiveChain, { job, sounds, accompaniment }: Scene): number | undefined {
    const { player, microphone } = this;
    const { context } = chain.output;
    const second = microphone ? accompaniment : sounds.second;
    const key = microphone
      ? `take ${second?.id}`
      : [player?.epoch, sounds.first?.id, second?.id].join();
    if (key === chain.feeding) return undefined;
    const lead = chain.node.latencySeconds;
    if (microphone) {
      // As in the result, a sound repeats and notes do not.
      const loop = !job.notes;
      const source =
        second && new AudioBufferSourceNode(context, { buffer: bufferOf(second), loop });
      const place = microphone.placeAt(context.currentTime);
      source?.start(0, loop ? place % (second?.seconds ?? 1) : place);
      chain.feed(key, microphone.source, source, 0);
      return context.currentTime + lead;
    }
    if (!player || !sounds.first) return undefined;
    for (const sound of [sounds.first, second]) if (sound) bufferOf(sound);
    const when = player.soon;
    const first = player.inStep(sounds.first, when, lead);
    chain.feed(key, first, second && player.inStep(second, when, lead), when);
    return when + lead;
  }

  /** The old nodes play on until the new ones are ready. */
  private async open(output: Output, patch: Patch): Promise<void> {
    if (this.opening) return;
    this.opening = true;
    this.asked = structureOf(patch);
    // A rendered result says for itself what is wrong.
    const tell = ({ message }: { message: string }): void => {
      if (output === this.output && (this.microphone ?? this.scene().keys)) this.onMessage(message);
    };
    const chain = await LiveChain.open(output, patch, tell).catch(tell);
    this.opening = false;
    if (output === this.output && this.asked) {
      const lead = chain?.node.latencySeconds ?? 0;
      this.chain?.close((this.player?.soon ?? output.context.currentTime) + lead);
      this.chain = chain ?? undefined;
    } else chain?.close(0);
    this.follow();
  }

  private outputAt(sampleRate: number | undefined): Output {
    if (this.output?.wantedRate !== sampleRate || !sampleRate) this.retireOutput();
    this.output ??= new Output(sampleRate);
    this.output.context.resume();
    return this.output;
  }

  private retireOutput(): void {
    const { output } = this;
    [this.output, this.chain, this.asked] = [undefined, undefined, ''];
    setTimeout(() => output?.context.close(), 200);
  }
}
