// The demo page as a visitor meets it: its sounds load, and its commands make them.
import { readAudio } from 'specenv/node';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { ABILITIES } from '../../cli/demo/abilities.js';
import { launchChromium, serveFolder } from '../support/browser.js';
import { scratch } from '../support/command.js';
import { rms, snr } from '../support/signals.js';

const { folder, path, specenv } = scratch();

beforeAll(() => {
  specenv('demo', '-o', '.');
});

test('every sound and picture loads', async () => {
  const [server, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
  onTestFinished(() => browser.close().finally(server.close));
  const page = await browser.newPage();
  await page.goto(server.url);
  const sizes = () =>
    page.$$eval('audio, img', (all) => all.map((each) => each.naturalWidth ?? each.duration));
  await expect
    .poll(async () => Math.min(...(await sizes())), { timeout: 30_000 })
    .toBeGreaterThan(1);
  expect((await sizes()).length).toBeGreaterThan(4 * ABILITIES.length);
});

test.each(ABILITIES)('the command shown for $name gives its sound', async ({ name, command }) => {
  for (const line of `${command} -o again.wav`.split('\n')) {
    const words = line.match(/'.*?'|\S+/g).map((word) => word.replaceAll("'", ''));
    specenv(...words.slice(1));
  }
  const [shown, again] = await Promise.all(
    [name, 'again'].map((each) => readAudio(path(`${each}.wav`))),
  );
  expect(rms(shown.channels[0])).toBeGreaterThan(0.003);
  expect(snr(shown.channels[0], again.channels[0])).toBeGreaterThan(80);
});
