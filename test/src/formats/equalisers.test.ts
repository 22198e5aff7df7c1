import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../src/envelope/evaluate.js';
import { frequencyResponse } from '../../../src/filter/response.js';
import { formatGraphicEq } from '../../../src/formats/filters/graphic-eq.js';
import { parseFilter } from '../../../src/formats/filters/parse-filter.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { db } from '../../support/signals.js';

const RATE = 48000;

function reading(options) {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  return { warnings, options: { trackRate: RATE, onWarning, ...options } };
}

function levelsOf(text, frequencies, given = {}) {
  const { warnings, options } = reading(given);
  return { levels: Array.from(evaluate(parseTrack(text, options), frequencies)), warnings };
}

function responseOf(text, frequencies, sampleRate = RATE) {
  const filter = parseFilter(text, reading({ trackRate: sampleRate }).options);
  return frequencyResponse(filter, { sampleRate, frequencies });
}

const near = (levels, digits = 1) => levels.map((level) => expect.closeTo(level, digits));
/** The digital frequency at which the prototype sees this multiple of its centre. */
const at = (ratio, centreHz) =>
  (Math.atan(ratio * Math.tan((Math.PI * centreHz) / RATE)) * RATE) / Math.PI;
const GOLDEN = (1 + Math.sqrt(5)) / 2;
/** A low shelf of 20 dB at x times its centre, for a damping of 1/Q². */
function shelfDb(x, damping) {
  const a = Math.sqrt(10);
  const middle = a * damping * x * x;
  return 10 * Math.log10((10 * ((a - x * x) ** 2 + middle)) / ((1 - a * x * x) ** 2 + middle));
}
const HALF_POWER = db(Math.SQRT1_2);

describe('a list of filters', () => {
  test.each([
    // With Q 1, a band's edges are at the golden ratio on either side.
    ['PK Fc 1000 Hz Gain -12 dB Q 1', [0, 1000, at(GOLDEN, 1000)], [0, -12, -6]],
    [
      'Modal Fc 1 kHz Gain 3,5 dB Q 1,0 T60 target 100 ms',
      [1000, at(1 / GOLDEN, 1000)],
      [3.5, 1.75],
    ],
    ['PEQ Fc 200 Hz Gain 8 dB BW Oct 2', [100, 200, 400], [4, 8, 4]],
    ['LSC Fc 300 Hz Gain 6 dB Q 0.7', [0, 300, 24000], [6, 3, 0]],
    ['HS Q Fc 5000 Hz Gain -6 dB Q 0.7', [0, 5000, 24000], [0, -3, -6]],
    ['LS 12dB Fc 100 Hz Gain 20 dB', [0, 100 * 10 ** 0.25], [20, 10]],
    ['HS 6dB Fc 4000 Hz Gain -12 dB', [4000 / 10 ** 0.3], [-6]],
    // The slope 1 has |H|² = A²·(A² + x⁴) / (1 + A²·x⁴).
    ['LSC 12 dB Fc 100 Hz Gain 20 dB', [at(2, 100)], [10 * Math.log10((10 * 26) / 161)]],
    // The default slope, 0.9, has 1/Q² = 2 + (A + 1/A)/9.
    ['LS Fc 100 Hz Gain 20 dB', [at(2, 100)], [shelfDb(2, 2 + (10 ** 0.5 + 10 ** -0.5) / 9)]],
    ['HSC Fc 4000 Hz Gain 20 dB Q 2', [at(0.5, 4000)], [shelfDb(2, 0.25)]],
    ['LP Fc 8000 Hz', [0, 8000, at(2, 8000)], [0, HALF_POWER, -10 * Math.log10(17)]],
    ['HPQ Fc 50 Hz Q 2', [50, 24000], [db(2), 0]],
    ['LP1 Fc 500 Hz', [500, at(3, 500)], [HALF_POWER, -10]],
    ['HP1 Fc 500 Hz', [500, at(1 / 3, 500)], [HALF_POWER, -10]],
    ['BP Fc 1000 Hz Q 1', [1000, at(GOLDEN, 1000)], [0, HALF_POWER]],
    ['NO Fc 800 Hz', [0, at(1 / 60 + Math.hypot(1, 1 / 60), 800)], [0, HALF_POWER]],
    ['IIR Order 1 Coefficients 1 1 4 -2', [0, 12000], [0, -10]],
  ])('%s', (line, frequencies, wanted) => {
    const text = `Filter 1: ON ${line}`;
    expect(Array.from(responseOf(text, frequencies).amplitudes, db)).toEqual(near(wanted, 2));
    expect(levelsOf(text, frequencies)).toEqual({ levels: near(wanted), warnings: [] });
  });

  test('a band is as many octaves wide as it says, even near half the rate', () => {
    const frequencies = Array.from({ length: 2400 }, (_, i) => 10 * i);
    const { amplitudes } = responseOf(
      'Filter: ON PK Fc 12000 Hz Gain 8 dB BW Oct 0.5',
      frequencies,
    );
    const within = frequencies.filter((_, i) => db(amplitudes[i]) > 4);
    expect(Math.log2(within.at(-1) / within[0])).toBeCloseTo(0.5, 1);
  });

  test("a pass in Room EQ Wizard's table has its Q, with or without a cell for gain", () => {
    for (const cells of ['\t\t2.0', '\t0.0\t2.0']) {
      const text = `Number\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\n1\tTrue\tAuto\tHP_Q\t50${cells}`;
      expect(levelsOf(text, [50]).levels).toEqual(near([db(2)]));
    }
  });

  test('an allpass turns the phase, and a band keeps its Hz at any rate', () => {
    const { amplitudes, phases } = responseOf('Filter: ON AP Fc 900 Hz Q 0.7', [0, 450, 900]);
    expect([amplitudes[1], phases[2]]).toEqual(near([1, -Math.PI], 6));
    const text = 'Filter: ON PK Fc 3000 Hz Gain 9 dB Q 20';
    expect(db(responseOf(text, [3000], 16000).amplitudes[0])).toBeCloseTo(9, 6);
  });

  test.each([
    [
      'Filter Settings file\n\nRoom EQ V5.31\nDated: 8 Jan 11:32:39\nNotes:Fc 3 dB\n\nEqualiser: Generic\nLeft 2\nPreamp: -1 dB\nFilter  1: ON  PK  Fc   1.000 Hz  Gain  -9,0 dB  Q 4,00\nFilter  2: ON  None\nFilter  3: OFF PK Fc 1000 Hz Gain 9 dB Q 1\n',
    ],
    [
      'Device: Speakers\nChannel: all\n# Filter: ON HP Fc 900 Hz\nPreamp: -3 db\nPreamp: +2dB\nFilter: ON PK Fc 1,000 Hz Gain -9.0 dB Q 4 # boom\n',
    ],
    [
      'Generic\nNumber\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\tBandwidth(Hz)\n1\tTrue\tAuto\tPK\t1000\t-10.0\t4.00\t250\n2\tFalse\tAuto\tPK\t1000\t5\t1\t1000\n3\tTrue\tAuto\tNone\n',
    ],
    ['Preamp: -1 dB\nGraphicEQ: 100 0; 10000 -8\nFilter: ON PK Fc 1000 Hz Gain -5 dB Q 4'],
  ])('honours all of %j', (text) => {
    expect(levelsOf(text, [1000])).toEqual({ levels: near([-10]), warnings: [] });
  });

  test.each([
    ['Channel: L', /line 2: "Channel: L" cannot be honoured/],
    ['Include: more.txt', /line 2: "Include: more.txt" cannot/],
    ['Delay: 5 ms', /line 2: "Delay/],
    ['Device: Microphone', /line 2: "Device/],
    ['Filter 1: ON LT Fc 50 Hz', /line 2: the filter type "LT"/],
    ['Filter 1: ON PK Fc 50 Hz Gain 3 dB', /PK needs Q/],
    ['Filter 1: ON PK Fc 50 Hz Gain 3 dB BW/60 12', /"BW\/60 12" is not a setting/],
    ['Filter 1: ON BP Fc 50 Hz Gain 3 dB Q 1', /BP has no Gain/],
    ['Filter 1: ON PK Fc 30000 Hz Gain 3 dB Q 1', /half the sample rate, 24000/],
    ['Filter 1: ON PK Fc 1.250 Hz Gain 3.0 dB Q 1', /may mean 1.25 or 1250/],
    ['Filter 1: ON PK Fc 50 Hz Gain 3 dB Q 0', /above 0/],
    ['Filter: ON IIR Order 1 Coefficients 1 0 1 -2', /line 2: .*stable/],
    ['Filtre 1: ON PK Fc 50 Hz Gain 3 dB Q 1', /line 2: .* is not a Filter/],
    ['100, -3', /line 2: .* is not a Filter/],
    ['GraphicEQ: 20 1; 40', /"40" is not a frequency and a gain/],
  ])('refuses %j', (line, message) => {
    expect(() => levelsOf(`Preamp: -1 dB\n${line}`, [0])).toThrow(message);
  });

  test('says what it assumes', () => {
    const text = 'Equaliser: DCX2496\nFilter: ON LS Fc 105 Hz Gain 4 dB Q 0.7\nTilt: up';
    expect(levelsOf(text, [0], { trackRate: undefined }).warnings.join()).toMatch(
      /DCX2496.*left out line 3.*48000 Hz is assumed.*centre/,
    );
  });
});

describe('a curve', () => {
  const PRESET = 'f0="20" f1="20000" FilterLength="8191" v0="12" v1="-12,0"';

  test.each([
    ['GraphicEQ: 20 12; 20000 -12.0;', {}],
    [`FilterCurve:${PRESET} InterpolateLin="0"`, {}],
    [
      '<equalizationeffect><curve name="a">\n<point f="20" d="12"/>\n<point f="20000" d="-12"/></curve>',
      {},
    ],
    ['Hz,dB\n20,12\n20000,-12', { curveAxis: 'log' }],
    ['frequency,raw,equalization\nHz,-,dB\n20.00,0,12\n20000.00,0,-12', { curveColumn: 'eq' }],
    ['frequency,equalization\n20.00,12\n20000.00,-12', {}],
  ])('%j is straight on a log axis, and held beyond its ends', (text, options) => {
    expect(levelsOf(text, [5, 200, 2000, 23000], options)).toEqual({
      levels: near([12, 4, -4, -12]),
      warnings: [],
    });
  });

  test('stays on a linear axis where it says so, or is typed, and then a wide gap is told', () => {
    const flat = { levels: near([0]), warnings: [] };
    expect(levelsOf(`FilterCurve:${PRESET} InterpolateLin="1"`, [10010])).toEqual(flat);
    expect(levelsOf('20 12\n20000 -12', [10010], { curveAxis: 'linear' })).toEqual(flat);
    const { levels, warnings } = levelsOf('20 12\n20000 -12', [10010]);
    expect(levels).toEqual(near([0]));
    expect(warnings).toEqual([expect.stringMatching(/at 2892 Hz is 13.8 dB .* `curveAxis`/)]);
    expect(levelsOf('20 2.5\n20000 -2.5', [0]).warnings).toEqual([]);
    expect(levelsOf('20 2.7\n20000 -2.7', [0]).warnings).toHaveLength(1);
  });

  test("Room EQ Wizard's commas are no decimal marks", () => {
    const text =
      '* Freq(Hz), SPL(dB), Phase(degrees)\n20.000, -3.000, 12.500\n40.000, -1.000, 2.500\n';
    expect(levelsOf(text, [20, 40])).toEqual({ levels: near([-3, -1]), warnings: [] });
    expect(levelsOf(text.replace(', SPL', ',SPL'), [20]).levels).toEqual(near([-3]));
    expect(() => levelsOf('Hz;dB\n20,5;-3.000\n', [20])).toThrow(/another decimal mark/);
    expect(levelsOf('20,5, -3,5\n40,0, -1,0', [20.5]).levels).toEqual(near([-3.5]));
  });

  test('of several columns, one is named, and another can be picked', () => {
    const text = 'frequency,raw,error,equalization,target\n100.00,1,2,3,4\n200.00,1,2,3,4\n';
    expect(levelsOf(text, [100])).toEqual({
      levels: near([3]),
      warnings: [expect.stringMatching(/"equalization" is taken .* of 4 .* `curveColumn`/)],
    });
    expect(levelsOf(text, [100], { curveColumn: 'Target' })).toEqual({
      levels: near([4]),
      warnings: [],
    });
    expect(levelsOf(text, [100], { curveColumn: 3 }).levels).toEqual(near([2]));
    expect(() => levelsOf(text, [100], { curveColumn: 1 })).toThrow(/one of "raw", "error"/);
    expect(levelsOf('100 -1 -2\n200 -1 -2', [100]).warnings[0]).toMatch(/column 2 is taken/);
  });

  test("Praat's Ltas is on our level scale", () => {
    // Noise of power 1 has 1/8000 in each Hz.
    const level = 10 * Math.log10(1 / 8000 / 4e-10);
    const text = `"ooTextFile"\n"Ltas 2"\n0 8000 2 4000 2000 1 1 1 1 1\n${level}\n${level - 10}`;
    expect(levelsOf(text, [2000, 6000]).levels).toEqual(near([0, -10], 6));
    expect(parseTrack(text).sampleRate).toBe(16000);
  });
});

test.each([
  ['time,frequencyHz,periodicity\n0,110,0.9\n0.01,111,0.9\n', /over time.*`melody`/],
  ['time,f1Hz,bandwidth1Hz,level1Db\n0,500,60,-3\n', /formants over time/],
  ['[{"time":0,"frequencyHz":110}]', /it is a melody/],
  [
    'File type = "ooTextFile"\nObject class = "PitchTier"\n\nxmin = 0\n',
    /Praat PitchTier, which is a melody/,
  ],
  ['File type = "ooTextFile"\nObject class = "Formant 2"\n\n0\n1\n', /Praat Formant/],
  [Buffer.from('ooBinaryFile\x09PitchTier\0\0'), /Praat PitchTier/],
  [Buffer.from('\x93NUMPY\x01\0v\0', 'latin1'), /one NumPy array/],
  [Buffer.from('MThd\0\0\0\x06\0\0'), /MIDI/],
  ['Freq,Gain,Q\n100,-3.0,1.4\n', /parametric bands/],
  ['Band 1 at 100 Hz by -3 dB\n', /line 1, .* numbers among words/],
  ['Hz,Phase\n100,-30\n', /none of its columns/],
  ['0,-2\n4,5\n', /reaches only 4/],
  ['FilterCurve:f0="20" f1="40" v0="1"', /no v1/],
])('%j is named for what it is', (data, message) => {
  expect(() => levelsOf(data, [0])).toThrow(message);
});

test('a rumble filter with no header is read, with a warning', () => {
  const { levels, warnings } = levelsOf('5,-40\n20,0\n', [5, 1000], { curveAxis: 'linear' });
  expect([levels, warnings]).toEqual([near([-40, 0]), [expect.stringMatching(/read in Hz/)]]);
});

test.each([20, -20])('an attenuation of %i dB is a cut', (level) => {
  const text = `Frequency (Hz),Attenuation (dB)\n100,0\n1000,${level}\n`;
  expect(levelsOf(text, [1000]).levels).toEqual(near([-20]));
});

test('an exported GraphicEQ has the usual 127 points, and more where a resonance needs them', () => {
  const frequencies = Array.from({ length: 600 }, (_, i) => 20 * 1.0115 ** i);
  function exported(radius) {
    const coefficients = [2 * radius * Math.cos(0.3), -radius * radius];
    const frames = [0, 1].map((time) => ({ time, gain: 0.1 + time, coefficients }));
    const track = { kind: 'lpc', sampleRate: RATE, frames };
    const text = formatGraphicEq(track, { at: 0.5 });
    const wanted = evaluate(track, frequencies, { at: 0.5 });
    const errors = levelsOf(text, frequencies).levels.map((level, i) =>
      Math.abs(level - wanted[i]),
    );
    return { text, count: text.split(';').length, worstDb: Math.max(...errors) };
  }
  const [smooth, sharp] = [exported(0.9), exported(0.998)];
  expect(smooth.text).toMatch(/^GraphicEQ: 20 [\d.]+; 21 .*; 19871 -[\d.]+\n$/);
  expect(smooth.count).toBe(127);
  expect(smooth.worstDb).toBeLessThan(0.1);
  expect(sharp.count).toBeGreaterThan(127);
  expect(sharp.worstDb).toBeLessThan(0.55);
});
