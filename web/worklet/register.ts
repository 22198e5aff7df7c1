// The script that the audio thread loads. The platform requires its one subclass.
import { BlockHost } from './block-host.js';
import {
  CROSS,
  FILTER,
  type Order,
  type ParameterDescriptor,
  parametersOf,
  type Request,
  VOCODER,
} from './kind.js';

declare const sampleRate: number;
declare const currentTime: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

for (const kind of [CROSS, FILTER, VOCODER]) {
  class Worklet extends AudioWorkletProcessor {
    static readonly parameterDescriptors: ParameterDescriptor[] = parametersOf(kind);
    private readonly host: BlockHost;
    private alive = true;

    constructor({ processorOptions: order }: { processorOptions: Order }) {
      super();
      this.host = new BlockHost(kind, order, sampleRate, (warning) =>
        this.port.postMessage(warning),
      );
      this.port.onmessage = ({ data }: MessageEvent<Request>) => this.obey(data);
    }

    process(
      inputs: Float32Array[][],
      outputs: Float32Array[][],
      values: Record<string, Float32Array>,
    ): boolean {
      if (this.alive) this.host.process(inputs, outputs[0], values);
      return this.alive;
    }

    private obey(request: Request): void {
      const { processor } = this.host;
      try {
        if (request.type === 'dispose') this.alive = false;
        else if (request.type === 'set') processor.set(request.controls);
        else processor.setTrack?.(request.track, (request.when ?? currentTime) - currentTime);
      } catch (error) {
        this.port.postMessage({ code: 'dropped', message: (error as Error).message });
      }
      this.port.postMessage(null);
    }
  }
  registerProcessor(kind.name, Worklet);
}
