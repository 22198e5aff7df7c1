import { describe, expect, it } from 'vitest';
import { decodeAudio } from '../../../../src/formats/audio/decode.js';
import { encodeWav } from '../../../../src/formats/audio/wav/encode-wav.js';
import { wavHeader } from '../../../../src/formats/audio/wav/wav-header.js';
import { asFile, chunk, fmt, join, little, wav } from '../../../support/audio-files.js';
import { db, mono, peak, rms, sine, snr } from '../../../support/signals.js';

async function roundTrip(samples, options = {}) {
  const warnings = [];
  const bytes = encodeWav(mono(samples), {
    ...options,
    onWarning: (warning) => warnings.push(warning),
  });
  return { found: (await decodeAudio(bytes.buffer)).channels[0], warnings };
}

describe('encodeWav', () => {
  it('writes the plain 44-byte header, and +1 as the highest code', () => {
    const bytes = encodeWav(mono(Float32Array.of(0.5, -1, 1), 8000));
    expect(join(bytes)).toEqual(wav(fmt(), chunk('data', little(2, 16384, -32768, 32767))));
  });

  it('pads an odd number of bytes', () => {
    const bytes = encodeWav(mono(Float32Array.of(0.5), 8000), { format: 'pcm24' });
    expect(join(bytes)).toEqual(wav(fmt({ bits: 24 }), chunk('data', little(3, 2 ** 22))));
  });

  it('turns down all of a sound that would clip, and says by how much', async () => {
    const { found, warnings } = await roundTrip(sine(1000, 441, 44_100, 2));
    expect(snr(sine(1000, 441, 44_100, 32767 / 32768), found)).toBeGreaterThan(96);
    expect(warnings).toEqual([{ code: 'clipping', message: expect.stringContaining('by 6.0 dB') }]);
  });

  it('never scales floats', async () => {
    const loud = Float64Array.of(1e3, -7);
    expect(await roundTrip(loud, { format: 'float32' })).toEqual({ found: loud, warnings: [] });
    await expect(roundTrip(Float64Array.of(1e39), { format: 'float32' })).rejects.toThrow(
      /too large/,
    );
  });

  it.each([
    [{ normalize: true }, -1],
    [{ normalizeDb: -12, format: 'float32' }, -12],
  ])('normalises with %j, and leaves silence alone', async (options, levelDb) => {
    const { found, warnings } = await roundTrip(sine(1000, 441, 44_100, 1e-3), options);
    expect(db(peak(found))).toBeCloseTo(levelDb, 3);
    expect(warnings).toEqual([]);
    expect(peak((await roundTrip(new Float64Array(9), options)).found)).toBe(0);
  });

  it.each([0, 0.25, 0.5])(
    'dithers %f of a code with no bias, and half a code of noise',
    async (part) => {
      const { found } = await roundTrip(new Float64Array(100_000).fill(part / 32768), {
        dither: true,
      });
      const error = found.map((x) => x * 32768 - part);
      expect(error.reduce((sum, x) => sum + x) / error.length).toBeCloseTo(0, 2);
      expect(rms(error)).toBeCloseTo(0.5, 2);
    },
  );

  it('keeps the times of bext and cues at another sample rate', async () => {
    const bext = join(
      'take 1',
      Buffer.alloc(332),
      little(8, 2 ** 33),
      Buffer.alloc(256),
      'history',
    );
    const cue = chunk('cue ', [little(4, 1, 7, 0), 'data', little(4, 0, 0, 4000)]);
    const source = await asFile(wav(fmt(), chunk('bext', bext), chunk('data', 'ab'), cue));
    const bytes = join(encodeWav({ ...source, sampleRate: 16_000 }));
    expect(
      bytes.includes(join(bext.subarray(0, 338), little(8, 2 ** 34), bext.subarray(346))),
    ).toBe(true);
    expect((await asFile(bytes)).metadata).toMatchObject({
      bext: { description: 'take 1' },
      cues: [{ time: 0.5 }],
    });
  });

  it('refuses what a WAV file cannot hold', () => {
    const quiet = new Float64Array(2);
    expect(() => encodeWav(mono(Float64Array.of(0, Number.NaN)))).toThrow(/channel 1 .* NaN/);
    expect(() => encodeWav(mono(quiet, 8000.5))).toThrow(/must be whole/);
    expect(() => encodeWav(mono(quiet), { format: 'mp3' })).toThrow(/`format` must be one of/);
    expect(() => encodeWav(mono(quiet), { metadata: { tags: { title: 'x' } } })).toThrow(
      /four-letter/,
    );
  });
});

it('turns a header into RF64 at 4 GiB without changing its size', () => {
  const layout = {
    sampleRate: 8000,
    channelCount: 1,
    format: 'pcm16',
    metadata: {},
    mayBeHuge: true,
  };
  const [small, huge] = [2 ** 31 - 37, 2 ** 31 - 36].map((length) =>
    join(wavHeader(layout, length)),
  );
  expect(small.subarray(0, 16)).toEqual(join('RIFF', little(4, 2 ** 32 - 2), 'WAVEJUNK'));
  const ds64 = chunk('ds64', [little(8, 2 ** 32, 2 ** 32 - 72, 2 ** 31 - 36), little(4, 0)]);
  expect(huge).toEqual(join('RF64', little(4, -1), 'WAVE', ds64, fmt(), 'data', little(4, -1)));
  expect(huge.length).toBe(small.length);
});

it('refuses to decode what is not bytes', async () => {
  await expect(decodeAudio('voice.wav')).rejects.toThrow(
    /Uint8Array or an ArrayBuffer, not "voice.wav"/,
  );
});
