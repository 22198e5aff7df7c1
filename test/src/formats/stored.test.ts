import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromJSONSchema } from 'zod';
import * as z from 'zod/mini';
import { parseFilter } from '../../../src/formats/filters/wavewarp.js';
import { parseTrack } from '../../../src/formats/tracks/parse-track.js';
import { trackJsonSchema } from '../../../src/formats/tracks/track-schema.js';
import { STORED_CURVE, STORED_FILTERS, STORED_TRACKS } from '../../support/stored-values.js';

const stored = (name) => readFileSync(new URL(`../../stored/${name}`, import.meta.url));
const published = JSON.parse(
  readFileSync(new URL('../../../schema/track.schema.json', import.meta.url), 'utf8'),
);

test.each(Object.keys(STORED_TRACKS))('the stored %s tracks still open', (kind) => {
  for (const format of ['json', 'csv', 'sdif'])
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
