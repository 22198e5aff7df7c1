// Voices and equalisers' files, through the commands.
import { readFileSync, writeFileSync } from 'node:fs';
import { analyze, analyzeVoice, encodeWav, evaluate, matchCurve, parseMelody } from 'specenv';
import { readAudio, readFilter, readTrack, readVoice } from 'specenv/node';
import { beforeAll, expect, test } from 'vitest';
import { scratch } from '../support/command.js';
import { db, impulse, lfilter, magnitudeAt, mono, noise } from '../support/signals.js';
import { VOWELS, voice, vowelResponse } from '../support/vowels.js';

const { path, specenv, attempt } = scratch();
const RATE = 16000;
const save = (name, samples) =>
  writeFileSync(path(name), encodeWav(mono(samples, RATE), { format: 'float64' }));
const levelIn = async (name, hz) => {
  const { sampleRate, channels } = await readAudio(path(name));
  return db(magnitudeAt(channels[0], (2 * Math.PI * hz) / sampleRate));
};
const samples = new Float64Array(6001);
samples.set(voice(120, vowelResponse(VOWELS.e), 0.25));
const sound = mono(samples, RATE);

beforeAll(() => {
  save('e.wav', samples);
  specenv('analyze', 'e.wav', '--find', 'voice', '-o', 'e.sdif', '--min-hz', 90);
});

test('a streamed voice or track is the one that the library makes', async () => {
  expect(await readVoice(path('e.sdif'))).toEqual(analyzeVoice(sound, { minHz: 90 }));
  specenv('analyze', 'e.wav', '-o', 'lpc.npz', '--order', 8);
  expect(await readTrack(path('lpc.npz'))).toEqual(analyze(sound, { order: 8 }));
});

test('a voice is converted whole or in part, and described', async () => {
  specenv(
    'convert',
    'e.sdif',
    '-o',
    'low.json',
    '--rate',
    8000,
    '--method',
    'mel-cepstrum',
    '--order',
    12,
  );
  const facts = JSON.parse(specenv('info', 'low.json', '--json').stdout);
  expect(facts).toMatchObject({
    type: 'voice',
    sampleRate: 8000,
    length: 3001,
    envelope: { kind: 'cepstrum', order: 12 },
  });
  expect(facts.pitch.medianHz).toBeCloseTo(120, 0);
  specenv('convert', 'e.sdif', '-o', 'e.npz', '--frame-period-ms', 12.5);
  expect((await readVoice(path('e.npz'))).pitch[1].time).toBe(0.0125);
  const { pitch } = await readVoice(path('e.sdif'));
  expect(parseMelody(specenv('convert', 'e.sdif', '-o', '-', '--part', 'pitch').stdout)).toEqual(
    pitch,
  );
  expect(attempt('convert', 'e.sdif', '-o', 'e.csv').stderr).toMatch(/whole voice: pick a --part/);
});

test('a batch writes pitch as CSV', () => {
  specenv('analyze', 'e.wav', '--out-dir', 'out', '--find', 'pitch', '--track-format', 'csv');
  expect(readFileSync(path('out/e.csv'), 'utf8')).toMatch(/^time,frequencyHz/);
});

test("a list of filters runs at the sound's rate, and is exported at any other", async () => {
  save('click.wav', impulse(2000));
  writeFileSync(path('eq.txt'), 'Preamp: -2 dB\nFilter 1: ON PK Fc 3000 Hz Gain -12 dB Q 8\n');
  expect(specenv('filter', 'click.wav', '--with', 'eq.txt', '-o', 'eq.wav').stderr).toBe('');
  expect(await levelIn('eq.wav', 3000)).toBeCloseTo(-14, 6);
  specenv('convert', 'eq.txt', '-o', 'ir.wav', '--rate', 44100);
  expect(await levelIn('ir.wav', 3000)).toBeCloseTo(-14, 4);
  expect((await readFilter(path('eq.txt'), { trackRate: RATE })).sections).toHaveLength(1);
});

test('a match curve goes out as a GraphicEQ line, and as an impulse response', async () => {
  const [white, dull] = [noise(RATE, 1, 0.1), lfilter([1], [1, -0.7], noise(RATE, 2, 0.1))];
  save('white.wav', white);
  save('dull.wav', dull);
  specenv('match', 'white.wav', 'dull.wav', '-o', 'match.txt');
  specenv('match', 'white.wav', 'dull.wav', '-o', 'match.wav', '--to', 'impulse-response');
  const graphic = await readTrack(path('match.txt'), { trackRate: RATE });
  for (const hz of [100, 1000, 7000]) {
    const [wanted] = evaluate(matchCurve(mono(white, RATE), mono(dull, RATE)), [hz]);
    expect(evaluate(graphic, [hz])[0]).toBeCloseTo(wanted, 1);
    expect(await levelIn('match.wav', hz)).toBeCloseTo(wanted, 1);
  }
});
