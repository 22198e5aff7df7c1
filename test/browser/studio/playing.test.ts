// The studio as an instrument: keys, MIDI, the microphone, the loop and the level.
import { writeFileSync } from 'node:fs';
import { writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { formatMidi } from '../../../web/studio/work/parts.js';
import { bandDb, expectCommandToMatch, expectOneResult, matchLoop } from '../../support/heard.js';
import { db, mono, noise, peak, rms, sine } from '../../support/signals.js';
import { PATIENT, RATE, useStudio } from '../../support/studio.js';

const studio = useStudio(async (path) => {
  await writeAudio(path('room.wav'), mono(noise(96000, 5, 0.1), 48000), { format: 'pcm16' });
  return [`--use-file-for-fake-audio-capture=${path('room.wav')}`];
});
const hiss = noise(RATE, 1, 0.05);
/** How far a tone stands above what lies half a tone's frequency higher, between two harmonics. */
const toneDb = (samples, hz, rate = RATE) =>
  bandDb(samples, hz - 10, hz + 10, rate) - bandDb(samples, 1.4 * hz - 10, 1.4 * hz + 10, rate);
const hearing = (hz, rate = RATE) =>
  expect.poll(async () => toneDb(await studio.listen(0.4), hz, rate), PATIENT);

it("plays the computer's keys at once, and holds the chord in the result", async () => {
  await studio.open('first', 'hiss.wav', hiss);
  await studio.page.keyboard.press('x');
  await studio.page.keyboard.down('h');
  await hearing(440).toBeGreaterThan(20);
  expect(await studio.text('#command')).toMatch(/strings.wav/);
  await studio.page.keyboard.up('h');
  await studio.page.getByRole('button', { name: 'C6', exact: true }).click();
  expect(await studio.text('#second .name')).toBe('A4 C6');
  const { samples } = await expectOneResult(studio);
  for (const hz of [440, 1047]) expect(toneDb(samples, hz)).toBeGreaterThan(20);
});

it('records notes from Web MIDI at the time that they are played', async () => {
  await studio.open('first', 'long.wav', noise(20 * RATE, 1, 0.05));
  await studio.page.evaluate(() => {
    window.piano = { name: 'a piano' };
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([['1', window.piano]]) });
  });
  const send = (...data) =>
    studio.page.evaluate((data) => window.piano.onmidimessage({ data }), data);
  await studio.press('MIDI');
  await studio.press('Dismiss');
  await studio.pick('keys', 'record');
  await studio.page.locator('#stage').click({ position: { x: 90, y: 50 } });
  await send(0x90, 69, 100);
  await hearing(440).toBeGreaterThan(20);
  await send(0x90, 69, 0);
  await studio.press('Pause');
  const [samples] = (await expectCommandToMatch(studio)).downloaded.channels;
  const start = samples.findIndex((x) => Math.abs(x) > 0.01);
  expect(start / RATE).toBeCloseTo(2, 0);
  expect(toneDb(samples.slice(start, start + 0.5 * RATE), 440)).toBeGreaterThan(20);
});

it('takes its carrier from a dropped MIDI file', async () => {
  const notes = [0, 1].map((i) => ({ time: i / 2, duration: 0.5, frequencyHz: 440 * 1.5 ** i }));
  writeFileSync(studio.path('tune.mid'), formatMidi(notes));
  await studio.open('first', 'hiss.wav', hiss);
  await studio.open('second', 'tune.mid');
  const { line, samples } = await expectOneResult(studio);
  expect(line).toBe('specenv cross hiss.wav tune.mid -o cross.wav');
  expect(toneDb(samples.slice(0, 7000), 440)).toBeGreaterThan(20);
  expect(toneDb(samples.slice(9000), 659)).toBeGreaterThan(20);
});

it('makes a vocoder of the microphone, and keeps the take over a reload', async () => {
  const { page } = studio;
  await studio.set('formant', 3);
  await studio.press('Record from the microphone');
  await page.waitForSelector('.live');
  await page.keyboard.press('x');
  await page.keyboard.press('h');
  const rate = await page.evaluate(() => new AudioContext().sampleRate);
  await hearing(440, rate).toBeGreaterThan(20);
  await studio.press('Stop and keep the take');
  await page.locator('#first .name', { hasText: 'microphone.wav' }).waitFor();
  const { line, downloaded } = await expectCommandToMatch(studio);
  expect(line).toBe('specenv cross microphone.wav notes.mid -o cross.wav --formant 3');
  expect(toneDb(downloaded.channels[0], 440, rate)).toBeGreaterThan(20);
  await page.waitForSelector('[data-saved=true]');
  await page.reload();
  expect((await studio.result()).channels).toEqual(downloaded.channels);
});

it('plays a loop of whichever sound is picked, at the volume that is set', async () => {
  await studio.open('first', 'hiss.wav', hiss);
  await studio.press('Loop a part');
  await studio.set('volume', -12);
  await studio.press('Zoom in');
  await studio.page.keyboard.press('1');
  await studio.page.keyboard.press('Space');
  const { snrDb, gainDb } = matchLoop(await studio.listen(1.2), hiss.slice(4000, 12000));
  expect(snrDb).toBeGreaterThan(90);
  expect(gainDb).toBeCloseTo(-12, 2);
  const level = () => studio.page.$eval('#meter', ({ style }) => style.getPropertyValue('--level'));
  // Its peaks are near −27 dBFS, on a meter of 48 dB.
  await expect
    .poll(async () => Math.abs(Number.parseFloat(await level()) - 43), PATIENT)
    .toBeLessThan(8);
});

it('turns down a result that would be too loud, and says so', async () => {
  await studio.pick('mode', 'filter');
  await studio.open('first', 'tone.wav', sine(RATE, 500, RATE, 0.5));
  await studio.set('volume', 0);
  await studio.drag('#pad', [0.01, 0.01], [1, -0.1]);
  expect(peak((await studio.result()).channels[0])).toBeGreaterThan(3);
  await studio.press('Play');
  expect(db(rms(await studio.listen(0.5)))).toBeCloseTo(-9, 0);
  expect(await studio.text('#limited')).toMatch(/Turned down 1\d dB/);
});
