// Runs in the page, with no bundler: one node in an OfflineAudioContext.
import * as web from '/dist/browser/web.js';

export { web };

/**
 * Each of `sounds` is { input, channels, at? }, and plays into that input. `prepare` may change the
 * node before the rendering starts.
 */
export async function render({ create, args, sounds, length, sampleRate }, prepare) {
  const context = new OfflineAudioContext(2, length, sampleRate);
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
  await prepare?.(node);
  const { channels } = web.fromAudioBuffer(await context.startRendering());
  // The answer to any request comes after every warning.
  await new Promise((resolve) => {
    node.port.addEventListener('message', ({ data }) => data || resolve());
    node.port.postMessage({ type: 'dispose' });
  });
  return { channels, latency: node.latency, latencySeconds: node.latencySeconds, warnings };
}
