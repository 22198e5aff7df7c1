import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { SpecenvError } from '../../../../src/errors.js';
import { SAMPLE_FORMATS } from '../../../../src/formats/audio/audio-file.js';
import { encodeWav } from '../../../../src/formats/audio/wav/encode-wav.js';
import {
  aiff,
  asFile,
  asPipe,
  big,
  chunk,
  comm,
  fmt,
  ID3V2,
  join,
  little,
  ssnd,
  wav,
} from '../../../support/audio-files.js';
import { mono, noise, random } from '../../../support/signals.js';

const seed = 20;

describe('a WAV file', () => {
  const codesOf = (bits) =>
    fc
      .integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 })
      .map((code) => code / 2 ** (bits - 1));
  const finite = { noNaN: true, noDefaultInfinity: true };
  const SAMPLES = {
    pcm16: codesOf(16),
    pcm24: codesOf(24),
    pcm32: codesOf(32),
    float32: fc.float(finite),
    float64: fc.double(finite),
  };

  it.each(SAMPLE_FORMATS)('gives back every sample that fits %s', async (format) => {
    const channels = fc.nat(40).chain((length) => {
      const samples = fc.array(SAMPLES[format], { minLength: length, maxLength: length });
      return fc.array(
        samples.map((values) => Float64Array.from(values)),
        { minLength: 1, maxLength: 9 },
      );
    });
    const sound = fc.record({ sampleRate: fc.integer({ min: 1000, max: 768_000 }), channels });
    const comesBack = fc.asyncProperty(sound, async (audio) => {
      expect(await asFile(encodeWav(audio, { format }))).toEqual({
        ...audio,
        format,
        metadata: {},
        warnings: [],
      });
    });
    await fc.assert(comesBack, { seed, numRuns: 40 });
  });

  it('gives back its tags and cues', async () => {
    const text = fc.string({ unit: 'grapheme', minLength: 1 });
    const time = fc.integer({ min: 1, max: 2 ** 31 }).map((at) => at / 44_100);
    const cue = fc.record(
      { time, duration: time, label: text, note: text },
      { requiredKeys: ['time'] },
    );
    const metadata = fc.record({
      tags: fc.dictionary(fc.stringMatching(/^I[A-Z]{3}$/), text, { minKeys: 1 }),
      cues: fc.array(cue, { minLength: 1 }),
    });
    const comesBack = fc.asyncProperty(metadata, async (metadata) => {
      expect((await asPipe(encodeWav(mono(new Float64Array(3)), { metadata }))).metadata).toEqual(
        metadata,
      );
    });
    await fc.assert(comesBack, { seed, numRuns: 40 });
  });
});

describe('a mutated or cut file gives a typed error or finite samples', () => {
  const next = random(seed);
  const body = Buffer.from(Array.from({ length: 272 }, () => 256 * next()));
  const data = chunk('data', body);
  const fixture = (kind) => readFileSync(new URL(`fixtures/tones.${kind}`, import.meta.url));
  const metadata = {
    tags: { INAM: 'title' },
    cues: [{ time: 0, duration: 1, label: 'a' }],
    bext: { startTime: 1, bytes: new Uint8Array(602) },
    sampler: { note: 60, loops: [{ time: 0, duration: 1 }] },
  };
  const ds64 = chunk('ds64', [little(8, 0, body.length, 0), little(4, 0)]);
  const marks = chunk('MARK', [big(2, 1, 1), big(4, 9), '\x01a'], { order: big });
  const FILES = {
    PCM: join(ID3V2, wav(fmt({ channels: 2, bits: 24, mask: 3 }), data)),
    float: encodeWav(mono(noise(40)), { format: 'float32', metadata }),
    RIFX: chunk('RIFX', ['WAVE', fmt({ order: big }), chunk('data', body, { order: big })], {
      order: big,
    }),
    RF64: chunk('RF64', ['WAVE', ds64, fmt(), data]),
    'A-law': wav(fmt({ coding: 6, bits: 8 }), data),
    'IMA ADPCM': wav(
      fmt({ coding: 0x11, channels: 2, bits: 4, packet: 64 }),
      chunk('fact', little(4, 230)),
      data,
    ),
    'MS ADPCM': wav(
      fmt({ coding: 2, channels: 2, bits: 4, packet: 300 }),
      chunk('data', ['\x01\x05', body]),
    ),
    AIFF: aiff('AIFF', comm(2, 68, 16), marks, ssnd(body)),
    AIFC: aiff('AIFC', comm(2, 4, 16, 'ima4'), ssnd(body)),
    FLAC: fixture('flac'),
    MP3: fixture('mp3'),
    Vorbis: fixture('ogg'),
    Opus: fixture('opus'),
    WebM: fixture('webm'),
  };

  afterEach(() => vi.restoreAllMocks());

  it.each(Object.keys(FILES))('%s', async (kind) => {
    const original = FILES[kind];
    const printed = [
      vi.spyOn(console, 'error'),
      vi.spyOn(console, 'warn'),
      vi.spyOn(console, 'log'),
    ];
    expect((await asFile(original)).channels[0].length).toBeGreaterThan(0);
    const place = fc.oneof(
      fc.nat(Math.min(original.length, 200) - 1),
      fc.noBias(fc.nat(original.length - 1)),
    );
    const byte = fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.nat(255));
    const changes = fc.array(fc.tuple(place, byte, fc.constantFrom(1, 1, 2, 4)), { maxLength: 4 });
    const survives = fc.asyncProperty(
      changes,
      fc.option(place, { freq: 2 }),
      fc.boolean(),
      async (changes, cut, piped) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value, count] of changes) bytes.fill(value, at, at + count);
        const result = await (piped ? asPipe : asFile)(bytes.subarray(0, cut ?? undefined)).catch(
          (error) => error,
        );
        if (result instanceof SpecenvError)
          return void expect(result.message).toMatch(/^in\.wav.+(\n.+)?$/);
        if (result instanceof Error) throw result;
        expect(result.channels.every((samples) => samples.every(Number.isFinite))).toBe(true);
        expect(() => encodeWav(result, { format: 'float64' })).not.toThrow();
      },
    );
    await fc.assert(survives, { seed, numRuns: original.length > 2000 ? 60 : 300 });
    for (const spy of printed) expect(spy).not.toHaveBeenCalled();
  });
});
