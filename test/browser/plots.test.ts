// Draws every view inside Chromium, and measures the text as it is really laid out.
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { ROOT } from '../support/command.js';

let browser;
let page;

beforeAll(async () => {
  const [{ text }] = buildSync({
    entryPoints: [`${ROOT}dist/index.js`],
    bundle: true,
    globalName: 'specenv',
    external: ['@audio/*'],
    write: false,
  }).outputFiles;
  browser = await launchChromium();
  page = await browser.newPage();
  await page.addScriptTag({ content: text });
  await page.evaluate(() => {
    const samples = new Float64Array(8000).map(
      (_, n) => ((n * (1 + n / 40_000)) % 100) / 100 - 0.5,
    );
    globalThis.sound = { sampleRate: 16_000, channels: [samples] };
  });
});

afterAll(() => browser?.close());

/** Runs in the page: what is wrong with its figures. */
function faults() {
  const found = [];
  for (const svg of document.querySelectorAll('svg[role=img]')) {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll('text')].map((text) => [
      text.textContent,
      text.getBoundingClientRect(),
    ]);
    for (const [i, [words, a]] of labels.entries()) {
      if (
        a.left < frame.left ||
        a.right > frame.right ||
        a.top < frame.top ||
        a.bottom > frame.bottom
      )
        found.push(`${words} is cut off`);
      for (const [others, b] of labels.slice(0, i)) {
        if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
          found.push(`${words} overlaps ${others}`);
      }
    }
    for (const panel of svg.querySelectorAll('svg')) {
      const drawn = [...panel.querySelectorAll('path, image')].some(
        (mark) => mark.getBBox().width > 0,
      );
      if (!drawn) found.push('a panel is empty');
    }
  }
  return found;
}

const VIEWS = ['plotSpectrogram', 'plotEnvelope', 'plotResponse', 'plotZPlane', 'plotImpulse'];
const SIZES = [{}, { width: 320, height: 200 }, { width: 1600, height: 1200 }];

test.each(VIEWS.flatMap((view) => SIZES.map((size) => [view, size])))(
  '%s %j is legible',
  async (view, size) => {
    const methods = { method: ['lpc', 'burg', 'cepstrum', 'true-envelope'], order: 12 };
    const more = view === 'plotSpectrogram' ? { pitch: true, formants: true } : methods;
    const options = { ...size, ...more, title: 'A Very Long <Name> of a File '.repeat(8) };
    const parseErrors = await page.evaluate(
      ([name, given]) => {
        const svg = specenv[name](sound, given);
        document.body.innerHTML = svg;
        return new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('parsererror')
          .length;
      },
      [view, options],
    );
    expect(parseErrors).toBe(0);
    expect(await page.evaluate(faults)).toEqual([]);
  },
);

test('the report is legible, and its sounds load', async () => {
  const report = await browser.newPage();
  await report.setContent(await page.evaluate(() => specenv.comparisonReport(sound)));
  expect(await report.locator('svg[role=img]').count()).toBe(6);
  expect(await report.evaluate(faults)).toEqual([]);
  await report.waitForFunction(() =>
    [...document.querySelectorAll('audio')].every((audio) => audio.readyState > 0),
  );
  const durations = await report.$$eval('audio', (players) =>
    players.map((audio) => audio.duration),
  );
  expect(durations).toEqual(new Array(10).fill(0.5));
});
