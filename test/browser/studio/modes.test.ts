// In each mode, what is heard, what is downloaded and what the command writes are one sound, and that
// sound is what the controls ask for.
import { evaluate, trackPitch } from 'specenv';
import { readTrack } from 'specenv/node';
import { expect, it } from 'vitest';
import { bandDb, expectCommandToMatch, expectOneResult } from '../../support/heard.js';
import { lfilter, mono, noise } from '../../support/signals.js';
import { PATIENT, RATE, useStudio } from '../../support/studio.js';

const studio = useStudio();
const VOICE = "it's me.wav";
const hiss = (seed) => noise(RATE, seed, 0.03);
const ringing = (hz, source) =>
  lfilter([0.1], [1, -1.96 * Math.cos((2 * Math.PI * hz) / RATE), 0.98 ** 2], source);
const vowel = ringing(
  700,
  Float64Array.from({ length: RATE }, (_, n) => (n % 100 ? 0 : 0.5)),
);

function pitchOf(samples, from = 0, to = Infinity) {
  const voiced = trackPitch(mono(samples, RATE))
    .filter(({ time, frequencyHz }) => frequencyHz && time > from && time < to)
    .map(({ frequencyHz }) => frequencyHz);
  return voiced.sort((a, b) => a - b)[voiced.length >> 1];
}

it('crosses with a shorter carrier at another rate', async () => {
  await studio.open('first', VOICE);
  await studio.open('second', 'short.wav');
  await studio.set('bands', 12);
  await studio.set('noiseDb', -20);
  await studio.set('formant', -2.5);
  expect((await expectOneResult(studio)).line).toBe(
    "specenv cross 'it'\\''s me.wav' short.wav -o cross.wav --formant -2.5 --bands 12 --noise-db -20",
  );
});

it('moves the formants of a cross, live while the result lags, and then in the result', async () => {
  await studio.open('first', 'ring.wav', ringing(1000, hiss(1)));
  await studio.open('second', 'hiss.wav', hiss(2));
  await studio.press('Play');
  const tilt = async () => {
    const heard = await studio.listen(0.5);
    return bandDb(heard, 1800, 2200) - bandDb(heard, 900, 1100);
  };
  expect(await tilt()).toBeLessThan(-15);
  const hold = () => studio.page.evaluate(() => Object.assign(window, { held: [] }) && 0);
  const letGo = () =>
    studio.page.evaluate(async () => {
      await new Promise((resolve) => setTimeout(resolve, 400));
      for (const send of window.held) send();
      window.held = undefined;
    });
  await hold();
  await studio.set('formant', 1);
  await letGo();
  await studio.settled();
  await hold();
  await studio.set('formant', 12);
  await expect.poll(tilt, PATIENT).toBeGreaterThan(10);
  expect(await studio.page.getAttribute('#result', 'aria-busy')).toBe('true');
  await letGo();
  const { samples } = await expectOneResult(studio);
  expect(bandDb(samples, 1800, 2200) - bandDb(samples, 900, 1100)).toBeGreaterThan(10);
});

it('takes one step of Order from the usual order, and goes back to the filter bank', async () => {
  await studio.open('first', VOICE);
  await studio.page.click('summary');
  const usual = Number(await studio.page.inputValue('#order'));
  await studio.page.press('#order', 'ArrowRight');
  expect(usual).toBeGreaterThan(10);
  expect((await expectCommandToMatch(studio)).line).toMatch(`cross.wav --order ${usual + 1}`);
  const track = await readTrack(await studio.download(studio.page.locator('#save-envelope')));
  expect(track.frames[9].coefficients).toHaveLength(usual + 1);
  await studio.press('Reset Order');
  expect(await studio.text('#command')).toMatch(/cross\.wav$/);
});

it('makes a monster, a slow voice and a tuned one', async () => {
  await studio.open('first', VOICE);
  await studio.pick('mode', 'voice');
  await studio.press('Natural');
  const natural = pitchOf((await studio.result()).channels[0]);
  await studio.press('Child');
  expect(pitchOf((await studio.result()).channels[0]) / natural).toBeCloseTo(2, 1);
  await studio.press('Monster');
  await studio.set('stretch', 1.25);
  expect((await expectOneResult(studio)).samples).toHaveLength(30000);
  await studio.open('first', 'vowel.wav', vowel);
  await studio.press('Tuned');
  // The scale has D3 and E3 around the vowel's 160 Hz.
  expect(pitchOf((await expectCommandToMatch(studio)).downloaded.channels[0])).toBeCloseTo(
    164.8,
    0,
  );
});

it('sings a redrawn pitch, keeps the rest, and opens the saved drawing again', async () => {
  await studio.open('first', 'vowel.wav', vowel);
  await studio.pick('mode', 'voice');
  await studio.press('Reset controls');
  await studio.set('pitch', 2);
  await studio.pick('picture', 'pitch');
  await studio.page.waitForSelector('#timeline[aria-busy=false]');
  await studio.drag('#stage', [0.5, 0.3], [0.9, 0.3]);
  await expect.poll(() => studio.text('#readout')).toMatch(/s, \d+ Hz/);
  const drawnHz = Number((await studio.text('#readout')).match(/s, (\d+) Hz/)[1]);
  const { samples } = await expectOneResult(studio);
  expect(drawnHz).toBeGreaterThan(250);
  expect(pitchOf(samples, 0.55, 0.85) / drawnHz).toBeCloseTo(1, 2);
  expect(pitchOf(samples, 0.1, 0.4)).toBeCloseTo(160 * 2 ** (2 / 12), 0);
  await studio.press('Undo');
  expect(await studio.text('#command')).not.toMatch(/melody/);
  await studio.drop('#stage', 'pitch.csv');
  await expect.poll(() => studio.text('#command')).toMatch(/melody/);
  expect((await studio.result()).channels[0]).toEqual(samples);
});

it('morphs by the amount, and swaps its sounds', async () => {
  await studio.pick('mode', 'morph');
  await studio.open('first', 'low.wav', ringing(600, hiss(1)));
  await studio.open('second', 'high.wav', ringing(3000, hiss(2)));
  const tilt = (samples) => bandDb(samples, 2800, 3200) - bandDb(samples, 400, 800);
  const half = tilt((await expectOneResult(studio)).samples);
  const [own, target] = [ringing(600, hiss(1)), ringing(3000, hiss(2))].map(tilt);
  expect((half - own) / (target - own)).toBeCloseTo(0.5, 1);
  await studio.press('Slow change');
  const [swept] = (await expectCommandToMatch(studio)).downloaded.channels;
  expect(tilt(swept.slice(-3200)) - tilt(swept.slice(0, 3200))).toBeGreaterThan(25);
  await studio.press('Swap the two sounds');
  expect(await studio.text('#command')).toMatch(/^specenv morph high.wav low.wav/);
});

it('filters by a drawn curve, and by a saved curve or track', async () => {
  await studio.open('first', 'ring.wav', ringing(1000, noise(RATE, 1, 0.3)));
  await studio.download(studio.page.locator('#save-envelope'));
  await studio.open('first', 'hiss.wav', hiss(2));
  await studio.pick('mode', 'filter');
  await studio.press('Flat');
  await studio.drag('#pad', [0.6, 0.99], [1.1, 1.1]);
  for (const key of ['Home', 'ArrowUp', 'ArrowUp']) await studio.page.press('#pad', key);
  const { samples } = await expectOneResult(studio);
  const gainDb = (from, to) => bandDb(samples, from, to) - bandDb(hiss(2), from, to);
  expect(gainDb(400, 800)).toBeCloseTo(0, 0);
  expect(gainDb(5000, 5400)).toBeLessThan(-50);
  const curve = await readTrack(studio.path('curve.json'));
  expect(Array.from(evaluate(curve, [0, 500, 8000]), Math.round)).toEqual([6, 0, -54]);

  await studio.drop('body', 'envelope.json');
  await expect.poll(() => studio.text('#command')).toMatch(/--with envelope.json/);
  const [shaped] = (await expectCommandToMatch(studio)).downloaded.channels;
  expect(bandDb(shaped, 900, 1100) - bandDb(shaped, 2900, 3100)).toBeGreaterThan(20);
  await studio.drop('body', 'curve.json');
  await expect.poll(() => studio.text('#command')).toMatch(/--with curve.json/);
  expect((await studio.result()).channels[0]).toEqual(samples);
});
