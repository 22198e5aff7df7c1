// One AudioContext and the way out of it: a limiter for what is live, the volume, and a meter.
import { toAudioBuffer } from '../../audio-buffer.js';
import type { Sound } from '../work/sound.js';

/** The time constant of every fade, in seconds. */
export const FADE = 0.006;
/** The samples that an analyser gives. */
export const SLICE_SIZE = 8192;
/** Every browser runs at any rate between these. */
const [LOWEST_RATE, HIGHEST_RATE] = [8000, 96_000];

const buffers = new WeakMap<Sound, AudioBuffer>();

export function bufferOf(sound: Sound): AudioBuffer {
  const buffer = buffers.get(sound) ?? toAudioBuffer(sound);
  buffers.set(sound, buffer);
  return buffer;
}

export function fade({ gain }: GainNode, target: number, when: number): void {
  gain.cancelScheduledValues(when).setTargetAtTime(target, when, FADE);
}

export class Output {
  readonly context: AudioContext;
  /** For sounds whose level is known beforehand, and for those whose level is not. */
  readonly known: GainNode;
  readonly live: AnalyserNode;
  /** The limiter's. */
  liveGain = 1;
  private readonly meter: AnalyserNode;
  private readonly latest = new Float32Array(2048);
  private desk: Promise<void> | undefined;
  private volumeDb: number | undefined;

  /** At the sound's own rate, the browser changes no sample before the volume. */
  constructor(readonly wantedRate: number | undefined) {
    const sampleRate = wantedRate && Math.min(HIGHEST_RATE, Math.max(LOWEST_RATE, wantedRate));
    this.context = new AudioContext(sampleRate ? { sampleRate } : {});
    this.known = new GainNode(this.context, { gain: 0 });
    this.live = new AnalyserNode(this.context, { fftSize: SLICE_SIZE });
    this.meter = new AnalyserNode(this.context, { fftSize: this.latest.length });
    this.known.connect(this.context.destination);
    this.known.connect(this.meter);
  }

  /** Loads the worklet that live sound needs. Playing a result needs none. */
  openDesk(): Promise<void> {
    this.desk ??= (async () => {
      if (!this.context.audioWorklet) {
        throw new Error('Live playing needs a page that comes from https or from localhost.');
      }
      await this.context.audioWorklet.addModule('desk.js');
      const limiter = new AudioWorkletNode(this.context, 'studio-limiter', {
        channelCountMode: 'explicit',
        outputChannelCount: [2],
      });
      limiter.port.onmessage = ({ data }) => {
        this.liveGain = data;
      };
      this.live.connect(limiter).connect(this.known);
    })();
    return this.desk;
  }

  setVolume(levelDb: number): void {
    if (levelDb !== this.volumeDb) fade(this.known, 10 ** (levelDb / 20), this.context.currentTime);
    this.volumeDb = levelDb;
  }

  peak(): number {
    this.meter.getFloatTimeDomainData(this.latest);
    return this.latest.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  }
}
