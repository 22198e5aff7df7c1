// Tables that look like one curve in Hz, but may not be.
import { expect, test } from 'vitest';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';

function read(text) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  const { frequencies } = parseTrack(text, { trackRate: 48000, curveAxis: 'linear', onWarning });
  return { frequencies: frequencies.map((hz) => Number(hz.toFixed(6))), warnings };
}

const rows = (frequencies, separator = ' ') =>
  frequencies.map((hz, i) => `${hz}${separator}${-1 - i}\n`).join('');
const sweep = (first) => Array.from({ length: 8 }, (_, i) => first * 2 ** i);
const [LEFT, RIGHT] = [sweep(100).slice(0, 3), sweep(110).slice(0, 3)];

test.each([
  ['titles', `Left\nHz dB\n${rows(LEFT)}Right\nHz dB\n${rows(RIGHT)}`, 8],
  ['the same frequencies', `Hz,dB\n${rows(LEFT, ',')}Hz,dB\n100,0\n200,0\n400,0\n`, 6],
  [
    'tabs',
    [LEFT, RIGHT].map((each) => `Frequency (Hz)\tLevel (dB)\n${rows(each, '\t')}`).join(''),
    6,
  ],
  [
    'headers in comments',
    [LEFT, RIGHT].map((each) => `* Freq(Hz) SPL(dB)\n${rows(each)}`).join(''),
    6,
  ],
  ['other units', `Hz,dB\n${rows(LEFT, ',')}kHz,dB\n${rows([1, 2], ',')}`, 5],
  ['no headers', rows(sweep(100)) + rows(sweep(110)), 9],
])('two tables with %s are refused', (_name, text, line) => {
  expect(() => read(text)).toThrow(`line ${line}: a second table begins`);
});

test('what may be two tables is warned of', () => {
  expect(read(rows(LEFT) + rows(RIGHT)).warnings).toEqual([
    expect.stringMatching(/again on line 4/),
  ]);
  expect(read(`${rows(LEFT, ',')}Hz,dB\n${rows(RIGHT, ',')}`).warnings).toEqual([
    expect.stringMatching(/left out line 1 and 2 more/),
  ]);
});

test.each([
  ['in any order', rows([1000, 100, 8000, 300, 5000, 50]), 6],
  ['with points added', rows([...sweep(100), 150, 250]), 10],
  ['with its header on each page', `Hz dB\n${rows(LEFT)}Hz dB\n${rows([800, 1600])}`, 5],
  ['given twice', `Hz dB\n${rows(sweep(100))}`.repeat(2), 8],
  [
    'with notes',
    `Hz dB\n3000 -2\n# low frequencies\n100 3\ntame these frequencies a little\n\nand these\n500 -1\n`,
    3,
  ],
])('one table %s is read', (_name, text, count) => {
  const { frequencies, warnings } = read(text);
  expect([frequencies.length, warnings]).toEqual([count, []]);
});

test.each([
  ['w (rad/s),mag (dB)', 2 * Math.PI],
  ['Frequency [rad/sec],Gain [dB]', 2 * Math.PI],
  ['omega_rad_s,level_db', 2 * Math.PI],
  ['Angular frequency (radians per second),dB', 2 * Math.PI],
  ['krad/s,dB', (2 * Math.PI) / 1000],
  ['rad/s dB', 2 * Math.PI],
  ['kHz dB', 1 / 1000],
  ['Frequency (kilohertz),dB', 1 / 1000],
  ['Frequency (RPM),dB', 60],
  ['Kanal,dB', 1],
  ['Octave,dB', 1],
  ['Bin frequency,dB', 1],
  ['Mel band centre (Hz),dB', 1],
  ['Log frequency (Hz),dB', 1],
])('frequencies under %s are understood', (header, perHz) => {
  const body = rows([100 * perHz, 22000 * perHz], header.includes(',') ? ',' : ' ');
  expect(read(`${header}\n${body}`)).toEqual({ frequencies: [100, 22000], warnings: [] });
});

test.each([
  'w (rad/sample)',
  'Normalized Frequency (×π rad/sample)',
  'Normalised frequency',
  'Frequency (cycles/sample)',
  'f/fs',
  'omega',
  'Frequency (Bark)',
  'mel',
  'ERB number',
  'Frequency (octaves)',
  'MIDI note',
  'FFT bin',
  'log10(f)',
  'Frequency (MHz)',
  'Period (ms)',
])('frequencies under %s are refused', (heading) => {
  expect(() => read(`${heading},dB\n${rows([1, 24], ',')}`)).toThrow(/give them in Hz/);
});

test('the column in Hz is taken, wherever it stands', () => {
  const text = 'Frequency (Bark),Frequency (Hz),dB\n1,100,0\n8.5,1000,-3\n';
  expect(read(text).frequencies).toEqual([100, 1000]);
  expect(() => read('dB,mel\n0,150\n-3,1000\n')).toThrow(/headed "mel"/);
});

test('frequencies with no known unit are not taken for Hz in silence', () => {
  expect(() => read('Frequency,dB\n0,0\n0.25,-3\n0.5,0\n')).toThrow(/reaches only 0.5/);
  expect(read('Frequency,dB\n1,0\n16,-3\n').warnings[0]).toMatch(/reaches only 16/);
  expect(read('Frequency (U),dB\n100,0\n1000,-3\n').warnings[0]).toMatch(/taken to be in Hz/);
});
