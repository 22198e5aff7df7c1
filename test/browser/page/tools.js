// Runs in the page, with no bundler: one node in an OfflineAudioContext.
import * as web from '/dist/browser/web.js';

export { web };

/**
 * Each of `sounds` is { input, channels, at? }, and plays into that input. `prepare` may change the
 * node before the rendering starts.
 */
export async function render({ create, args, sounds, length, sampleRate }, prepare) {
  const context = new OfflineAudioContext(args.at(-1).channelCount ?? 2, length, sampleRate);
  const warnings = [];
  const options = { ...args.at(-1), onWarning: ({ message }) => warnings.push(message) };
  const node = await Reflect.get(web, create)(context, ...args.slice(0, -1), options);
  for (const { input, channels, at = 0 } of sounds) {
    const buffer = context.createBuffer(channels.length, channels[0].length, sampleRate);
    for (const [c, samples] of channels.entries()) buffer.getChannelData(c).set(samples);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(node, 0, input);
    source.start(at / sampleRate);
  }
  node.connect(context.destination);
  await prepare?.(node, context);
  const { channels } = web.fromAudioBuffer(await context.startRendering());
  // Warnings travel apart from the samples, and may come a little later.
  await new Promise((resolve) => setTimeout(resolve, 30));
  return { channels, latency: node.latency, latencySeconds: node.latencySeconds, warnings };
}
