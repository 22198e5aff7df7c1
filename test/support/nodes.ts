// Sounds for the nodes' tests, and a page in each browser that renders them.
import { join } from 'node:path';
import { drawEnvelope, resample } from 'specenv';
import { readAudio } from 'specenv/node';
import { afterAll, beforeAll, describe } from 'vitest';
import { ROOT } from './command.js';
import { BROWSERS, openRemotePage } from './remote-page.js';

export const sampleRate = 48000;
export const LENGTH = 48000;

async function fixture(name) {
  const { channels } = resample(await readAudio(join(ROOT, `fixtures/${name}.wav`)), sampleRate);
  return (from) => Float32Array.from(channels[0].subarray(from, from + LENGTH));
}

const [speech, bowing] = await Promise.all(['voice', 'strings'].map(fixture));
export const voice = { sampleRate, channels: [speech(9600)] };
export const strings = { sampleRate, channels: [bowing(9600), bowing(20000)] };
export const both = [
  { input: 0, channels: voice.channels },
  { input: 1, channels: strings.channels },
];
export const formant = drawEnvelope(
  { formants: [{ frequencyHz: 1000, bandwidthHz: 400 }] },
  sampleRate,
);

/** Declares the same tests for each browser, of which one runs at a time. */
export function inEachBrowser(declare, scripts = {}) {
  describe.each(Object.keys(BROWSERS))('in %s', (browser) => {
    let page;
    beforeAll(async () => {
      page = await openRemotePage(browser, scripts);
    });
    afterAll(() => page?.close());
    const run = (work, data) => page.run(work, data);
    const render = (create, args, sounds, prepare = undefined) => {
      const job = { create, args, sounds, length: LENGTH + 8192, sampleRate };
      return run(`({ render }, job) => render(job, ${prepare})`, job);
    };
    declare({ browser, run, render, reload: (policy) => page.reload(policy) });
  });
}
