import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate } from '../../../src/envelope/evaluate.js';
import { collectTrack } from '../../../src/envelope/track.js';
import { inMemory } from '../../../src/formats/file-bytes.js';
import { parseMelody } from '../../../src/formats/melodies/parse-melody.js';
import { crc32 } from '../../../src/formats/numpy/crc.js';
import { openLongJson } from '../../../src/formats/text/long-json.js';
import { longLinesOf } from '../../../src/formats/text/long-lines.js';
import { linesOf } from '../../../src/formats/text/text.js';
import { formatTrack } from '../../../src/formats/tracks/format-track.js';
import { openJsonTrack } from '../../../src/formats/tracks/json.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { framesIn } from '../../../src/formats/tracks/sdif/container.js';
import { formatVoice } from '../../../src/formats/voices/format-voice.js';
import { openJsonVoice } from '../../../src/formats/voices/json.js';
import { parseVoice } from '../../../src/formats/voices/parse-voice.js';
import { collectVoice } from '../../../src/voice.js';
import { STORED_TRACKS, STORED_VOICE } from '../../support/stored-values.js';

const saved = (name) => readFileSync(new URL(`numpy/${name}.npz`, import.meta.url));
const long = (text) => openLongJson(inMemory(Buffer.from(text)));

test.each(['stored-float64', 'deflated-float32', 'fortran-big-endian'])(
  "NumPy's %s arrays are a voice",
  (name) => {
    const bins = Array.from({ length: 33 }, (_, k) => k);
    const curve = (amplitude) => ({
      kind: 'curve',
      sampleRate: 16000,
      lambda: 0,
      frequencies: bins.map((k) => 250 * k),
      frames: [0, 1, 2].map((m) => ({
        time: m / 100,
        amplitudes: bins.map((k) => amplitude(m + k)),
      })),
    });
    expect(parseVoice(saved(name))).toEqual({
      sampleRate: 16000,
      length: 320,
      pitch: [0, 110, 220.5].map((frequencyHz, m) => ({ time: m / 100, frequencyHz })),
      envelope: curve((n) => 1 + n),
      aperiodicity: curve((n) => n / 64),
    });
  },
);

test('a stored length that no longer fits the frames is ignored', () => {
  expect(parseVoice(saved('stale-length')).length).toBe(320);
});

test("a voice's file is also a melody", () => {
  for (const trackFormat of ['json', 'sdif'])
    expect(parseMelody(formatVoice(STORED_VOICE, { trackFormat }))).toEqual(STORED_VOICE.pitch);
  expect(parseMelody(saved('stale-length'))[2]).toEqual({ time: 0.02, frequencyHz: 220.5 });
});

test('other archives are a track, or are refused with the cause', () => {
  expect(parseTrack(saved('track')).frames[1]).toEqual({
    time: 0.5,
    gain: 2,
    coefficients: [0.25, 0],
  });
  expect(() => parseVoice(saved('track'))).toThrow(/not a voice: it is a track/);
  expect(() => parseVoice(saved('transposed'))).toThrow(/"sp" must be 3 rows.*\(33, 3\)/);
  expect(() => parseVoice(saved('decibels'))).toThrow(/"sp" must be linear/);
  expect(() => parseVoice(saved('unnamed'))).toThrow(/\["arr_0", "arr_1"\]; a voice has f0/);
  const damaged = saved('stored-float64');
  damaged[700] ^= 1;
  expect(() => parseVoice(damaged)).toThrow(/damaged/);
  expect(crc32(Buffer.from('6789'), crc32(Buffer.from('12345')))).toBe(0xcbf43926);
});

test.each(Object.keys(STORED_TRACKS))(
  'a voice with an envelope of %s is exact in SDIF, in order of time',
  (kind) => {
    const voice = { ...STORED_VOICE, envelope: STORED_TRACKS[kind] };
    const bytes = formatVoice(voice, { trackFormat: 'sdif' });
    expect(parseVoice(bytes)).toEqual(voice);
    expect(parseTrack(bytes)).toEqual(voice.envelope);
    const times = Array.from(framesIn(inMemory(bytes)), (frame) => frame.time);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  },
);

test('JSON keeps five digits of a curve, and all of every other number', () => {
  const { aperiodicity: _, ...bare } = { ...STORED_VOICE, envelope: STORED_TRACKS.lpc };
  expect(parseVoice(formatVoice(bare))).toEqual(bare);
  const amplitudes = [0, 1e-30 / 3, 2e-4 / 3, 1e6 / 3];
  const envelope = { ...STORED_TRACKS.curve, frames: [{ time: 1 / 3, amplitudes }] };
  expect(parseVoice(formatVoice({ ...bare, envelope })).envelope.frames).toEqual([
    { time: 1 / 3, amplitudes: [0, 3.3333e-31, 6.6667e-5, 333330] },
  ]);
});

test("pyworld's arrays are the voice on an even grid", () => {
  const pitch = [
    [0, 0],
    [0.009, 100],
    [0.019, 200],
    [0.03, 0],
  ].map(([time, frequencyHz]) => ({ time, frequencyHz }));
  const voice = { ...STORED_VOICE, length: 450, pitch, envelope: STORED_TRACKS.cepstrum };
  const again = parseVoice(formatVoice(voice, { trackFormat: 'npz' }));
  expect(again.length).toBe(450);
  expect(again.pitch.map(({ frequencyHz }) => Math.round(frequencyHz))).toEqual([
    0, 100, 110, 160, 200, 0,
  ]);
  expect(again.envelope.frequencies).toHaveLength(513);
  for (const part of ['envelope', 'aperiodicity']) {
    const [wanted, found] = [voice, again].map((each) =>
      evaluate(each[part], [1000, 5000], { at: 0.015 }),
    );
    expect(Array.from(found)).toEqual(Array.from(wanted, (level) => expect.closeTo(level, 6)));
  }
  const bare = { ...voice, aperiodicity: undefined };
  const { aperiodicity } = parseVoice(
    formatVoice(bare, { trackFormat: 'npz', framePeriodMs: 12.5 }),
  );
  expect(aperiodicity.frames.map(({ time, amplitudes }) => [time, amplitudes[9]])).toEqual([
    [0, 1],
    [0.0125, 0.001],
    [0.025, 1],
  ]);
});

test.each([
  [{ version: 2 }, /newer specenv/],
  [{ length: 1.5 }, /length must be a whole number/],
  [{ pitch: [{ time: 0, frequencyHz: null }] }, /pitch point 0/],
  [{ envelope: { kind: 'curve' } }, /the voice's envelope: /],
  [{ envelope: { ...STORED_TRACKS.lpc, analysis: 3 } }, /"envelope.analysis"/],
])('a voice file with %j is refused', (fault, message) => {
  const file = JSON.parse(formatVoice(STORED_VOICE));
  expect(() => parseVoice(JSON.stringify({ ...file, ...fault }))).toThrow(message);
});

test('JSON that stays in its file reads as JSON in memory does, in any layout', () => {
  const track = { ...STORED_TRACKS.lpc, analysis: { note: 'é"],\\', frames: [1] } };
  const { frames, ...rest } = JSON.parse(formatTrack(track));
  for (const text of [
    formatTrack(track),
    `\ufeff${JSON.stringify({ frames, ...rest }, null, '\t')}`,
  ])
    expect(collectTrack(openJsonTrack(long(text)))).toEqual(track);
  expect(collectVoice(openJsonVoice(long(formatVoice(STORED_VOICE))))).toEqual(STORED_VOICE);
  const text = formatTrack(track);
  expect(() => long(text.slice(0, -9))).toThrow(/cut short/);
  expect(() => long(`${text}{}`)).toThrow(/more follows/);
  expect(() => collectTrack(openJsonTrack(long(text.replace('0.02', 'NaN'))))).toThrow(
    /byte \d+: not valid JSON/,
  );
});

test('lines that stay in their file are those of the whole text, wherever a window ends', () => {
  const text = `${'x'.repeat(2 ** 18 - 1)}\r\n\n${'é'.repeat(2 ** 17)}\rlast`;
  expect([...longLinesOf(inMemory(Buffer.from(text)))]).toEqual([...linesOf(text)]);
});
