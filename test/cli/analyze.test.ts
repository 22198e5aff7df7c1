import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { encodeWav, evaluate } from 'specenv';
import { readTrack } from 'specenv/node';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/command.js';
import { mono } from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const { path, specenv, attempt } = scratch();
const samples = new Float64Array(9600);
samples.set(voice(120, vowelResponse(VOWELS.e), 0.4));
writeFileSync(path('e.wav'), encodeWav(mono(samples, 16000), { format: 'float32' }));

const rowsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));

/** An SDIF file of one 1TRC frame. Each row is index, frequency, amplitude and phase. */
function sdifOf(rows) {
  const bytes = Buffer.alloc(56 + 32 * rows.length);
  for (const [at, word] of [
    [0, 'SDIF'],
    [16, '1TRC'],
    [40, '1TRC'],
  ])
    bytes.write(word, at);
  const numbers = {
    4: 8,
    8: 3,
    12: 1,
    20: bytes.length - 24,
    36: 1,
    44: 8,
    48: rows.length,
    52: 4,
  };
  for (const [at, value] of Object.entries(numbers)) bytes.writeInt32BE(value, Number(at));
  for (const [i, value] of rows.flat().entries()) bytes.writeDoubleBE(value, 56 + 8 * i);
  return bytes;
}

describe('specenv analyze', () => {
  it('writes pitch, with no frequency where there is none', () => {
    const rows = rowsOf(specenv('analyze', 'e.wav', '-o', '-', '--find', 'pitch').stdout);
    expect(rows[0]).toEqual(['time', 'frequencyHz', 'periodicity']);
    expect(rows).toHaveLength(122);
    expect(rows[41].map(Number)).toEqual([0.2, expect.closeTo(120, 1), expect.closeTo(1, 1)]);
    expect(rows[121]).toEqual(['0.6', '', '0']);
    specenv('analyze', 'e.wav', '-o', 'pitch.json', '--find', 'pitch', '--hop', 3200);
    const frames = JSON.parse(readFileSync(path('pitch.json'), 'utf8'));
    expect(frames.map((frame) => frame.time)).toEqual([0, 0.2, 0.4, 0.6]);
  });

  it("tracks a sound's formants, and writes an estimator's as those of its track", () => {
    const formants = (...words) =>
      specenv('analyze', ...words, '-o', '-', '--find', 'formants', '--count', 2).stdout;
    const text = formants('e.wav');
    const rows = rowsOf(text);
    expect(rows[0].join()).toBe('time,f1Hz,bandwidth1Hz,level1Db,f2Hz,bandwidth2Hz,level2Db');
    expect([rows[41][1] / 530, rows[41][4] / 1840]).toEqual([
      expect.closeTo(1, 1),
      expect.closeTo(1, 1),
    ]);
    expect(rows[121].join()).toBe('0.6,,,,,,');
    specenv('analyze', 'e.wav', '-o', 'e.json', '--method', 'auto');
    expect(formants('e.json')).toBe(formants('e.wav', '--method', 'auto'));
  });

  it('tracks formants by robust, and warns of the routes that may misplace them', () => {
    const formants = (...words) => attempt('analyze', ...words, '-o', '-', '--find', 'formants');
    const { stdout } = formants('e.wav');
    expect(formants('e.wav', '--method', 'robust')).toMatchObject({ stdout, stderr: '' });
    specenv('analyze', 'e.wav', '-o', 'poles.json', '--method', 'burg');
    const poles = formants('poles.json');
    expect(poles.stderr).toMatch(/raw poles.*with no flag of an estimator/);
    expect(formants('e.wav', '--method', 'burg')).toMatchObject({
      stdout: poles.stdout,
      stderr: expect.stringMatching(/raw poles/),
    });
    expect(formants('e.wav', '--order', 12).stderr).toMatch(/too coarse/);
    expect(formants('e.wav', '--frame-size', 128).stderr).toMatch(/8.0 ms is too short/);
  });

  it('fits an envelope to SDIF partials', async () => {
    writeFileSync(
      path('partials.sdif'),
      sdifOf([
        [1, 500, 0.1, 0],
        [2, 3000, 0.01, 0],
      ]),
    );
    specenv('analyze', 'partials.sdif', '-o', 'fit.json', '--rate', 8000, '--through-partials');
    const levels = evaluate(await readTrack(path('fit.json')), [500, 3000]);
    expect(Array.from(levels)).toEqual([expect.closeTo(-20, 1), expect.closeTo(-40, 1)]);
  });

  it.each([
    [['-o', 'no.csv', '--find', 'pitch', '--order', 8], /--order has no part in finding pitch/],
    [['-o', 'no.csv', '--min-hz', 80], /--min-hz has no part/],
    [['-o', 'no.sdif', '--find', 'formants'], /\.csv or \.json/],
  ])('refuses %j', (words, message) => {
    const { status, stderr } = attempt('analyze', 'e.wav', ...words);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(existsSync(path(words[1]))).toBe(false);
  });
});
