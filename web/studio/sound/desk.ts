// The studio's own worklet: the limiter after the live nodes, and the microphone's recorder.
import { Limiter } from './limiter.js';

declare const sampleRate: number;
declare const currentTime: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

const REPORT_SECONDS = 0.1;

/** Posts its gain now and then. */
class LimiterWorklet extends AudioWorkletProcessor {
  private readonly limiter = new Limiter(sampleRate);
  private reported = 0;

  process([input]: Float32Array[][], [output]: Float32Array[][]): boolean {
    this.limiter.process(input, output);
    if (currentTime - this.reported < REPORT_SECONDS) return true;
    this.reported = currentTime;
    this.port.postMessage(this.limiter.gain);
    return true;
  }
}

/** Posts each block of its one channel, with the time at which it came. */
class RecorderWorklet extends AudioWorkletProcessor {
  process([[samples]]: Float32Array[][]): boolean {
    if (samples) this.port.postMessage({ time: currentTime, samples });
    return true;
  }
}

registerProcessor('studio-limiter', LimiterWorklet);
registerProcessor('studio-recorder', RecorderWorklet);
