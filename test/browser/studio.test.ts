import { spawn } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeWav, evaluate, resample } from 'specenv';
import { readAudio, readTrack, writeAudio } from 'specenv/node';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { launchChromium, studioAddress } from '../support/browser.js';
import { COMMAND, ROOT, scratch } from '../support/command.js';
import { mono, noise, rms, sine, snr } from '../support/signals.js';

const { path, specenv } = scratch();
const fixture = (name) => join(ROOT, 'fixtures', name);
const PATIENT = { timeout: 30_000 };

let child;
let url;
let browser;
let page;
let faults;

beforeAll(async () => {
  child = spawn(process.execPath, [COMMAND, 'studio', '--no-open']);
  [url, browser] = await Promise.all([studioAddress(child), launchChromium()]);
});

afterAll(async () => {
  child?.kill();
  await browser?.close();
});

/** Puts an analyser on whatever the page sends to its loudspeakers. */
function tapOutput() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      if (window.tap?.context !== this.context) window.tap = new AnalyserNode(this.context);
      connect.call(this, window.tap);
    }
    return connect.call(this, target, ...rest);
  };
}

beforeEach(async () => {
  page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
  faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => line.type() === 'error' && faults.push(line.text()));
  page.on('request', (request) => {
    const own = request.url().startsWith(url) && request.method() === 'GET';
    if (!own) faults.push(`${request.method()} ${request.url()}`);
  });
  await page.addInitScript(tapOutput);
  await page.goto(url);
  await settled();
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

const settled = () => page.waitForSelector('#result[aria-busy=false]');
const message = () => page.textContent('#message');
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const named = (role, name) => page.locator(`#${role} .name`, { hasText: name }).waitFor();

async function drop(role, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(bytes).toString('base64')],
  );
  await page.dispatchEvent(`#${role}`, 'drop', { dataTransfer });
}

async function download(button, name = undefined) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(button)]);
  const saved = path(name ?? file.suggestedFilename());
  await file.saveAs(saved);
  return saved;
}

/** Copies the command line, runs it, and holds what it writes against the page's download. */
async function expectCommandToMatch() {
  await press('Copy command');
  const line = await page.evaluate(() => navigator.clipboard.readText());
  const words = line.match(/'.*?'|\S+/g).map((word) => word.replaceAll("'", ''));
  specenv(...words.slice(1));
  const written = await readAudio(path(words[words.indexOf('-o') + 1]));
  const downloaded = await readAudio(await download('Download WAV', 'downloaded.wav'));
  const form = ({ format, sampleRate, channels }) => [
    format,
    sampleRate,
    channels.map((c) => c.length),
  ];
  expect(form(downloaded)).toEqual(form(written));
  expect(rms(written.channels[0])).toBeGreaterThan(0.003);
  console.log(
    'SNR',
    snr(written.channels[0], downloaded.channels[0]),
    written.metadata,
    downloaded.metadata,
  );
  // Two JavaScript engines may differ in the last digit of a sine, which can tip a rounding.
  expect(snr(written.channels[0], downloaded.channels[0])).toBeGreaterThan(140);
  return line;
}

/** The level in dB, in a band, of what is coming out now. */
function levelOut(fromHz, toHz) {
  return page.evaluate(
    ([fromHz, toHz]) => {
      const { tap } = window;
      const levels = new Float32Array(tap.frequencyBinCount);
      tap.smoothingTimeConstant = 0;
      tap.getFloatFrequencyData(levels);
      const bin = (hz) => Math.round((hz * tap.fftSize) / tap.context.sampleRate);
      const band = levels.subarray(bin(fromHz), bin(toHz));
      return 10 * Math.log10(band.reduce((sum, level) => sum + 10 ** (level / 10), 1e-20));
    },
    [fromHz, toHz],
  );
}

const outputIn = (fromHz, toHz) => expect.poll(() => levelOut(fromHz, toHz), PATIENT);

describe('the studio', () => {
  it('goes from dropped files to a download that the copied command also makes', async () => {
    const voice = resample(await readAudio(fixture('voice.wav')), 16000);
    await writeAudio(path('my voice.wav'), voice, { format: 'pcm24' });
    copyFileSync(fixture('noise.wav'), path('hiss.wav'));
    await drop('modulator', 'my voice.wav', readFileSync(path('my voice.wav')));
    await page.setInputFiles('#carrier [type=file]', path('hiss.wav'));
    await Promise.all([named('modulator', 'my voice.wav'), named('carrier', 'hiss.wav')]);
    await press('Play');
    await page.getByLabel('Order').fill('20');
    await page.getByLabel('Warping').fill('0.4');
    await page.getByLabel('Engine').selectOption('warped-lattice');
    await page.getByLabel('Formant shift').fill('-2.5');
    await outputIn(100, 4000).toBeGreaterThan(-60);
    await press('Pause');
    expect(await expectCommandToMatch()).toBe(
      "specenv cross 'my voice.wav' hiss.wav -o cross.wav --method lpc --order 20 --lambda 0.4 --engine warped-lattice --formant -2.5",
    );
    const track = await readTrack(await download('Download the envelope file'));
    expect(track).toMatchObject({ kind: 'lpc', lambda: 0.4, sampleRate: 16000 });
    expect(track.frames[9].coefficients).toHaveLength(20);
  });

  it('switches between the sounds, and follows the controls, while it plays', async () => {
    const tone = (hz) => {
      const hiss = noise(44100, hz, 1e-3);
      return encodeWav(
        mono(hiss.map((x, n) => x + 0.3 * Math.sin((2 * Math.PI * hz * n) / 44100))),
      );
    };
    await drop('modulator', 'tone.wav', tone(1000));
    await drop('carrier', 'hiss.wav', encodeWav(mono(noise(44100, 1, 0.1))));
    await Promise.all([named('modulator', 'tone.wav'), named('carrier', 'hiss.wav')]);
    await page.keyboard.press('Space');
    await outputIn(900, 1100).toBeGreaterThan(-35);
    await outputIn(1800, 2200).toBeLessThan(-55);
    await page.getByLabel('Formant shift').fill('12');
    await outputIn(1800, 2200).toBeGreaterThan(-35);
    await page.getByLabel('Method').selectOption('cepstrum');
    await page.getByLabel('Formant shift').fill('-12');
    await outputIn(400, 600).toBeGreaterThan(-35);
    await page.keyboard.press('2');
    await outputIn(10000, 15000).toBeGreaterThan(-45);
    await page.keyboard.press('1');
    await outputIn(10000, 15000).toBeLessThan(-70);
    await outputIn(900, 1100).toBeGreaterThan(-25);
    expect(await message()).toBe('');
  });

  it("plays a carrier at the modulator's rate without aliasing", async () => {
    await drop('modulator', 'slow.wav', encodeWav(mono(noise(16000, 1, 0.1), 16000)));
    const low = sine(44100, 500, 44100, 0.3);
    const pair = sine(44100, 13000, 44100, 0.3).map((x, n) => x + low[n]);
    await drop('carrier', 'pair.wav', encodeWav(mono(pair)));
    await Promise.all([named('modulator', 'slow.wav'), named('carrier', 'pair.wav')]);
    await page.keyboard.press('2');
    await press('Play');
    await outputIn(450, 550).toBeGreaterThan(-25);
    // 13 kHz would fold to 3 kHz.
    await outputIn(2900, 3100).toBeLessThan(-90);
  });

  it('plays a drawn curve, and gives the file and the command for it', async () => {
    await download('Save the carrier');
    await page.getByLabel('Draw a filter').check();
    await press('Flat');
    await press('Play');
    await outputIn(3000, 8000).toBeGreaterThan(-50);
    const { x, y, width, height } = await page.locator('#pad').boundingBox();
    await page.mouse.move(x + 0.4 * width, y + height - 1);
    await page.mouse.down();
    await page.mouse.move(x + width + 5, y + height + 5, { steps: 3 });
    await page.mouse.up();
    await outputIn(3000, 8000).toBeLessThan(-85);
    await outputIn(100, 1000).toBeGreaterThan(-40);
    await press('Pause');
    await page.locator('#pad').focus();
    for (const key of ['Home', 'ArrowUp', 'ArrowUp']) await page.keyboard.press(key);
    const curve = await readTrack(await download('Download the envelope file'));
    expect(Array.from(evaluate(curve, [0, 500, 8000]), Math.round)).toEqual([6, 0, -54]);
    await expectCommandToMatch();
  });

  it('says what is wrong with a file, and keeps the sound that it had', async () => {
    const files = {
      'notes.wav is not a sound': Buffer.from('a shopping list, and not a sound at all'),
      'notes.wav is empty': Buffer.alloc(0),
      'header ends': readFileSync(fixture('voice.wav')).subarray(0, 8),
    };
    for (const [reason, bytes] of Object.entries(files)) {
      await drop('carrier', 'notes.wav', bytes);
      await expect.poll(message, PATIENT).toContain(reason);
    }
    const kept = await readAudio(await download('Save the carrier'));
    expect(kept.channels).toEqual((await readAudio(fixture('strings.wav'))).channels);
  });

  it('plays the microphone live, and keeps the take as the modulator', async () => {
    await press('Microphone');
    await page.waitForSelector('.live.playing');
    await expect.poll(() => levelOut(100, 8000), { ...PATIENT, interval: 5 }).toBeGreaterThan(-70);
    await press('Stop and keep');
    await named('modulator', 'microphone.wav');
    await download('Save the modulator');
    await download('Save the carrier');
    await expectCommandToMatch();
  });

  it('takes a new request in the middle of a long render', async () => {
    await drop('modulator', 'long.wav', encodeWav(mono(noise(120 * 16000, 2, 0.1), 16000)));
    await named('modulator', 'long.wav');
    await page.getByLabel('Engine').selectOption('sos');
    await page.getByLabel('Order').fill('96');
    await page.waitForFunction(() => document.querySelector('#progress').offsetWidth > 0);
    await press('Reset');
    await settled();
    expect(await page.textContent('#result .facts')).toBe('120.0 s · 16 kHz · mono');
  });

  it('fits a phone, and every control can be reached by keyboard', async () => {
    await page.setViewportSize({ width: 340, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    const stops = page.locator('button, select, [type=range], :checked:is(input)');
    const count = await stops.filter({ visible: true }).count();
    const reached = new Set();
    for (let n = 0; n < count; n++) {
      await page.keyboard.press('Tab');
      reached.add(await page.evaluate(() => document.activeElement.outerHTML));
    }
    expect(count).toBeGreaterThan(20);
    expect([...reached].filter((html) => !html.startsWith('<body'))).toHaveLength(count);
  });
});
