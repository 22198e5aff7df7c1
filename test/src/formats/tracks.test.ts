import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../src/envelope/evaluate.js';
import { inMemory } from '../../../src/formats/file-bytes.js';
import { formatTrack } from '../../../src/formats/tracks/format-track.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { parseSdifPartials } from '../../../src/formats/tracks/sdif/partials.js';

const TRACK = {
  kind: 'lpc',
  sampleRate: 16000,
  lambda: 0,
  frames: [
    { time: 0, gain: 0.5, coefficients: [1.25, -0.5] },
    { time: 0.005, gain: 0.25, coefficients: [0.75, -0.125] },
  ],
};
const onWarning = () => {};

describe('JSON', () => {
  const file = (changes) => JSON.stringify({ format: 'specenv', version: 1, ...TRACK, ...changes });

  test('lambda may be left out, and further fields are allowed', () => {
    expect(parseTrack(file({ lambda: undefined, title: 'mine' }))).toEqual(TRACK);
    expect(parseTrack(Buffer.from(`\ufeff${file({})}`, 'utf16le'))).toEqual(TRACK);
  });

  test.each([
    [file({ version: 99 }), /"version" must be 1, not 99; a newer specenv/],
    [file({ format: 'other' }), /not an envelope file/],
    [file({ kind: 'mfcc' }), /kind must be one of/],
    [file({ sampleRate: '16000' }), /sample rate .* not "16000"/],
    [file({}).replace('1.25', '\nNaN'), /line 2: NaN is not a finite number/],
    [file({ analysis: 3 }), /"analysis" must be/],
    [file({ frames: TRACK.frames.toReversed() }), /frame 1: times must rise/],
    [file({ frames: [{ time: 0, gain: 1, coefficients: [null] }] }), /frame 0: .* not null/],
    ['{\n"format": "specenv",\n"version": 1,,\n}', /line 3: not valid JSON/],
  ])('a fault is named (%#)', (text, message) => {
    expect(() => parseTrack(text)).toThrow(message);
  });
});

describe('CSV', () => {
  const TEXT =
    'kind,sampleRate,lambda,time,gain,a1,a2\n' +
    'lpc,16000,0,0,0.5,1.25,-0.5\n' +
    'lpc,16000,0,0.005,0.25,0.75,-0.125\n';

  test('is one plain table', () => {
    expect(formatTrack(TRACK, { trackFormat: 'csv' })).toBe(TEXT);
  });

  test.each([
    ['semicolons and decimal commas', TEXT.replaceAll(',', ';').replaceAll('.', ',')],
    ['a title, tabs and capitals', `Take 2\n\n${TEXT.replaceAll(',', '\t').toUpperCase()}`],
    ['every cell quoted', TEXT.replace(/[^,\n]+/g, '"$&"')],
    ['its columns reversed', TEXT.replace(/.+/g, (row) => row.split(',').reverse().join())],
  ])('reads with %s', (_name, text) => {
    expect(parseTrack(text)).toEqual(TRACK);
  });

  test.each([
    [TEXT.replace('0.75', 'x'), /line 3: "x" is not a finite number/],
    [TEXT.replace('0.75', ''), /line 3: "a1" has no value/],
    [TEXT.replace('0.75', '0,75'), /line 3: it has 8 cells under 7 headings/],
    [TEXT.replace(',-0.125\n', ''), /line 3: it has 6 cells under 7 headings/],
    [TEXT.replace('lpc', '#REF!'), /line 2: .*kind must be one of/],
    [TEXT.replace('lpc', '**lpc**'), /line 2: .*kind must be one of/],
    [TEXT.replace('a2', 'a1'), /line 1: two columns are headed "a1"/],
    [TEXT.replace('16000', '8000'), /line 3: "sampleRate" must be the same/],
    [TEXT.replace('gain', 'level'), /line 1: .* column headed "gain"/],
    [TEXT.replace('0.005', '0'), /line 3: .*times must rise/],
  ])('a fault is named with its line (%#)', (text, message) => {
    expect(() => parseTrack(text)).toThrow(message);
  });
});

describe('SPTK frames', () => {
  const FRAMES = Buffer.from(Float32Array.of(0.5, -1.25, 0.5, 0.25, -0.75, 0.125).buffer);
  const FACTS = { sptkKind: 'lpc', sptkOrder: 2, sptkHop: 80, trackRate: 16000 };

  test('have the gain first and the other sign', () => {
    const warnings = [];
    const bytes = formatTrack(TRACK, { trackFormat: 'sptk', onWarning: (w) => warnings.push(w) });
    expect(Buffer.from(bytes)).toEqual(FRAMES);
    expect(warnings[0].message).toMatch(/`sptkKind` lpc `sptkOrder` 2 .* 16000 `sptkHop` 80$/);
    expect(parseTrack(FRAMES, FACTS)).toEqual(TRACK);
  });

  test.each([-1, -0.5, 0.25])(
    'of a generalised cepstrum with γ = %d are (1 + γ·Σ c·z⁻ⁱ)^(1/γ)',
    (sptkGamma) => {
      const bytes = Buffer.from(Float32Array.of(0.25, 0.5).buffer);
      const facts = { sptkOrder: 1, trackRate: 16000, sptkGamma };
      const wanted = [0.75, -0.25].map((sum) => (20 / sptkGamma) * Math.log10(1 + sptkGamma * sum));
      const levels = Array.from(evaluate(parseTrack(bytes, facts), [0, 8000]));
      expect(levels).toEqual(wanted.map((level) => expect.closeTo(level, 2)));
      expect(() => parseTrack(bytes, { ...facts, sptkKind: 'lsf' })).toThrow(
        /is for `sptkKind` cepstrum/,
      );
    },
  );

  test('need their facts', () => {
    expect(() => parseTrack(FRAMES)).toThrow(/give `sptkKind`/);
    expect(() => parseTrack(FRAMES, { ...FACTS, sptkHop: undefined })).toThrow(/`sptkHop` must/);
    expect(() => parseTrack(FRAMES, { ...FACTS, sptkOrder: 3 })).toThrow(/not whole frames/);
  });
});

describe('SDIF', () => {
  // The layout again, byte by byte, as another program would write it.
  const number = (write, width) => (value) => {
    const bytes = Buffer.alloc(width);
    bytes[write](value);
    return bytes;
  };
  const [u32, f32, f64] = [
    number('writeUInt32BE', 4),
    number('writeFloatBE', 4),
    number('writeDoubleBE', 8),
  ];
  const join = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
  const matrix = (type, rows, width = 4) => {
    const data = join(rows.flat().map(width === 4 ? f32 : f64));
    const sizes = [width, rows.length, rows[0].length].map(u32);
    return join(type, sizes, data, Buffer.alloc(data.length % 8));
  };
  const frame = (type, time, matrices, size = 0xffff_ffff) =>
    join(type, u32(size), f64(time), u32(0), u32(matrices.length), matrices);
  const file = (...frames) => join('SDIF', [8, 3, 1].map(u32), frames);
  const column = (...values) => values.map((value) => [value]);

  test('1ARA is written as the polynomial, with true sizes', () => {
    const matrices = [matrix('1GAI', [[0.25]], 8), matrix('1ARA', column(1, -0.75, 0.125), 8)];
    const last = frame('1ARA', 0.005, matrices, 16 + 24 + 40);
    const bytes = Buffer.from(formatTrack(TRACK, { trackFormat: 'sdif' }));
    expect(bytes.subarray(0, 16)).toEqual(file());
    expect(bytes.subarray(-last.length)).toEqual(last);
  });

  test("another program's 1ENV is read past wrong sizes and unknown types", () => {
    const bytes = file(
      frame('XABC', 0, [matrix('XABC', [[1, 2, 3]])]),
      frame('1ENV', 0.5, [
        matrix('IENV', [[8000, 0, 0]]),
        matrix('XTRA', [[7]]),
        matrix('1ENV', column(1, 0.5, 0.25)),
        matrix('1GAI', [[2]]),
      ]),
    );
    expect(parseTrack(bytes)).toEqual({
      kind: 'curve',
      sampleRate: 16000,
      lambda: 0,
      frequencies: [0, 4000, 8000],
      frames: [{ time: 0.5, amplitudes: [2, 1, 0.5] }],
    });
  });

  test("another program's 1ENV is silent above its highest bin, and ours holds its end", () => {
    const bytes = file(
      frame('1ENV', 0, [matrix('IENV', [[4000, 0, 0]]), matrix('1ENV', column(1, 0.1))]),
    );
    const levelsOf = (data) =>
      Array.from(evaluate(parseTrack(data, { trackRate: 16000 }), [4000, 4001]), Math.round);
    expect(levelsOf(bytes)).toEqual([-20, -200]);
    const ours = {
      kind: 'curve',
      sampleRate: 16000,
      frequencies: [0, 4000],
      frames: [{ time: 0, amplitudes: [1, 0.1] }],
    };
    expect(levelsOf(formatTrack(ours, { trackFormat: 'sdif' }))).toEqual([-20, -20]);
  });

  test('a track that other programs would misread is written with a warning', () => {
    const curve = (frequencies) => ({
      kind: 'curve',
      frequencies,
      frames: [{ time: 0, amplitudes: [1, 1, 1] }],
    });
    const warningOf = (change) => {
      const heard = [];
      formatTrack(
        { ...TRACK, ...change },
        { trackFormat: 'sdif', onWarning: (w) => heard.push(w.message) },
      );
      return heard.join();
    };
    expect([{}, curve([0, 100, 200])].map(warningOf)).toEqual(['', '']);
    expect(warningOf({ lambda: 0.4 })).toMatch(/misread .* warped/);
    expect(warningOf(curve([0, 100, 300]))).toMatch(/misread .* uneven/);
  });

  test("another program's 1ARA needs a rate, and a0 is divided out", () => {
    const bytes = file(
      frame('1ARA', 0, [matrix('1GAI', [[1]]), matrix('1ARA', column(2, -2.5, 1))]),
    );
    expect(() => parseTrack(bytes)).toThrow(/give it with `trackRate`/);
    expect(parseTrack(bytes, { trackRate: 16000, onWarning }).frames).toEqual([TRACK.frames[0]]);
  });

  test('1TRC frames are partials, not a track', () => {
    const bytes = file(frame('1TRC', 0.25, [matrix('1TRC', [[7, 440, 0.5, 1.5]])]));
    expect(parseSdifPartials(inMemory(bytes)).frames).toEqual([
      { time: 0.25, partials: [{ index: 7, frequencyHz: 440, amplitude: 0.5, phase: 1.5 }] },
    ]);
    expect(() => parseTrack(bytes)).toThrow(/no envelope frames, only 1TRC; analyze/);
  });

  test('a matrix that claims more than the file holds is refused', () => {
    const huge = join('1ENV', [8, 0xffff_ffff, 0xffff_ffff].map(u32));
    expect(() => parseTrack(file(frame('1ENV', 0, [huge])))).toThrow(/cut short or damaged/);
  });
});
