// The contexts that a node can live in: the browser's own, and Tone.js's, which wraps one.
import { SpecenvError, shown } from '../../src/errors.js';

/** The part of a Tone.js context that a node uses. `Tone.getContext()` gives one. */
export interface ToneContext {
  readonly rawContext: object;
  createAudioWorkletNode(
    name: string,
    options?: Partial<AudioWorkletNodeOptions>,
  ): AudioWorkletNode;
}

export interface Home {
  /** What has the worklet, the state and the clock. */
  context: BaseAudioContext;
  construct(name: string, options: AudioWorkletNodeOptions): AudioWorkletNode;
}

export function checkOpen({ state }: BaseAudioContext): void {
  if (state !== 'closed') return;
  throw new SpecenvError('io', 'the context is closed, or has finished rendering');
}

export function homeOf(given: BaseAudioContext | ToneContext): Home {
  if (typeof Object(given).createAudioWorkletNode === 'function') {
    const tone = given as ToneContext;
    return {
      context: tone.rawContext as BaseAudioContext,
      construct: (name, options) => tone.createAudioWorkletNode(name, options),
    };
  }
  const context = given as BaseAudioContext;
  if (typeof context?.createGain !== 'function') {
    throw new SpecenvError(
      'bad-option',
      `a node needs an AudioContext or an OfflineAudioContext first, not ${shown(given)}`,
    );
  }
  // The tag, unlike `instanceof`, also knows a context from another frame.
  if (!/AudioContext/.test(Object.prototype.toString.call(context))) {
    throw new SpecenvError(
      'bad-option',
      "this context is a library's imitation of the browser's own; with Tone.js, pass Tone.getContext() itself, not its rawContext",
    );
  }
  return { context, construct: (name, options) => new AudioWorkletNode(context, name, options) };
}

const unanswered = new WeakMap<BaseAudioContext, Set<Promise<unknown>>>();

/**
 * Chromium renders offline without stopping for messages, so a request that was not awaited would
 * come too late. Such a context therefore starts, and resumes, only once all have been answered.
 */
export function holdRendering(context: BaseAudioContext, answer: Promise<unknown>): void {
  if (!('startRendering' in context)) return;
  const waiting = unanswered.get(context) ?? new Set();
  if (!unanswered.has(context)) {
    unanswered.set(context, waiting);
    for (const name of ['startRendering', 'resume']) {
      const own = Reflect.get(context, name)?.bind(context);
      if (!own) continue;
      const value = (): Promise<unknown> => (waiting.size ? Promise.all(waiting).then(own) : own());
      Object.defineProperty(context, name, { value, configurable: true, writable: true });
    }
  }
  const forget = (): boolean => waiting.delete(settled);
  const settled: Promise<unknown> = answer.then(forget, forget);
  waiting.add(settled);
}
