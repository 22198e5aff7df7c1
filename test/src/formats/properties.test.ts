import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkTrack } from '../../../src/envelope/check.js';
import { collectTrack, KINDS } from '../../../src/envelope/track.js';
import { SpecenvError } from '../../../src/errors.js';
import { checkFilter } from '../../../src/filter/check.js';
import { ByteWriter } from '../../../src/formats/byte-writer.js';
import { decodeFile } from '../../../src/formats/decode-file.js';
import { inMemory } from '../../../src/formats/file-bytes.js';
import { parseFilter } from '../../../src/formats/filters/parse-filter.js';
import { formatFilter } from '../../../src/formats/filters/wavewarp.js';
import { formatTrack } from '../../../src/formats/tracks/format-track.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { writeFrame, writePreamble } from '../../../src/formats/tracks/sdif/container.js';
import { parseSdifPartials } from '../../../src/formats/tracks/sdif/partials.js';
import { trackInputOptions } from '../../../src/formats/tracks/track-options.js';
import { parseOptions } from '../../../src/options.js';
import { collectVoice } from '../../../src/voice.js';

const RUNS = { seed: 2718, numRuns: 300 };
const onWarning = () => {};

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const nonNegative = finite.map(Math.abs);
const list = (item, minLength = 1, maxLength = 12) => fc.array(item, { minLength, maxLength });
const rising = (item) => list(item).map((all) => [...new Set(all)].sort((a, b) => a - b));

function frameOf(kind, time, count) {
  const at = { time: fc.constant(time) };
  if (kind === 'curve') return { ...at, amplitudes: list(nonNegative, count, count) };
  if (kind === 'cepstrum') return { ...at, coefficients: list(finite) };
  return { ...at, gain: nonNegative, coefficients: list(finite, 0) };
}

const tracks = fc
  .tuple(fc.constantFrom(...KINDS), rising(finite), rising(nonNegative))
  .chain(([kind, times, frequencies]) =>
    fc.record({
      kind: fc.constant(kind),
      sampleRate: fc.double({ min: 1000, max: 768000, noNaN: true }),
      lambda: fc.double({ min: -0.99, max: 0.99, noNaN: true }),
      ...(kind === 'curve' && { frequencies: fc.constant(frequencies) }),
      analysis: fc.option(fc.record({ note: fc.string({ unit: 'binary' }) }), { nil: undefined }),
      frames: fc.tuple(...times.map((time) => fc.record(frameOf(kind, time, frequencies.length)))),
    }),
  );

test.each(['json', 'csv', 'sdif', 'npz'])('any track survives %s exactly', (trackFormat) => {
  fc.assert(
    fc.property(tracks, (track) => {
      expect(parseTrack(formatTrack(track, { trackFormat, onWarning }))).toEqual(track);
    }),
    RUNS,
  );
});

const section = fc.record({ b0: fc.constant(1), b1: finite, b2: finite, a1: finite, a2: finite });
const filters = fc.oneof(
  fc.record({ form: fc.constant('fir'), b: list(finite) }),
  fc.record({
    form: fc.constant('direct'),
    b: list(finite),
    a: list(finite, 0).map((a) => [1, ...a]),
  }),
  fc.record({
    form: fc.constant('sos'),
    gain: finite,
    sections: list(
      section.filter(({ a2 }) => a2 !== 0),
      0,
    ),
  }),
);

test('any filter survives a WaveWarp file exactly', () => {
  fc.assert(
    fc.property(filters, (filter) => {
      expect(parseFilter(formatFilter(filter))).toEqual(filter);
    }),
    RUNS,
  );
});

/** The file with a few bytes changed, put in or taken out, and perhaps cut short. */
function damaged(bytes) {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\0\n\t ,;."-e9[{')));
  const edit = fc.tuple(fc.nat(bytes.length), fc.nat(2), list(byte, 0, 3));
  const end = fc.option(fc.nat(bytes.length), { nil: undefined, freq: 2 });
  return fc.tuple(list(edit, 0, 3), end).map(([edits, length]) => {
    const all = [...bytes];
    for (const [at, mode, put] of edits) all.splice(at, [0, 1, put.length][mode], ...put);
    return Uint8Array.from(all.slice(0, length));
  });
}

/** Whatever `read` returns must pass `check`; whatever it throws must be ours, and short. */
function expectTypedOrSound(file, read, check) {
  let refused = 0;
  fc.assert(
    fc.property(damaged(file), (bytes) => {
      let value;
      try {
        value = read(inMemory(bytes));
      } catch (error) {
        if (!(error instanceof SpecenvError)) throw error;
        expect(error.message).toMatch(/^.{10,300}$/u);
        refused++;
        return;
      }
      check(value);
    }),
    RUNS,
  );
  expect(refused).toBeGreaterThan(0);
}

const STORED = new URL('../../stored/', import.meta.url);
const SPTK = { sptkKind: 'lpc', sptkOrder: 3, sptkHop: 441, sptkFormat: 'float64' };

// The all-pole kinds share their readers, and all archives share theirs.
const SAMPLES = readdirSync(STORED).filter((name) => !/^(?:reflection|lsf|c\w+\.npz)/.test(name));

test.each(SAMPLES)('a damaged %s gives a typed error or finite data', (name) => {
  const given = { ...(name.endsWith('.sptk') && SPTK), trackRate: 44100, onWarning };
  const settings = parseOptions(trackInputOptions, given);
  expectTypedOrSound(
    readFileSync(new URL(name, STORED)),
    (bytes) => {
      const { format, value, voice } = decodeFile(bytes, settings);
      if (voice) collectVoice(voice);
      return format === 'wavewarp' ? value : collectTrack(value);
    },
    (value) => ('form' in value ? checkFilter(value) : checkTrack(value)),
  );
});

test.each([
  'Preamp: -6 dB\nFilter 1: ON LSC 6 dB Fc 105 Hz Gain 5.5 dB\nFilter: ON IIR Order 1 Coefficients 1 1 4 -2\nGraphicEQ: 20 1; 900 -2',
  'FilterCurve:f0="62.5" f1="1500" InterpolateLin="0" v0="9.5" v1="-1"',
  '"ooTextFile"\n"Ltas 2"\n0 8000 2 4000 2000 1 1 1 1 1 50 40',
])('%j, damaged, gives a typed error or finite data', (text) => {
  const settings = parseOptions(trackInputOptions, { trackRate: 8000, onWarning });
  expectTypedOrSound(Buffer.from(text), (bytes) => decodeFile(bytes, settings).value, checkTrack);
});

test('damaged partials give a typed error or finite data', () => {
  const rows = [1, 220, 0.5, 0, 2, 440, 0.25, 1];
  const out = new ByteWriter();
  writePreamble(out, []);
  for (const time of [0, 0.01]) writeFrame(out, '1TRC', time, 0, [['1TRC', rows, 4]]);
  expectTypedOrSound(out.take(), parseSdifPartials, ({ frames }) => {
    const numbers = frames.flatMap(({ time, partials }) => [
      time,
      ...partials.flatMap(Object.values),
    ]);
    expect(numbers.every(Number.isFinite)).toBe(true);
  });
});
