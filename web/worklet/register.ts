// Makes a kind of node known to the audio thread. The platform requires its one subclass.
import { SpecenvError } from '../../src/errors.js';
import { BlockHost } from './block-host.js';
import { type NodeKind, type ParameterDescriptor, parametersOf } from './kind.js';
import type { Answer, Order, Report, Request } from './protocol.js';

declare const sampleRate: number;
declare const currentTime: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

export function register(kind: NodeKind): void {
  // A page may load one kind's script, and later the script that holds them all.
  const mark = Symbol.for(kind.name);
  if (mark in globalThis) return;
  Reflect.set(globalThis, mark, true);

  class Worklet extends AudioWorkletProcessor {
    static readonly parameterDescriptors: ParameterDescriptor[] = parametersOf(kind);
    private host: BlockHost | undefined;
    /** Why there is no host. Thrown from here, it would reach the page without its message. */
    private failure: unknown;

    constructor({ processorOptions: order }: { processorOptions: Order }) {
      super();
      const report = (message: Report): void => this.port.postMessage(message);
      try {
        this.host = new BlockHost(kind, order, sampleRate, (warning) => report({ warning }));
      } catch (error) {
        this.failure = error;
      }
      this.port.onmessage = ({ data }: MessageEvent<Request>) => {
        if (data?.type) report(this.answer(data));
      };
    }

    process(
      inputs: Float32Array[][],
      outputs: Float32Array[][],
      values: Record<string, Float32Array>,
    ): boolean {
      this.host?.process(inputs, outputs[0], values);
      return this.host !== undefined;
    }

    private answer(request: Request): Answer {
      try {
        if (!this.host) throw this.failure;
        const { processor } = this.host;
        if (request.type === 'dispose') this.host = undefined;
        else if (request.type === 'set') processor.set?.(request.controls);
        else kind.obey?.(processor, request, (request.when ?? currentTime) - currentTime);
        return { latency: processor.latency };
      } catch (error) {
        const code = error instanceof SpecenvError ? error.code : 'io';
        return { refusal: { code, message: (error as Error)?.message } };
      }
    }
  }
  registerProcessor(kind.name, Worklet);
}
