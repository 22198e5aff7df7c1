import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { convertEnvelopes } from '../../cli/parts/convert/envelopes.js';
import { readAudio } from '../../node/read/read-audio.js';
import { readFilter, readTrack } from '../../node/read/read-track.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { writeTrack } from '../../node/write/write-track.js';
import { evaluate } from '../../src/envelope/evaluate.js';
import { formatTrack } from '../../src/formats/tracks/format-track.js';
import { COMMAND, scratch } from '../support/command.js';
import {
  convolve,
  db,
  impulse,
  lfilter,
  lpcFrame,
  magnitudeAt,
  mono,
  noise,
  sine,
  snr,
  stablePolynomial,
} from '../support/signals.js';

const { path, specenv, attempt } = scratch();
const RATE = 16000;
const [first, second] = [1, 2].map((seed) => convolve(stablePolynomial(8, 0.9, seed), [1, -0.6]));
const frames = [lpcFrame(first, 0.1, 0), lpcFrame(second, 0.2, 0.5)];
const TRACK = { kind: 'lpc', sampleRate: RATE, lambda: 0, frames };
const RESPONSE = lfilter([0.2], second, impulse(400));

beforeAll(async () => {
  await writeTrack(path('track.json'), TRACK);
  await writeAudio(path('tone.wav'), mono(sine(RATE, 1000, RATE, 0.5), RATE), { format: 'pcm24' });
  writeFileSync(path('notch.txt'), 'WW_FILTER_IIR_DIRECT\n3\n2\n0.5\n-0.4\n0.3\n-0.9\n0.5\n');
  writeFileSync(path('unstable.txt'), 'WW_FILTER_IIR_DIRECT\n1\n1\n1\n-1.25\n');
  writeFileSync(path('delay.txt'), 'WW_FILTER_FIR\n2\n0\n1\n');
});

function responseOf(filter) {
  if (filter.form !== 'sos') return lfilter(filter.b, filter.a ?? [1], impulse(400));
  return filter.sections.reduce(
    (x, { b0, b1, b2, a1, a2 }) => lfilter([b0, b1, b2], [1, a1, a2], x),
    lfilter([filter.gain], [1], impulse(400)),
  );
}

function expectLevels(track, at, amplitudeAt) {
  const frequencies = [100, 700, 1900, 3300, 6000];
  evaluate(track, frequencies, { at }).forEach((level, k) => {
    const expected = db(amplitudeAt((2 * Math.PI * frequencies[k]) / RATE));
    expect(Math.abs(level - expected)).toBeLessThan(0.02);
  });
}

test('a change of file format changes no number', async () => {
  specenv('convert', 'track.json', '-o', 'a.sdif');
  specenv('convert', 'a.sdif', '-o', 'a.csv');
  expect(JSON.parse(specenv('convert', 'a.csv', '-o', '-').stdout)).toMatchObject(TRACK);
});

test('a track keeps its envelopes as another kind, warping and rate', async () => {
  const flags = ['--to', 'cepstrum', '--order', 400, '--lambda', 0.3, '--rate', 14000];
  specenv('convert', 'track.json', '-o', 'c.json', ...flags);
  const track = await readTrack(path('c.json'));
  expect(track).toMatchObject({ kind: 'cepstrum', sampleRate: 14000, lambda: 0.3 });
  expectLevels(track, 0.5, (omega) => 0.2 / magnitudeAt(second, omega));
});

test('--at keeps one frame, and warns past the end', async () => {
  const { stderr } = specenv('convert', 'track.json', '-o', 'one.json', '--at', 500);
  expect(stderr).toMatch(/runs from 0 to 0.5 s/);
  expect((await readTrack(path('one.json'))).frames).toEqual([{ ...frames[1], time: 500 }]);
});

test.each(['fir', 'direct', 'sos'])('an odd-order frame is exported as %s', async (form) => {
  specenv('convert', 'track.json', '-o', 'f.txt', '--to', `wavewarp-${form}`, '--at', 0.5);
  const filter = await readFilter(path('f.txt'));
  expect(filter.form).toBe(form);
  expect(snr(RESPONSE, responseOf(filter))).toBeGreaterThan(form === 'fir' ? 155 : 250);
});

test('a frame is exported as an impulse response', async () => {
  specenv('convert', 'track.json', '-o', 'h.wav', '--at', 0.5, '--length', 400);
  const { channels, sampleRate } = await readAudio(path('h.wav'));
  expect(sampleRate).toBe(RATE);
  expect(snr(RESPONSE, channels[0])).toBeGreaterThan(140);
});

test('a filter becomes another layout, or an envelope', async () => {
  const [b, a] = [
    [0.5, -0.4, 0.3],
    [1, -0.9, 0.5],
  ];
  specenv('convert', 'notch.txt', '-o', 'quad.txt', '--to', 'wavewarp-sos');
  const cascade = await readFilter(path('quad.txt'));
  expect(snr(lfilter(b, a, impulse(400)), responseOf(cascade))).toBeGreaterThan(280);
  specenv('convert', 'quad.txt', '-o', 'n.json', '--to', 'cepstrum', '--track-rate', RATE);
  const track = await readTrack(path('n.json'));
  expectLevels(track, 0, (omega) => magnitudeAt(b, omega) / magnitudeAt(a, omega));
});

test('a sound keeps its samples, or moves to another rate', async () => {
  specenv('convert', 'tone.wav', '-o', 'same.wav');
  expect(await readAudio(path('same.wav'))).toEqual(await readAudio(path('tone.wav')));
  specenv('convert', 'tone.wav', '-o', 'up.wav', '--rate', 44100);
  const { channels, format } = await readAudio(path('up.wav'));
  expect([format, channels[0].length]).toEqual(['pcm24', 44100]);
  const middle = (x) => x.subarray(2000, -2000);
  expect(snr(middle(sine(44100, 1000, 44100, 0.5)), middle(channels[0]))).toBeGreaterThan(110);
});

test('a long track passes through pipes', () => {
  const frameAt = (m) => ({ time: m, coefficients: Array.from(noise(300, m)) });
  const long = { kind: 'cepstrum', sampleRate: RATE, frames: [...Array(2000).keys()].map(frameAt) };
  const input = formatTrack(long, { trackFormat: 'sdif' });
  const words = [COMMAND, 'convert', '-', '-o', '-', '--track-format', 'sdif'];
  const { stdout } = spawnSync(process.execPath, words, { input, maxBuffer: 2 ** 24 });
  expect(input.length).toBeGreaterThan(2 ** 22);
  expect(stdout.equals(input)).toBe(true);
});

test('many files go to a folder, as sounds or as tracks', async () => {
  writeFileSync(path('again.wav'), readFileSync(path('tone.wav')));
  specenv('convert', 'tone.wav', 'again.wav', '--out-dir', 'many', '--rate', 8000);
  for (const name of ['tone', 'again'])
    expect((await readAudio(path(`many/${name}.wav`))).sampleRate).toBe(8000);
  specenv('convert', 'track.json', '--out-dir', 'many', '--track-format', 'sdif');
  expect((await readTrack(path('many/track.sdif'))).frames).toEqual(frames);
});

test('a track moves the progress bar, frame by frame', async () => {
  const seen = [];
  const job = { output: path('seen.csv'), options: {}, progress: (done) => seen.push(done) };
  await convertEnvelopes(TRACK, job);
  expect(seen).toEqual([0.5, 1]);
});

test('a track whose order grows keeps every coefficient in CSV', async () => {
  const growing = [lpcFrame([1, -0.5], 0.1, 0), frames[1]];
  await writeTrack(path('growing.json'), { ...TRACK, frames: growing });
  specenv('convert', 'growing.json', '-o', 'growing.csv');
  expect((await readTrack(path('growing.csv'))).frames).toEqual(growing);
});

test('a typed curve takes the rate that is asked for, with nothing assumed', async () => {
  writeFileSync(path('typed.csv'), 'Hz,dB\n100,0\n40000,-2\n');
  expect(specenv('convert', 'typed.csv', '-o', 'typed.json', '--rate', 96000).stderr).toBe('');
  expect(await readTrack(path('typed.json'))).toMatchObject({
    sampleRate: 96000,
    frequencies: [100, 40000],
  });
});

test('standard input cannot be two files', () => {
  const words = [COMMAND, 'filter', '-', '--with', '-', '-o', path('twice.wav')];
  const done = spawnSync(process.execPath, words, { input: readFileSync(path('tone.wav')) });
  expect([done.status, String(done.stderr)]).toEqual([2, expect.stringMatching(/only one input/)]);
});

test('the output may be the input', async () => {
  writeFileSync(path('own.json'), readFileSync(path('track.json')));
  specenv('convert', 'own.json', '-o', 'own.json', '--to', 'reflection');
  const { frames } = await readTrack(path('own.json'));
  expect(frames[0].coefficients.at(-1)).toBeCloseTo(first.at(-1), 12);
});

test.each([
  ['track.json -o x.txt --to wavewarp-sos', 2, /has 2, from 0 to 0.5 s: pick one with --at/],
  ['track.json -o x.txt', 2, /give --to graphic-eq, wavewarp-fir/],
  ['track.json -o x.json --to wavewarp-fir', 2, /plain text, not json/],
  ['track.json -o x.json --format pcm16', 2, /--format does not apply/],
  ['tone.wav -o x.json', 2, /use analyze/],
  ['tone.wav -o x.wav --order 3', 2, /--order does not apply/],
  ['tone.wav -o x.wav --curve-unit db', 2, /--curve-unit does not apply/],
  ['notch.txt -o x.json', 2, /--track-rate/],
  ['notch.txt -o x.txt --rate 8000', 2, /--rate does not apply/],
  ['unstable.txt -o x.txt --to wavewarp-sos', 1, /largest pole radius is 1.25/],
  ['delay.txt -o x.txt --to wavewarp-sos', 1, /b0 = 0/],
])('convert %s is refused', (line, status, message) => {
  const words = line.split(' ');
  const done = attempt('convert', ...words);
  expect(done.stderr).toMatch(message);
  expect([done.status, existsSync(path(words[2]))]).toEqual([status, false]);
});
