import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromJSONSchema } from 'zod';
import * as z from 'zod/mini';
import { parseFilter } from '../../../src/formats/filters/parse-filter.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { trackJsonSchema } from '../../../src/formats/tracks/track-schema.js';
import { parseVoice } from '../../../src/formats/voices/parse-voice.js';
import { voiceJsonSchema } from '../../../src/formats/voices/voice-schema.js';
import {
  STORED_CURVE,
  STORED_FILTERS,
  STORED_TRACKS,
  STORED_VOICE,
} from '../../support/stored-values.js';

const stored = (name) => readFileSync(new URL(`../../stored/${name}`, import.meta.url));
const [published, publishedVoice] = ['track', 'voice'].map((name) =>
  JSON.parse(readFileSync(new URL(`../../../schema/${name}.schema.json`, import.meta.url), 'utf8')),
);

test.each(Object.keys(STORED_TRACKS))('the stored %s tracks still open', (kind) => {
  for (const format of ['json', 'csv', 'sdif', 'npz'])
    expect(parseTrack(stored(`${kind}.${format}`))).toEqual(STORED_TRACKS[kind]);
});

test('the stored SPTK frames and typed curve still open', () => {
  const facts = { sptkKind: 'lpc', sptkOrder: 3, sptkHop: 441, sptkFormat: 'float64' };
  const { frames } = parseTrack(stored('lpc.sptk'), { ...facts, trackRate: 44100 });
  expect(frames).toEqual(STORED_TRACKS.lpc.frames);
  expect(parseTrack(stored('typed-curve.csv'), { trackRate: 48000 })).toEqual(STORED_CURVE);
});

test.each(Object.keys(STORED_FILTERS))('the stored %s filter still opens', (form) => {
  expect(parseFilter(stored(`wavewarp-${form}.txt`))).toEqual(STORED_FILTERS[form]);
});

test('the published schema is current (node scripts/make-schema.js writes it)', () => {
  expect(published).toEqual(JSON.parse(JSON.stringify(trackJsonSchema())));
  expect(publishedVoice).toEqual(JSON.parse(JSON.stringify(voiceJsonSchema())));
});

test('the published schema accepts each stored file, and refuses a broken one', () => {
  const schema = fromJSONSchema(published);
  const accepts = (file) => z.safeParse(schema, file).success;
  for (const kind of Object.keys(STORED_TRACKS)) {
    const file = JSON.parse(String(stored(`${kind}.json`)));
    expect(accepts({ ...file, title: 'further fields are allowed' })).toBe(true);
    for (const fault of [{ version: 2 }, { lambda: 1 }, { frames: [] }, { frames: [{ time: 0 }] }])
      expect(accepts({ ...file, ...fault })).toBe(false);
  }
});

test('the stored voices still open, and the published schema accepts them', () => {
  for (const format of ['json', 'sdif'])
    expect(parseVoice(stored(`voice.${format}`))).toEqual(STORED_VOICE);
  const { sampleRate, length, pitch, envelope, aperiodicity } = parseVoice(stored('voice.npz'));
  expect([sampleRate, length, pitch.length, pitch[4].frequencyHz]).toEqual([1000, 21, 5, 120]);
  expect(envelope.frames[2].amplitudes[0]).toBeCloseTo(1.2345, 9);
  expect(aperiodicity.frames[3].amplitudes[0]).toBeCloseTo(0.001, 9);
  const file = JSON.parse(String(stored('voice.json')));
  const accepts = (fault) =>
    z.safeParse(fromJSONSchema(publishedVoice), { ...file, ...fault }).success;
  expect([{}, { pitch: [] }, { envelope: {} }].map(accepts)).toEqual([true, false, false]);
});
