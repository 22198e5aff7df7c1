// Firefox plays nothing without a sound card, so this holds the studio's downloads alone.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { crossSynthesize, decodeAudio } from 'specenv';
import { readAudio } from 'specenv/node';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../support/command.js';
import { openRemotePage } from '../../support/remote-page.js';
import { rms, snr } from '../../support/signals.js';

const VISIT = `async () => {
  const frame = Object.assign(document.createElement('iframe'), { width: 1280, height: 800 });
  frame.src = '/dist/studio/';
  await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));
  const page = frame.contentWindow;
  const find = (selector) => page.document.querySelector(selector);
  const results = [];
  page.HTMLAnchorElement.prototype.click = () => {};
  for (const mode of ['cross', 'voice', 'morph', 'filter']) {
    const settled = async () => {
      while (!find('#timeline[aria-busy=false]')) await new Promise((done) => setTimeout(done, 50));
    };
    await settled();
    find('[value=' + mode + ']').click();
    await settled();
    const file = await new Promise((resolve) => {
      page.URL.createObjectURL = resolve;
      find('#download').click();
    });
    const bytes = Float32Array.from(new Uint8Array(await file.arrayBuffer()));
    results.push({ bytes, said: find('#message').textContent + find('#warnings').textContent });
  }
  return results;
}`;

it('gives a result in every mode in Firefox', async () => {
  const paths = ['voice', 'strings'].map((name) => `${ROOT}/fixtures/${name}.wav`);
  const demos = paths.map((path) => [`/dist/studio/${basename(path)}`, readFileSync(path)]);
  const page = await openRemotePage('Firefox', Object.fromEntries(demos));
  onTestFinished(() => page.close());
  const results = await page.run(VISIT);
  const sounds = await Promise.all(results.map(({ bytes }) => decodeAudio(Uint8Array.from(bytes))));
  expect(results.map(({ said }) => said)).toEqual(['', '', '', '']);
  for (const { channels } of sounds) expect(rms(channels[0])).toBeGreaterThan(0.01);
  const [voice, strings] = await Promise.all(paths.map((path) => readAudio(path)));
  // The download has 16 bits.
  expect(snr(crossSynthesize(voice, strings).channels[0], sounds[0].channels[0])).toBeGreaterThan(
    70,
  );
});
