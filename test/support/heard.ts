// Measures of what the studio plays and downloads.
import { execFileSync } from 'node:child_process';
import { readAudio } from 'specenv/node';
import { expect } from 'vitest';
import { COMMAND } from './command.js';
import { db, magnitudeAt, rms, snr } from './signals.js';
import { RATE } from './studio.js';

/** The rms level in dB between two frequencies, by a plain Fourier sum over Hann windows. */
export function bandDb(samples, fromHz, toHz, sampleRate = RATE) {
  const size = Math.round(sampleRate / 10);
  let [energy, frames] = [0, 0];
  for (let at = 0; at + size <= samples.length; at += size, frames++) {
    const frame = samples
      .slice(at, at + size)
      .map((x, n) => x * Math.sin((Math.PI * n) / size) ** 2);
    for (let hz = fromHz; hz <= toHz; hz += 10) {
      energy += magnitudeAt(frame, (2 * Math.PI * hz) / sampleRate) ** 2;
    }
  }
  return 10 * Math.log10((16 * energy) / (3 * size * size * frames) + 1e-30);
}

/** How well `heard` is `loop` played round and round, from its best place and at its best gain. */
export function matchLoop(heard, loop) {
  const loudest = heard.reduce((best, x, n) => (Math.abs(x) > Math.abs(heard[best]) ? n : best), 0);
  const start = Math.min(loudest, heard.length - 400);
  let best = { likeness: -1 };
  for (let lag = 0; lag < loop.length; lag++) {
    let [product, energy] = [0, 1e-30];
    for (let n = start; n < start + 400; n++) {
      const x = loop[(n + lag) % loop.length];
      product += x * heard[n];
      energy += x * x;
    }
    const likeness = product / Math.sqrt(energy);
    if (likeness > best.likeness) best = { likeness, lag, gain: product / energy };
  }
  const expected = heard.map((_, n) => best.gain * loop[(n + best.lag) % loop.length]);
  return { snrDb: snr(expected, heard), gainDb: db(best.gain) };
}

/** Saves what the command needs, runs it in a shell, and holds its result against the download. */
export async function expectCommandToMatch(studio) {
  const downloaded = await studio.result();
  for (const button of await studio.page.locator('#needs button').all())
    await studio.download(button);
  await studio.press('Copy command');
  const line = await studio.page.evaluate(() => navigator.clipboard.readText());
  await studio.press('Dismiss');
  const script = `specenv() { "$NODE" "$MAIN" "$@"; }; ${line}`;
  const env = { NODE: process.execPath, MAIN: COMMAND };
  execFileSync('/bin/sh', ['-c', script], { cwd: studio.folder, env, stdio: 'pipe' });
  const written = await readAudio(studio.path(line.match(/ -o (\S+)/)[1]));
  const form = ({ format, sampleRate, channels }) => [format, sampleRate, channels.length];
  expect(form(downloaded)).toEqual(form(written));
  expect(rms(written.channels[0])).toBeGreaterThan(0.003);
  // Two JavaScript engines may differ in the last digit of a sine, which can tip a rounding.
  expect(snr(written.channels[0], downloaded.channels[0])).toBeGreaterThan(100);
  return { line, downloaded };
}

/** What plays for longer than the sound lasts is the download, and so is what the command writes. */
export async function expectOneResult(studio) {
  const { line, downloaded } = await expectCommandToMatch(studio);
  const [samples] = downloaded.channels;
  if ((await studio.text('#play span')) === 'Play') await studio.press('Play');
  const heard = await studio.listen((1.3 * samples.length) / downloaded.sampleRate);
  expect(matchLoop(heard, samples).snrDb).toBeGreaterThan(90);
  await studio.press('Pause');
  return { line, samples, downloaded };
}
