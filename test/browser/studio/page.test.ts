// The page itself: files, undo, the timeline, the keyboard, small screens and both themes.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../support/command.js';
import { lfilter, noise } from '../../support/signals.js';
import { PATIENT, RATE, useStudio } from '../../support/studio.js';

const studio = useStudio();
const MODES = ['cross', 'voice', 'morph', 'filter'];
const AXE = readFileSync(join(ROOT, 'node_modules/axe-core/axe.min.js'), 'utf8');

it('says what is wrong with a file, and keeps the sound that it had', async () => {
  const files = [
    ['notes.wav', 'a shopping list, and not a sound at all', 'notes.wav is not a sound'],
    ['notes.wav', '', 'notes.wav is empty'],
    ['<b>.json', '{ "format": "other" }', '<b>.json: '],
    ['tune.mid', 'MThd\0\0\0\x06', 'cut short'],
  ];
  for (const [name, text, reason] of files) {
    await studio.drop('#second', name, Buffer.from(text));
    await expect.poll(() => studio.text('#message'), PATIENT).toContain(reason);
  }
  await studio.press('Dismiss');
  expect(await studio.text('#command')).toBe('specenv cross voice.wav strings.wav -o cross.wav');
});

it.each(['flac', 'mp3', 'ogg'])('opens %s', async (type) => {
  const name = `tones.${type}`;
  copyFileSync(join(ROOT, 'test/src/formats/audio/fixtures', name), studio.path(name));
  await studio.open('first', name);
  expect(await studio.text('#result .facts')).toMatch(/kHz/);
});

it('undoes a whole drag, a preset and a new sound, and redoes them', async () => {
  const lines = [await studio.text('#command')];
  const steps = [
    () => studio.drag('#formant', [0.5, 0.5], [0.9, 0.5]),
    () => studio.press('Robot'),
    () => studio.open('first', 'short.wav'),
  ];
  for (const step of steps) {
    await step();
    lines.push(await studio.text('#command'));
  }
  expect(new Set(lines).size).toBe(4);
  for (const line of lines.slice(0, -1).reverse()) {
    await studio.page.keyboard.press('Control+z');
    expect(await studio.text('#command')).toBe(line);
  }
  await studio.press('Redo');
  expect(await studio.text('#command')).toBe(lines[1]);
});

it('plays by Space after a click on a button, which the keyboard can still press', async () => {
  const { keyboard } = studio.page;
  await studio.press('Swap the two sounds');
  await keyboard.press('Space');
  expect(await studio.text('#play span')).toBe('Pause');
  expect(await studio.text('#first .name')).toBe('strings.wav');
  for (const key of ['Tab', 'Shift+Tab', 'Space']) await keyboard.press(key);
  expect(await studio.text('#first .name')).toBe('voice.wav');
});

it('zooms into a long sound, and reads out its pitch and formants there', async () => {
  const pulses = noise(120 * RATE, 1, 1e-5).map(
    (x, n) => x + (n > 100 * RATE && n % 80 === 0 ? 0.01 : 0),
  );
  const vowel = [600, 1400, 2600].reduce(
    (source, hz) =>
      lfilter([1], [1, -1.96 * Math.cos((2 * Math.PI * hz) / RATE), 0.98 ** 2], source),
    pulses,
  );
  await studio.pick('mode', 'filter');
  await studio.open('first', 'long.wav', vowel);
  await studio.page.keyboard.press('1');
  await studio.page.check('#shows-formants');
  await expect.poll(() => studio.text('#tip'), PATIENT).toMatch(/Zoom in/);
  for (const key of ['End', 'ArrowLeft', 'ArrowLeft', ...'+++++'])
    await studio.page.press('#stage', key);
  await expect
    .poll(() => studio.text('#readout'), PATIENT)
    .toMatch(/^pitch 200 Hz \(G3\) · F1 \d+ · F2 1(39|40|41)\d · F3 2(59|60|61)\d$/);
  expect(await studio.text('#clock')).toBe('1:55.2 / 2:00.0');
});

describe.each([
  ['a desktop', { width: 1280, height: 800 }],
  ['a phone', { width: 340, height: 600 }],
])('on %s', (_, size) => {
  it('every mode fits, and axe finds nothing in either theme', async () => {
    const { page } = studio;
    await page.setViewportSize(size);
    await page.evaluate(AXE);
    await page.click('summary');
    for (const mode of MODES) {
      await studio.pick('mode', mode);
      await page.evaluate(() => scrollTo(0, 0));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(size.width);
      for (const selector of ['#first .open', '#play', '#presets']) {
        const { y, height } = await page.locator(selector).boundingBox();
        expect(y + height).toBeLessThan(size.height);
      }
      for (const colorScheme of ['light', 'dark']) {
        await page.emulateMedia({ colorScheme });
        await page.waitForSelector(`[data-theme=${colorScheme}]`);
        const { violations } = await page.evaluate(() => window.axe.run());
        const found = violations.map(
          ({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`,
        );
        expect(found, `${mode}, ${colorScheme}`).toEqual([]);
      }
    }
  });
});

it('lets Tab reach every control', async () => {
  const { page } = studio;
  const stops = page.locator(
    ':is(button, select, summary, input:not([type=radio]), input:checked, [tabindex]):not(:disabled, [tabindex="-1"])',
  );
  const count = await stops.filter({ visible: true }).count();
  const reached = new Set();
  for (let n = 0; n < count; n++) {
    await page.keyboard.press('Tab');
    reached.add(await page.evaluate(() => document.activeElement.outerHTML));
  }
  expect(count).toBeGreaterThan(35);
  expect([...reached].filter((html) => !html.startsWith('<body'))).toHaveLength(count);
});
