// The microphone, which is recorded sample for sample while it is open, so that the take can be kept.
import type { Audio } from '../../../src/audio.js';
import { SpecenvError } from '../../../src/errors.js';
import { type Output, SLICE_SIZE } from './output.js';

/** A stereo result of this length is within the studio's limit. */
export const LONGEST_TAKE_SECONDS = 600;

export class Microphone {
  /** Its sound, in mono. */
  readonly source: AnalyserNode;
  private readonly recorder: AudioWorkletNode;
  private readonly blocks: Float32Array[] = [];
  private began: number | undefined;

  static async open(output: Output, onFull: () => void): Promise<Microphone> {
    await output.openDesk();
    const audio = { noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((cause: Error) => {
      const message = `the microphone could not be opened: ${cause.message}`;
      throw new SpecenvError('io', message, { cause });
    });
    return new Microphone(output.context, stream, onFull);
  }

  private constructor(
    private readonly context: AudioContext,
    private readonly stream: MediaStream,
    onFull: () => void,
  ) {
    const mono = { channelCount: 1, channelCountMode: 'explicit' } as const;
    this.source = new AnalyserNode(context, { ...mono, fftSize: SLICE_SIZE });
    this.recorder = new AudioWorkletNode(context, 'studio-recorder', mono);
    this.recorder.port.onmessage = ({ data: { time, samples } }) => {
      this.began ??= time;
      this.blocks.push(samples);
      if (this.placeAt(time) > LONGEST_TAKE_SECONDS) onFull();
    };
    // The recorder gives silence, but runs only while something draws on it.
    const input = context.createMediaStreamSource(stream);
    input.connect(this.source).connect(this.recorder).connect(context.destination);
  }

  /** In seconds of the take. */
  placeAt(time: number): number {
    return Math.max(0, time - (this.began ?? this.context.currentTime));
  }

  /** Gives the take, which is empty if there was no time for any. */
  close(): Audio<Float32Array> {
    this.recorder.port.onmessage = null;
    for (const track of this.stream.getTracks()) track.stop();
    const samples = new Float32Array(this.blocks.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const block of this.blocks) {
      samples.set(block, at);
      at += block.length;
    }
    return { sampleRate: this.context.sampleRate, channels: [samples] };
  }
}
