import { expect, test } from 'vitest';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { db } from '../../support/signals.js';

function read(data, options = {}) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  const { frequencies, frames } = parseTrack(data, { trackRate: 48000, onWarning, ...options });
  const levels = frames[0].amplitudes.map((amplitude) => Number(db(amplitude).toFixed(3)));
  return { frequencies, levels, warnings };
}

test.each([
  ['commas and no header', '100,0\n1000,-6.5\n10000,3\n'],
  ['spaces', '100 0\n1000   -6.5\n10000 +3'],
  ['units on each number', '100 Hz: 0 dB\n1 kHz: -6.5 dB\n10k: +3dB\n'],
  ['units between spaces', '100 Hz 0 dB\n1 kHz -6.5 dB\n10 kHz 3 dB\n'],
  ['falling order and a repeat', 'Hz,dB\n10000,3\n1000,-6.5\n1000,-6.5\n100,0\n'],
  ['the level first', 'Gain (dB),Note,Frequency\n0,low,100\n-6.5,mid,1000\n3,high,10000\n'],
  ['an index column', ',frequency,level_db\n0,100,0\n1,1000,-6.5\n2,10000,3\n'],
  ['kilohertz in the header', 'f (kHz);L (dB)\n0,1;0\n1;-6,5\n10;3\n'],
  ['grouped thousands', 'Hz;dB\n100;0\n1.000;-6,5\n10.000;3\n'],
  ['quoted decimal commas', 'Hz,dB\n100,0\n1000,"-6,5"\n10000,3\n'],
  ['linear levels', 'Frequency,Linear gain\n100,1\n1000,0.473151\n10000,1.412538\n'],
  [
    'a European spreadsheet',
    Buffer.from(
      '\ufeffMy curve\r\nFrequenz (Hz);Pegel (dB)\r\n100;0\r\n;\r\n1000;-6,5\r\n10000;3\r\n',
    ),
  ],
  ['UTF-16 and tabs', Buffer.from('\ufeffHz\tdB\r\n100\t0\r\n1000\t-6.5\r\n10000\t3', 'utf16le')],
  [
    'the layout of a spectrum export',
    'Frequency (Hz)\tLevel (dB)\n100.000000\t0.000000\n1000.000000\t-6.500000\n10000.000000\t3.000000\n',
  ],
  [
    'the layout of a room measurement',
    '* Measured 2 May 10:15\n* Step: 1/3 octave\n*\n* Freq(Hz) SPL(dB) Phase(degrees)\n' +
      '100.000 0.000 12.5\n1000.000 -6.500 -170.2\n10000.000 3.000 4.0\n',
  ],
])('a curve with %s', (_name, data) => {
  expect(read(data)).toEqual({
    frequencies: [100, 1000, 10000],
    levels: [0, -6.5, 3],
    warnings: [],
  });
});

test('a unit in doubt is asked for', () => {
  const text = '100,1\n1000,10\n';
  expect(() => read(text)).toThrow(/dB or linear.*`curveUnit`/);
  expect(read(text, { curveUnit: 'db' }).levels).toEqual([1, 10]);
  expect(read(text, { curveUnit: 'linear' }).levels).toEqual([0, 20]);
});

test('a decimal mark in doubt is asked for', () => {
  const text = 'Hz;dB\n1,250;-3\n2,500;-6\n';
  expect(() => read(text)).toThrow(/line 2: "1,250" may mean 1250 or 1.25; set `decimalMark`/);
  expect(read(text, { decimalMark: 'point' }).frequencies).toEqual([1250, 2500]);
  expect(() => read('Hz,dB\n100,0\n1000,-6,5\n')).toThrow(/line 3: .* decimal comma/);
});

test.each([
  ['Hz,dB\n100,0\n1000,loud\n', /line 3: the level "loud" is not a number/],
  ['Hz,dB\n100,0\n1O00,-3\n2000,-6\n', /line 3: "1O00" is not a frequency/],
  ['Hz,dB\n100,0\n100,-3\n', /line 3: 100 Hz already has another level, on line 2/],
  ['Hz,linear\n100,1\n200,-1\n', /line 3: a linear level cannot be negative/],
  ['Dear reader,\nthis is a letter.\n', /not a track .* it begins "Dear reader,"/],
  ['', /it is empty/],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('what is left out or assumed is told', () => {
  expect(read('Hz,dB\n100,0\n200,\n400,-3\n').warnings[0]).toMatch(/left out line 3/);
  for (const cell of ['NaN', '', '#DIV/0!', 'about 100'])
    expect(read(`Hz,dB\n${cell},0\n400,-3\n`).warnings[0]).toMatch(/left out line 2/);
  expect(read('Hz,SPL\n100,75\n400,80\n').warnings[0]).toMatch(/sound pressure/);
  expect(read('Hz,dB\n100,0\n', { trackRate: undefined }).warnings[0]).toMatch(/48000 Hz/);
});

test('a damaged first row does not shift the columns', () => {
  const found = read('Hz,dB,Phase\nn/a,1,10\n200,2,20\n400,3,30\n');
  expect(found).toMatchObject({ frequencies: [200, 400], levels: [2, 3] });
  expect(found.warnings[0]).toMatch(/left out line 2/);
});

test('a level of minus infinity is silence', () => {
  expect(read('Hz\tdB\n100\t0\n200\t-inf\n').levels).toEqual([0, -Infinity]);
});
