// How nodes are set up and refused, under security policies and in Tone.js.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { crossSynthesize } from 'specenv';
import { afterEach, describe, expect, it } from 'vitest';
import { ROOT } from '../support/command.js';
import { both, inEachBrowser, LENGTH, strings, voice } from '../support/nodes.js';
import { snr } from '../support/signals.js';

const WORKLET = '/dist/browser/worklet.js';

async function bundled(contents) {
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false });
  return outputFiles[0].text;
}

const [, recipe] = readFileSync(join(ROOT, 'docs/web.md'), 'utf8').match(
  /^## Tone\.js[\s\S]*?^```ts\n([\s\S]*?)^```/m,
);
const scripts = {
  '/recipe.js': await bundled(
    `${recipe.replace('voice.wav', 'fixtures/voice.wav')}; export { Tone };`,
  ),
  '/tone.js': await bundled("export * from 'tone'"),
  '/decode.js': await bundled("export { decodeAudio } from 'specenv'"),
  '/empty.js': '',
};

inEachBrowser(({ browser, run, render, reload }) => {
  const attempt = (call) =>
    run(`async ({ web }) => {
      const context = new OfflineAudioContext(2, 128, 48000);
      return ${call}.then(() => 'accepted', (error) => error.code + ': ' + error.message);
    }`);

  it.each([
    ['createCrossNode(context, { depth: 9 })', /^bad-option: `depth` must be/],
    ['createCrossNode(context, { depth: 1e99 })', /^bad-option: `depth` must be/],
    ['createCrossNode(context, { colour: 1 })', /^bad-option: there is no option "colour"/],
    ['createCrossNode(context, { engine: { pieces() {} } })', /`engine` must be a name/],
    ['createCrossNode({})', /needs an AudioContext/],
    ['createCrossNode(context, null)', /^bad-option: the options must be an object/],
    ['createVocoderNode(context, { stretch: 2 })', /has no `stretch`/],
    ['createVocoderNode(context).then((node) => node.setF0(1))', /^bad-option: `f0` must be/],
    ['createVocoderNode(context).then((node) => node.setScale("H"))', /`scale` must be/],
    ['createFilterNode(context).then((node) => node.setTrack({}))', /^bad-track/],
    ['createFilterNode(context).then((node) => node.cancelScheduledTracks(NaN))', /`when` must/],
    ['createNotesNode(context).then((node) => node.noteOn(0))', /frequency must be/],
    ['createNotesNode(context).then((node) => node.noteOn(440, 127))', /velocity must be/],
  ])('refuses %s', async (call, reason) => {
    expect(await attempt(`web.${call}`)).toMatch(reason);
  });

  it('refuses an unstable track, at the start or later', async () => {
    const track =
      "{ kind: 'lpc', sampleRate: 48000, frames: [{ time: 0, gain: 1, coefficients: [2] }] }";
    expect(await attempt(`web.createFilterNode(context, ${track})`)).toMatch(/^unstable/);
    const later = `web.createFilterNode(context).then((node) => node.setTrack(${track}))`;
    expect(await attempt(later)).toMatch(/^unstable/);
  });

  it('settles every request when the context closes, and refuses those that follow', async () => {
    const outcomes = await run(`async ({ web }) => {
      const context = new AudioContext();
      await context.suspend();
      const node = await web.createFilterNode(context);
      const flat = { kind: 'cepstrum', sampleRate: 48000, frames: [{ time: 0, coefficients: [0] }] };
      const outcome = (promise) => promise.then(() => 'done', (error) => error.code + ': ' + error.message);
      const [before] = await Promise.all([outcome(node.setTrack(flat)), context.close()]);
      const after = await Promise.all([node.setTrack(flat), web.createCrossNode(context)].map(outcome));
      node.dispose();
      return [before, ...after, await outcome(node.setTrack(flat))];
    }`);
    const closed = expect.stringMatching(/^io: the context is closed/);
    expect(outcomes).toEqual(['done', closed, closed, 'done']);
  });

  it.each(['/missing.js', '/empty.js'])('recovers from the wrong `workletUrl` %s', async (url) => {
    const wrong = `web.createCrossNode(context, { workletUrl: '${url}' })`;
    expect(await attempt(wrong)).toMatch(/^io: .*must serve this version's specenv\/worklet\.js/);
    const right = `web.createCrossNode(context, { workletUrl: new URL('${WORKLET}', location) })`;
    expect(await attempt(`${wrong}.catch(() => ${right})`)).toBe('accepted');
  });

  it('loads the whole worklet beside a built-in one', async () => {
    const second = `web.createVocoderNode(context, { workletUrl: '${WORKLET}' })`;
    expect(await attempt(`web.createCrossNode(context).then(() => ${second})`)).toBe('accepted');
  });

  it('converts to an AudioBuffer and back', async () => {
    const work = '({ web }, audio) => web.fromAudioBuffer(web.toAudioBuffer(audio))';
    const channels = [Float64Array.of(0.1, -2), Float64Array.of(0, 1)];
    expect(await run(work, { sampleRate: 22050, channels })).toEqual({
      sampleRate: 22050,
      channels: channels.map((samples) => Float32Array.from(samples)),
    });
  });

  describe('under a policy that forbids blob: and WebAssembly', () => {
    afterEach(() => reload());

    it('a node works, given `workletUrl` once', async () => {
      await reload("script-src 'self'");
      await expect(render('createCrossNode', [{}], both)).rejects.toThrow(/give `workletUrl`/);
      const { channels, latency } = await render(
        'createCrossNode',
        [{ workletUrl: WORKLET }],
        both,
      );
      const [expected] = crossSynthesize(voice, strings, { live: true }).channels;
      expect(snr(expected, channels[0].subarray(latency, latency + LENGTH))).toBeGreaterThan(100);
      const two = `web.createCrossNode(context, { workletUrl: '${WORKLET}' }), web.createNotesNode(context)`;
      expect(await attempt(`Promise.all([${two}])`)).toBe('accepted');
    });

    it.each(['mp3', 'ogg'])('`decodeAudio` of %s rejects with the cause', async (type) => {
      const work = `async () => {
        const { decodeAudio } = await import('/decode.js');
        const file = await fetch('/test/src/formats/audio/fixtures/tones.${type}');
        return (await decodeAudio(await file.arrayBuffer())).channels[0].length;
      }`;
      expect(await run(work)).toBeGreaterThan(1000);
      await reload("script-src 'self'");
      await expect(run(work)).rejects.toThrow(/^SpecenvError.*WebAssembly/);
    });
  });

  describe('with Tone.js', () => {
    it('a node renders among its own', async () => {
      const level = await run(`async ({ web }) => {
        const Tone = await import('/tone.js');
        const buffer = await Tone.Offline(async () => {
          const cross = await web.createCrossNode(Tone.getContext());
          Tone.connect(new Tone.Oscillator({ frequency: 1000, volume: -20 }).start(), cross, 0, 0);
          Tone.connect(new Tone.Noise().start(), cross, 0, 1);
          Tone.connect(cross, Tone.getDestination());
        }, 1);
        const samples = buffer.getChannelData(0).subarray(8000);
        return Math.sqrt((2 * samples.reduce((sum, x) => sum + x * x, 0)) / samples.length);
      }`);
      expect(level).toBeCloseTo(0.1, 1.5);
    });

    it('its rawContext is refused, with the line that works', async () => {
      const call =
        "import('/tone.js').then((Tone) => web.createCrossNode(Tone.getContext().rawContext))";
      expect(await attempt(call)).toMatch(/^bad-option: .*pass Tone\.getContext\(\) itself/);
    });

    // Without a sound card, Firefox starts no real-time context.
    it.runIf(browser === 'Chromium')('the recipe in the docs talks', async () => {
      const level = await run(`async () => {
        const { Tone } = await import('/recipe.js');
        const meter = new Tone.Meter({ smoothing: 0 });
        Tone.getDestination().connect(meter);
        while (!(meter.getValue() > -35)) await new Promise((resolve) => setTimeout(resolve, 20));
        const level = meter.getValue();
        await Tone.getContext().close();
        return level;
      }`);
      expect(level).toBeLessThan(0);
    });
  });
}, scripts);
