// The studio in Chromium, as static files under a path of their own, and a record of what it plays.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resample } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launchChromium, serveFolder } from './browser.js';
import { ROOT, scratch } from './command.js';
import { mono } from './signals.js';

export const RATE = 16000;
export const PATIENT = { timeout: 30_000 };

/** Runs in the page. Its `listen` records, sample for sample, what goes to the loudspeakers. */
function tapOutput() {
  const { connect } = AudioNode.prototype;
  let last;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && this instanceof GainNode) last = this;
    return connect.call(this, target, ...rest);
  };
  window.listen = async (seconds) => {
    const { context } = last;
    await context.audioWorklet.addModule('desk.js');
    const recorder = new AudioWorkletNode(context, 'studio-recorder');
    const heard = [];
    // The first part may hold the end of a fade.
    const skipped = 0.25 * context.sampleRate;
    await new Promise((resolve) => {
      recorder.port.onmessage = ({ data }) => {
        if (heard.push(...data.samples) >= skipped + seconds * context.sampleRate) resolve();
      };
      last.connect(recorder).connect(context.destination);
    });
    recorder.port.onmessage = null;
    return heard.slice(skipped);
  };
  // While `held` is a list, results wait in it, as those of a long sound would.
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message) {
    const send = () => postMessage.call(this, message);
    if (window.held && message.task === 'result') window.held.push(send);
    else send();
  };
}

export function useStudio(flags = () => []) {
  const { folder, path, specenv } = scratch();
  let server;
  let browser;
  let context;
  let faults;
  const studio = {
    page: undefined,
    path,
    folder,
    /** Opens another tab of the same browser, which becomes `page`. */
    openTab,
    settled: () => studio.page.waitForSelector('#result[aria-busy=false]'),
    text: (selector) => studio.page.textContent(selector),
    press: (name) => studio.page.getByRole('button', { name, exact: true }).click(),
    set: (name, value) => studio.page.locator(`#${name}`).fill(String(value)),
    pick: (group, value) => studio.page.check(`[name=${group}][value=${value}]`),
    listen: async (seconds) =>
      Float64Array.from(await studio.page.evaluate((length) => window.listen(length), seconds)),

    async drop(where, name, bytes = readFileSync(path(name))) {
      const dataTransfer = await studio.page.evaluateHandle(
        ([name, base64]) => {
          const transfer = new DataTransfer();
          const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
          transfer.items.add(new File([bytes], name));
          return transfer;
        },
        [name, Buffer.from(bytes).toString('base64')],
      );
      await studio.page.dispatchEvent(where, 'drop', { dataTransfer });
    },

    /** Writes the samples to a file, if there are any, and drops that on a sound's card. */
    async open(slot, name, samples = undefined) {
      if (samples) await writeAudio(path(name), mono(samples, RATE), { format: 'float32' });
      await studio.drop(`#${slot}`, name);
      await studio.page.locator(`#${slot} .name`, { hasText: name }).waitFor();
      await studio.settled();
    },

    async download(button, name = undefined) {
      const [file] = await Promise.all([studio.page.waitForEvent('download'), button.click()]);
      await file.saveAs(path(name ?? file.suggestedFilename()));
      return path(name ?? file.suggestedFilename());
    },

    async result() {
      await studio.settled();
      return readAudio(await studio.download(studio.page.locator('#download'), 'downloaded.wav'));
    },

    /** Between two places, in fractions of the element from its top left. */
    async drag(selector, from, to) {
      const { mouse } = studio.page;
      await studio.page.locator(selector).scrollIntoViewIfNeeded();
      const { x, y, width, height } = await studio.page.locator(selector).boundingBox();
      await mouse.move(x + from[0] * width, y + from[1] * height);
      await mouse.down();
      await mouse.move(x + to[0] * width, y + to[1] * height, { steps: 3 });
      await mouse.up();
    },
  };

  beforeAll(async () => {
    const fixture = async (name, from, length) => {
      const { channels } = resample(await readAudio(join(ROOT, `fixtures/${name}.wav`)), RATE);
      return mono(channels[0].subarray(from, from + length), RATE);
    };
    await writeAudio(path("it's me.wav"), await fixture('voice', 0, 24000), { format: 'pcm24' });
    await writeAudio(path('short.wav'), resample(await fixture('strings', 0, 6001), 22050));
    specenv('studio', '--out-dir', 'site/studio');
    [server, browser] = await Promise.all([
      serveFolder(path('site')),
      launchChromium(await flags(path)),
    ]);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  beforeEach(async () => {
    const permissions = ['clipboard-read', 'clipboard-write'];
    context = await browser.newContext({ permissions, viewport: { width: 1280, height: 800 } });
    faults = [];
    await studio.openTab();
  });

  async function openTab() {
    const page = await context.newPage();
    studio.page = page;
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
    page.on('request', (request) => {
      const own = request.url().startsWith(`${server.url}studio/`) && request.method() === 'GET';
      if (!own && !request.url().startsWith('blob:')) faults.push(request.url());
    });
    await page.addInitScript(tapOutput);
    await page.goto(`${server.url}studio/`);
    await studio.settled();
    return page;
  }

  afterEach(async () => {
    const error = await studio.page.locator('[data-kind=error] p').allTextContents();
    await context.close();
    expect([...faults, ...error]).toEqual([]);
  });
  return studio;
}
