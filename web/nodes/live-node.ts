// What the nodes share. The processor exists on the audio thread alone, which checks the options and
// answers with the latency, so a page carries each processor's code once.
import type { Track } from '../../src/envelope/track.js';
import { SpecenvError } from '../../src/errors.js';
import { MAX_CHANNELS } from '../../src/limits.js';
import { type Given, integer, option, parseOptions, warningOptions } from '../../src/options.js';
import type { Order, Request } from '../worklet/protocol.js';
import { checkOpen, homeOf, type ToneContext } from './context.js';
import { checkSendable, Line } from './line.js';
import { constructNode, type Script, wrongScript } from './loading.js';

const isAddress = (value: unknown): value is string | URL =>
  value instanceof URL || (typeof value === 'string' && value !== '');

export const nodeOptions = {
  channelCount: integer({
    about: 'the channels that the node works in and gives; inputs are mixed up or down to these',
    min: 1,
    // Web Audio promises no more than 32.
    max: MAX_CHANNELS / 2,
    default: 2,
  }),
  workletUrl: option(isAddress, {
    about: 'where specenv/worklet.js is served, for a page whose security policy forbids blob:',
    rule: 'some text, or a URL',
    syntax: 'word',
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

export interface NodePlan {
  name: string;
  script: Script;
  inputCount: number;
  /** The processor's options that a node cannot have, and why. */
  refused?: Record<string, string>;
  track?: Track;
}

export interface Opened<Node> {
  node: Node;
  /** Resolves when the audio thread has obeyed. */
  send(request: Request): Promise<void>;
}

export async function openNode<Node extends LiveNode>(
  where: BaseAudioContext | ToneContext,
  { name, script, inputCount, refused = {}, track }: NodePlan,
  given: NodeOptions,
): Promise<Opened<Node>> {
  const home = homeOf(where);
  if (typeof given !== 'object' || given === null || 'then' in given) parseOptions({}, given);
  const { channelCount: count, workletUrl, onWarning: warn, ...options } = given;
  const own = parseOptions(nodeOptions, { channelCount: count, workletUrl, onWarning: warn });
  const { channelCount, workletUrl: url } = own;
  for (const [key, reason] of Object.entries(refused)) {
    if (Reflect.get(options, key) === undefined) continue;
    throw new SpecenvError('bad-option', `a node has no \`${key}\`: ${reason}`);
  }
  checkSendable(options);

  const numbers = Object.entries(options).filter(([, value]) =>
    Number.isFinite(typeof value === 'number' && Math.fround(value)),
  );
  const node = await constructNode(home, {
    name,
    script,
    url,
    options: {
      numberOfInputs: inputCount,
      outputChannelCount: [channelCount],
      channelCount,
      // Mixed up to four or six channels and down again, a mono modulator would lose level.
      // Mixed to mono by the browser, a stereo one could cancel, so a mono node mixes for itself.
      channelCountMode: inputCount !== 2 ? 'explicit' : channelCount > 1 ? 'clamped-max' : 'max',
      parameterData: Object.fromEntries(numbers) as Record<string, number>,
      processorOptions: { channelCount, options, track } satisfies Order,
    },
  });
  const line = new Line(home.context, node.port, own.onWarning);
  let latency: number | undefined;
  try {
    latency = await line.send({ type: 'open' });
    checkOpen(home.context);
    if (latency === undefined) throw wrongScript(url);
  } catch (error) {
    line.end();
    throw error;
  }
  node.parameters.forEach((parameter, key) => {
    Reflect.set(node, key, parameter);
  });
  Object.assign(node, {
    latency,
    latencySeconds: latency / home.context.sampleRate,
    dispose(): void {
      node.disconnect();
      line.end();
    },
  });
  return { node: node as Node, send: async (request) => void (await line.send(request)) };
}
