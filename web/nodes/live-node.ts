// What the nodes share. The page builds each processor once itself, so that bad options throw
// where they were given, and the latency is known without waiting for the audio thread.
import type { Track } from '../../src/envelope/track.js';
import { SpecenvError, shown, type Warning } from '../../src/errors.js';
import { MAX_CHANNELS } from '../../src/limits.js';
import { type Given, integer, parseOptions, text, warningOptions } from '../../src/options.js';
import { type NodeKind, type Order, parametersOf, type Request } from '../worklet/kind.js';
import { WORKLET_SOURCE } from '../worklet-source.js';

export const nodeOptions = {
  channelCount: integer({
    about: 'the channels that the node works in and gives; inputs are mixed up or down to these',
    min: 1,
    // Web Audio promises no more than 32.
    max: MAX_CHANNELS / 2,
    default: 2,
  }),
  workletUrl: text({
    about: 'where specenv/worklet.js is served, for a page whose security policy forbids blob:',
    otherwise: 'a built-in copy',
  }),
  ...warningOptions,
};

/** The options that every node takes, beside those of its processor. */
export type NodeOptions = Given<typeof nodeOptions>;

/** An AudioWorkletNode that runs one of the library's processors. */
export interface LiveNode extends AudioWorkletNode {
  /** How many samples the output lags the input. */
  readonly latency: number;
  readonly latencySeconds: number;
  /** Disconnects the node and stops its work for good. Until then it runs, and is never collected. */
  dispose(): void;
}

export interface Opened<Name extends string> {
  node: LiveNode & Record<Name, AudioParam>;
  /** Resolves when the audio thread has obeyed. */
  send(request: Request): Promise<void>;
}

/** A context refuses a second script that registers the same names, even from another copy of this. */
const LOADING = 'specenv.worklet';

async function addModule(worklet: AudioWorklet, given: string | undefined): Promise<void> {
  const url = given ?? URL.createObjectURL(new Blob([WORKLET_SOURCE], { type: 'text/javascript' }));
  try {
    await worklet.addModule(url);
  } catch (cause) {
    Reflect.deleteProperty(worklet, Symbol.for(LOADING));
    const advice = given
      ? `\`workletUrl\` ${shown(given)} must serve specenv/worklet.js`
      : "if the page's security policy forbids blob: scripts, give `workletUrl`";
    throw new SpecenvError('io', `the worklet could not be loaded: ${advice}`, { cause });
  } finally {
    if (!given) URL.revokeObjectURL(url);
  }
}

function load({ audioWorklet }: BaseAudioContext, url: string | undefined): Promise<void> {
  if (!audioWorklet) {
    throw new SpecenvError(
      'io',
      'there is no AudioWorklet here: the page must come from https or from localhost',
    );
  }
  const key = Symbol.for(LOADING);
  if (!(key in audioWorklet)) Reflect.set(audioWorklet, key, addModule(audioWorklet, url));
  return Reflect.get(audioWorklet, key);
}

export function checkContext(context: BaseAudioContext): void {
  if (typeof context?.createGain === 'function') return;
  throw new SpecenvError(
    'bad-option',
    `a node needs an AudioContext or an OfflineAudioContext first, not ${shown(context)}`,
  );
}

export async function openNode<Name extends string>(
  context: BaseAudioContext,
  kind: NodeKind,
  given: NodeOptions,
  track?: Track,
): Promise<Opened<Name>> {
  checkContext(context);
  const { channelCount: count, workletUrl: url, onWarning: warn, ...options } = given;
  const own = { channelCount: count, workletUrl: url, onWarning: warn };
  const { channelCount, workletUrl, onWarning } = parseOptions(nodeOptions, own);
  for (const name of ['method', 'engine']) {
    if (typeof Reflect.get(options, name) !== 'object') continue;
    throw new SpecenvError(
      'bad-option',
      `a node's \`${name}\` must be a name, because code cannot be sent to the audio thread`,
    );
  }
  const { sampleRate } = context;
  // The worklet's own processor gives any warnings.
  const quiet = { ...options, onWarning: () => {} };
  const { latency } = kind.create({ sampleRate, channelCount }, quiet, track as Track);
  await load(context, workletUrl);

  const parameters = parametersOf(kind);
  const node = new AudioWorkletNode(context, kind.name, {
    numberOfInputs: kind.inputCount,
    outputChannelCount: [channelCount],
    channelCount,
    channelCountMode: 'explicit',
    parameterData: Object.fromEntries(
      parameters.map(({ name, defaultValue }) => [
        name,
        Reflect.get(options, name) ?? defaultValue,
      ]),
    ),
    processorOptions: { channelCount, options, track } satisfies Order,
  });
  const waiting: (() => void)[] = [];
  let disposed = false;
  node.port.onmessage = ({ data }: MessageEvent<Warning | null>) =>
    data ? onWarning(data) : waiting.shift()?.();
  const send = (request: Request): Promise<void> =>
    new Promise((resolve) => {
      if (disposed) return resolve();
      node.port.postMessage(request);
      waiting.push(resolve);
    });
  Object.assign(node, {
    ...Object.fromEntries(parameters.map(({ name }) => [name, node.parameters.get(name)])),
    latency,
    latencySeconds: latency / sampleRate,
    dispose(): void {
      node.disconnect();
      send({ type: 'dispose' }).then(() => node.port.close());
      disposed = true;
    },
  });
  return { node: node as Opened<Name>['node'], send };
}
