import { describe, expect, test } from 'vitest';
import { parseMidi } from '../../../src/formats/melodies/midi.js';
import { parseContour } from '../../../src/formats/melodies/parse-contour.js';
import { parseMelody } from '../../../src/formats/melodies/parse-melody.js';

const chunk = (name, bytes) => [...Buffer.from(name), 0, 0, 0, bytes.length, ...bytes];
const END = [0, 0xff, 0x2f, 0];
const tempo = (ticks, seconds) => {
  const micro = 1e6 * seconds;
  return [ticks, 0xff, 0x51, 3, micro >> 16, (micro >> 8) & 255, micro & 255];
};

/** A file of 100 ticks to the beat. */
function midi(tracks, { format = 1, division = [0, 100], extra = [] } = {}) {
  const header = chunk('MThd', [0, format, 0, tracks.length, ...division]);
  const body = tracks.flatMap((events) => chunk('MTrk', [...events.flat(), ...END]));
  return Uint8Array.from([...header, ...extra, ...body]);
}

function read(data, parse = parseMelody) {
  const warnings = [];
  const melody = parse(data, { onWarning: ({ message }) => warnings.push(message) });
  const rows = melody.map((point) => Object.values(point).map((x) => Number(x.toFixed(4))));
  return { rows, warnings };
}

describe('MIDI', () => {
  const note = (key, ticks, wait = 0) => [wait, 0x90, key, 127, ticks, 0x80, key, 0];

  test("one track's tempo changes time the notes of all", () => {
    const file = midi([[tempo(0, 1), tempo(100, 0.25)], [note(69, 100, 50)], [note(57, 100, 100)]]);
    expect(read(file, parseMidi)).toEqual({
      rows: [
        [0.5, 0.625, 440, 1],
        [1, 0.25, 220, 1],
      ],
      warnings: [],
    });
  });

  test('running status, velocity, rests and a note that is never let go', () => {
    const events = [0, 0x90, 69, 64, 100, 69, 0, 100, 81, 127, 100, 0xb0, 7, 100];
    expect(read(midi([events])).rows).toEqual([
      [0, 0.5, 440, 0.5039],
      [1, 0.5, 880, 1],
    ]);
  });

  test('the pedal holds a note until it lifts, or the key is struck again', () => {
    const pedal = (ticks, value) => [ticks, 0xb0, 64, value];
    const events = [pedal(0, 64), note(69, 20), note(57, 20), note(69, 20, 20), pedal(120, 63)];
    const other = [0, 0x91, 81, 127, 20, 0x81, 81, 0];
    expect(read(midi([[...events, [100, 0xb0, 7, 1]], other])).rows).toEqual([
      [0, 0.3, 440, 1],
      [0, 0.1, 880, 1],
      [0.1, 0.9, 220, 1],
      [0.3, 0.7, 440, 1],
    ]);
  });

  test('"all notes off" ends what is pressed', () => {
    const events = [0, 0x90, 69, 127, 100, 0xb0, 123, 0, 100, 0xb0, 7, 1];
    expect(read(midi([events])).rows).toEqual([[0, 0.5, 440, 1]]);
  });

  test('drums and bends are left out, and told of', () => {
    const drums = [0, 0x99, 36, 100, 10, 0x89, 36, 0];
    const { rows, warnings } = read(midi([drums, [[0, 0xe0, 0, 127], note(69, 100)]]));
    expect(rows).toEqual([[0, 0.5, 440, 1]]);
    expect(warnings.join()).toMatch(/1 drum hits.*bends/);
    expect(() => read(midi([drums]))).toThrow(/all drums/);
  });

  test('SMPTE time, patterns in sequence and foreign chunks', () => {
    const smpte = { division: [256 - 25, 40], extra: chunk('XFIH', [1, 2]) };
    expect(read(midi([[tempo(0, 2), note(69, 100)]], smpte)).rows).toEqual([[0, 0.1, 440, 1]]);
    expect(read(midi([[note(69, 100)], [note(57, 100)]], { format: 2 })).rows[1][0]).toBe(0.5);
  });

  test('a file that is cut anywhere is refused', () => {
    const file = midi([[note(69, 100)], [note(57, 100)]]);
    for (let length = 7; length < file.length; length++)
      expect(() => parseMidi(file.subarray(0, length))).toThrow(/cut short/);
  });
});

const PRAAT = 'File type = "ooTextFile"\nObject class = ';
const doubles = (...values) =>
  values.flatMap((value) => [...new Uint8Array(Float64Array.of(value).buffer).reverse()]);

test.each([
  [
    'long text',
    `${PRAAT}"PitchTier"\n\nxmin = 0\nxmax = 2\npoints: size = 2\npoints [1]:\n    number = 0\n    value = 110.5\npoints [2]:\n    number = 2\n    value = 220\n`,
  ],
  [
    'short text in UTF-16',
    Buffer.from(
      `\ufeff${PRAAT}"PitchTier"\r\n\r\n0\r\n2\r\n2\r\n0\r\n110.5\r\n2\r\n220\r\n`,
      'utf16le',
    ).swap16(),
  ],
  ['a spreadsheet', '"ooTextFile"\n"PitchTier"\n0 2 2\n0\t110.5\n2\t220\n'],
  [
    'binary',
    Uint8Array.from([
      ...Buffer.from('ooBinaryFile\tPitchTier'),
      ...doubles(0, 2),
      0,
      0,
      0,
      2,
      ...doubles(0, 110.5, 2, 220),
    ]),
  ],
])("Praat's PitchTier as %s", (_name, data) => {
  expect(read(data)).toEqual({
    rows: [
      [0, 110.5],
      [2, 220],
    ],
    warnings: [],
  });
});

test.each([
  ['our pitch table', 'time,frequencyHz,periodicity\n0,,0.1\n0.5,110.5,0.9\n1,,0\n1.5,220,1\n'],
  [
    'our pitch JSON',
    JSON.stringify(
      [0, 110.5, 0, 220].map((frequencyHz, i) => ({ time: i / 2, frequencyHz, periodicity: 1 })),
    ),
  ],
  ['empty cells and no header', '0,\n0.5,110.5\n1,\n1.5,220\n'],
  ['negative guesses', '0 -100\n0.5 110.5\n1 -90\n1.5 220\n'],
  [
    "Praat's listing",
    'Time_s   F0_Hz\n0.000   --undefined--\n0.500   110.5\n1.000   --undefined--\n1.500   220\n',
  ],
  ['milliseconds, last', 'My tune\nPitch (Hz);Time (ms)\nNaN;0\n110,5;500\n0;1000\n220;1500\n'],
  [
    "Praat's Pitch",
    `${PRAAT}"Pitch 1"\n0 2 4 0.5 0 600 15\n1 1 0 0\n1 2 110.5 0.9 0 0\n1 1 700 0.5\n1 1 220 1`,
  ],
])('rests are kept in %s', (_name, data) => {
  expect(read(data)).toEqual({
    rows: [
      [0, 0],
      [0.5, 110.5],
      [1, 0],
      [1.5, 220],
    ],
    warnings: [],
  });
});

test('a gap in a grid of frames is a rest, and a dropout is not', () => {
  const frames = [0, 1, 2, 3, 5, 6, 7, 8, 9, 50, 51, 52].map((m) => `${m / 100},200\n`);
  const { rows, warnings } = read(frames.join(''));
  expect(rows.filter(([, hz]) => hz === 0)).toEqual([
    [0.1, 0],
    [0.49, 0],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/taken as a rest/)]);
  const byHand = [0, 1, 2, 3, 4, 5, 6, 7, 8, 20].map((beat) => `${beat / 4},200\n`);
  expect(read(byHand.join('')).rows).toHaveLength(10);
});

test('a table with durations or ends holds notes', () => {
  const rows = [
    [0, 1, 220],
    [0.5, 1.5, 330],
  ];
  expect(read('time,duration,frequencyHz\n0.5,1.5,330\n0,1,220\n').rows).toEqual(rows);
  expect(read('start\tend\tpitch\n0\t1\t220\n0.5\t2\t330\n').rows).toEqual(rows);
});

test.each([
  ['Hz,dB\n100,0\n1000,-3\n', /none of its columns.*"time"/],
  ['time,f1Hz,bandwidth1Hz\n0,500,60\n', /holds formants/],
  ['time,midi\n0,60\n1,62\n', /must be in Hz, not "midi"/],
  ...['note', 'Key', 'noteNumber', 'tone', 'degree', 'semis', 'pitch_cents_re_a', 'log f0'].map(
    (heading) => [`time,${heading}\n0,57\n1,60\n2,164\n`, /must be in Hz, not "/],
  ),
  ['time,duration,note\n0,1,57\n1,1,A3\n', /not "note": head the column "Hz"/],
  ['start,end,pitch,velocity\n0,1,57,100\n1,2,64,100\n', /only 64, as MIDI notes would/],
  ['0,57\n1,60.5\n', /as MIDI notes would/],
  ['0,57 st\n1,120 st\n', /line 1: its pitch must be in Hz, not "57 st"/],
  ['time,F1\n0,500\n1,600\n', /not "F1"/],
  ['time,note\n0,A3\n1,H3\n', /line 3: "H3"/],
  ['time,note\n0,A\n1,A3\n', /line 2: "A"/],
  ['0,-2\n4,5\n', /`pitch` takes semitones/],
  ['0.0,220,0.5\n1.0,330,0.5\n', /3 columns; head the pitch/],
  ['0,220\n2,330\n1,440\n', /line 3: times must rise/],
  ['0,220\n1,high\n2,330\n', /line 2: "high" is not a finite number/],
  ['0,high\n1,220\n2,330\n', /line 1: "high"/],
  [`${PRAAT}"PitchTier"\n0 2 2 0 110 2`, /cut short/],
  [`${PRAAT}"TextGrid"\n0 2`, /it is a Praat TextGrid/],
  ['[{"time":"0","frequencyHz":220}]', /point 0: its time/],
  ['time,Hz\nn/a,220\n1,330\n', /line 2: it has no time/],
  ['', /it is empty/],
])('%j is no melody', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  'time,note\n0,A1\n0.5,rest\n1.5,A2\n',
  'note;time\nA1;0\n-;0,5\na2;1,5\n',
  '0 A1\n0.5 0\n1.5 A2\n',
  'time,note (Hz)\n0,55\n0.5,0\n1.5,110\n',
  'time,note,f0\n0,C4,55\n0.5,,0\n1.5,C4,110\n',
  'time,pitch_midi,frequency\n0,33,55\n0.5,0,0\n1.5,45,110\n',
  'time,value,notes\n0,55,low\n0.5,0,\n1.5,110,high\n',
  'time,centroid_hz,pitch\n0,900,55\n0.5,900,0\n1.5,900,110\n',
  'time,pitch\n0,55 Hz\n0.5,0\n1.5,110\n',
])('%j is read by its names or its Hz', (text) => {
  expect(read(text)).toEqual({
    rows: [
      [0, 55],
      [0.5, 0],
      [1.5, 110],
    ],
    warnings: [],
  });
});

test('notes may be sharp or flat, and a bass line is read if it says Hz', () => {
  expect(read('time,duration,note\n0,1,F#3\n1,2,Bb3\n').rows).toEqual([
    [0, 1, 184.9972],
    [1, 2, 233.0819],
  ]);
  expect(read('time,Hz\n0,55\n1,62\n').rows).toEqual([
    [0, 55],
    [1, 62],
  ]);
});

test('a contour is two columns, or a tier', () => {
  const contour = (text) => read(Buffer.from(text), parseContour).rows;
  for (const text of [
    '0,-2\n1.25,5',
    'time,value,remark\n0,-2,low\n1.25,5,',
    'Time (s);Shift\n0;-2\n1,250;5',
    '0 s: -2 dB\n1250 ms: 5 dB',
    `${PRAAT}"RealTier"\n0 2 2 0 -2 1.25 5`,
  ])
    expect(contour(text)).toEqual([
      [0, -2],
      [1.25, 5],
    ]);
  expect(() => contour('0,1\n1,\n')).toThrow(/line 2: it has no value/);
  expect(() => contour('time,a,b\n0,1,2\n')).toThrow(/just two/);
});
