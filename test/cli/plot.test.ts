import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { encodeWav } from 'specenv';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';

const { path, specenv, attempt } = scratch();
const FILTER = `${ROOT}test/stored/wavewarp-sos.txt`;

beforeAll(() => {
  writeFileSync(path('a&b.wav'), encodeWav(mono(noise(4000, 1, 0.1), 8000)));
  specenv('analyze', 'a&b.wav', '-o', 'track.json');
});

test.each([
  [['a&b.wav'], 'a&amp;b.wav: Spectrogram'],
  [['a&b.wav', '--view', 'spectrogram', '--at', 0.2], 'stroke-dasharray'],
  [['a&b.wav', '--method', 'lpc,cepstrum', '--order', 8], 'cepstrum, order 8'],
  [['a&b.wav', 'track.json', '--at', 0.2], '>track.json</text>'],
  [['track.json'], 'Envelopes'],
  [['track.json', '--view', 'z-plane', '--at', 0.2], 'Poles and zeros at 0.2 s'],
  [[FILTER, '--rate', 44100], 'Frequency response; sample rate 44100 Hz'],
  [[FILTER, '--track-rate', 8000], 'Frequency response; sample rate 8000 Hz'],
  [['--effect', 'fir-comb', '--delay-ms', 1, '--view', 'impulse'], 'FIR, 49 taps'],
])('plot %j', (words, expected) => {
  expect(specenv('plot', ...words, '-o', '-').stdout).toContain(expected);
});

test.each([
  [['plot', '-o', 'x.svg'], /give a file/],
  [['plot', 'a&b.wav', '-o', 'x.png'], /must end in \.svg/],
  [['plot', 'track.json', '--view', 'impulse', '--pitch', '-o', 'x.svg'], /has no --pitch/],
  [['plot', 'track.json', '--order', 4, '--at', 0, '-o', 'x.svg'], /analysing a sound/],
  [['plot', '--effect', 'flanger', '-o', 'x.svg'], /--depth-octaves/],
  [['compare', 'a&b.wav', '-o', 'x.json'], /must end in \.html/],
  [['compare', 'a&b.wav', '--from-seconds', 9, '-o', 'x.html'], /ends at 0.5 s/],
])('%j is bad usage, and writes nothing', (words, message) => {
  const { status, stderr } = attempt(...words);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(existsSync(path(words.at(-1)))).toBe(false);
});

test('compare ends with flags that filter takes, and writes its report', () => {
  const { stdout } = specenv('compare', 'a&b.wav', '--with', 'track.json', '-o', 'report.html');
  const [, flags] = /meets 90 dB on this excerpt: (.*) \(.*\n$/.exec(stdout);
  specenv('filter', 'a&b.wav', '--with', 'track.json', ...flags.split(' '), '-o', 'out.wav');
  expect(readFileSync(path('report.html'), 'utf8')).toContain('a&amp;b.wav through track.json');
});

test('compare prints JSON for a filter file', () => {
  const { engines } = JSON.parse(specenv('compare', 'a&b.wav', '--with', FILTER, '--json').stdout);
  expect(engines).toHaveLength(7);
  // The MLSA filter is an approximation, and the others are exact.
  for (const { engine, snrDb } of engines) {
    expect(snrDb, engine).toBeGreaterThan(engine === 'mlsa' ? 60 : 140);
  }
});
