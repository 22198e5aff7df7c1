import { describe, expect, it } from 'vitest';
import {
  asFile,
  asPipe,
  BOTH_WAYS,
  big,
  chunk,
  fmt,
  ID3V1,
  ID3V2,
  join,
  little,
  wav,
} from '../../../support/audio-files.js';

const CODES = [0, 1, -1, 32767, -32768, 12345, -20000, 5, 6, 7];
const VALUES = CODES.map((code) => code / 32768);
const SAMPLES = little(2, ...CODES);
const data = (size = undefined) => chunk('data', SAMPLES, { size });
const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);
const listed = (audio) => audio.channels.map((samples) => [...samples]);
const INFO = chunk('LIST', ['INFO', chunk('INAM', 'Caf\xe9\0'), chunk('IART', 'Zo\xc3\xab\0')]);

describe.each(BOTH_WAYS)('WAV from %s', (_, read) => {
  it.each([2, 3, 4, 5, 6, 8])('reads %i-byte PCM in both byte orders', async (width) => {
    const codes = CODES.map((code) => BigInt(code) << BigInt(8 * width - 16));
    for (const [opening, order] of [
      ['RIFF', little],
      ['RIFX', big],
    ]) {
      const chunks = [
        fmt({ bits: 8 * width, order }),
        chunk('data', order(width, ...codes), { order }),
      ];
      expect(listed(await read(chunk(opening, ['WAVE', chunks], { order })))).toEqual([VALUES]);
    }
  });

  it.each([
    ['unsigned 8-bit PCM', { bits: 8 }, little(1, 0, 128, 192), [-1, 0, 0.5], 'pcm16'],
    ['12-bit PCM', { bits: 12 }, little(2, 0x4010), [0x401 / 0x800], 'pcm16'],
    ['floats past full scale', { coding: 3, bits: 32 }, floats(0.5, -3), [0.5, -3], 'float32'],
    ['extensible floats', { coding: 3, bits: 32, mask: 4 }, floats(0.25), [0.25], 'float32'],
    ['A-law', { coding: 6, bits: 8 }, little(1, 0xd5, 0x2a), [8 / 32768, -32256 / 32768], 'pcm16'],
    ['µ-law', { coding: 7, bits: 8 }, little(1, 0xfe, 0x80), [8 / 32768, 32124 / 32768], 'pcm16'],
  ])('reads %s', async (_, layout, bytes, values, format) => {
    const audio = await read(wav(fmt(layout), chunk('data', bytes)));
    expect([listed(audio), audio.format]).toEqual([[values], format]);
  });

  it('reads IMA ADPCM, and drops the padding that the fact chunk marks', async () => {
    // From 100 with a step of 7, nibble 4 adds 7, nibble 7 adds 1 + 9 + 4 + 2, and 8 takes off 19 >> 3.
    const packet = chunk('data', [little(2, 100, 0), little(1, 0x74, 0x08, 0, 0)]);
    const audio = await read(
      wav(fmt({ coding: 0x11, bits: 4, packet: 8 }), chunk('fact', little(4, 4)), packet),
    );
    expect(listed(audio)[0].map((x) => x * 32768)).toEqual([100, 107, 123, 121]);
  });

  it('reads MS ADPCM', async () => {
    // Predictor 1 continues the line through 10 and 20, and the nibbles add 1 and −1 steps of 16.
    const packet = chunk('data', [little(1, 1), little(2, 16, 20, 10), little(1, 0x1f)]);
    const audio = await read(wav(fmt({ coding: 2, bits: 4, packet: 8 }), packet));
    expect(listed(audio)[0].map((x) => x * 32768)).toEqual([10, 20, 46, 56]);
  });

  it('separates channels, and keeps their mask', async () => {
    const audio = await read(wav(fmt({ channels: 5, mask: 0x37 }), data()));
    expect(listed(audio)).toEqual([0, 1, 2, 3, 4].map((c) => [VALUES[c], VALUES[c + 5]]));
    expect(audio.metadata).toEqual({ channelMask: 0x37 });
  });

  const ds64 = chunk('ds64', [little(8, 0, SAMPLES.length, CODES.length), little(4, 0)]);
  it.each([
    ['an odd unknown chunk', wav(chunk('odd!', 'abc'), fmt(), data(), chunk('more', 'abcde'))],
    ['an odd chunk with no padding', wav(fmt(), chunk('odd!', 'abc', { padded: false }), data())],
    ['an ID3 tag before', join(ID3V2, wav(fmt(), data()))],
    ['ID3 tags after', join(wav(fmt(), data()), ID3V2, ID3V1)],
    ['an ID3 chunk', wav(fmt(), data(), chunk('id3 ', ID3V2))],
    ['a wrong size for the whole', chunk('RIFF', ['WAVE', fmt(), data()], { size: 0 })],
    ["ffmpeg's unknown size", wav(fmt(), data(0xffffffff))],
    ["sox's unknown size", wav(fmt(), data(0x7ffff000))],
    ["arecord's unknown size", wav(fmt(), data(0x80000000))],
    ['RF64 sizes', chunk('RF64', ['WAVE', ds64, fmt(), data(0xffffffff), chunk('more', 'ab')])],
  ])('is not put off by %s', async (_, bytes) => {
    const audio = await read(bytes);
    expect([listed(audio), audio.warnings]).toEqual([[VALUES], []]);
  });

  it('reads all that a crashed recorder left under a size of zero', async () => {
    expect(listed(await read(wav(fmt(), data(0))))).toEqual([VALUES]);
  });

  it('does not take the tags of an empty file for samples', async () => {
    expect(listed(await read(wav(fmt(), chunk('data', ''), INFO)))).toEqual([[]]);
  });

  it('gives what is there of a cut file, with a warning', async () => {
    const audio = await read(wav(fmt(), data(16_000)).subarray(0, -1));
    expect(listed(audio)).toEqual([VALUES.slice(0, -1)]);
    expect(audio.warnings).toEqual([
      'in.wav is cut short: it holds 0.001 s of the 1.000 s that its header gives',
    ]);
  });

  it('warns of samples past the length in the header', async () => {
    expect((await read(wav(fmt(), data(4)))).warnings).toEqual([
      expect.stringMatching(/goes on past/),
    ]);
  });

  it('allocates nothing on the word of a header', async () => {
    const huge = chunk('ds64', [little(8, 2 ** 50, 2 ** 50, 2 ** 49), little(4, 0)]);
    const audio = await read(chunk('RF64', ['WAVE', huge, fmt(), data(0xffffffff)]));
    expect([listed(audio), audio.warnings.length]).toEqual([[VALUES], 1]);
    const endless = wav(fmt(), chunk('LIST', 'INFO', { size: 2 ** 32 - 2 }), data());
    await expect(read(endless)).rejects.toMatchObject({ code: 'bad-file' });
  });

  it.each([Number.NaN, -Infinity])('refuses %s by file, channel and time', async (flaw) => {
    const samples = new Float32Array(100_000).fill(flaw, 80_001, 80_002);
    const bytes = wav(
      fmt({ coding: 3, bits: 32, channels: 2 }),
      chunk('data', Buffer.from(samples.buffer)),
    );
    await expect(read(bytes)).rejects.toMatchObject({
      code: 'bad-audio',
      message: `in.wav: channel 2 has a sample that is ${flaw} at 5.0000 s`,
    });
  });

  it.each([
    ['nothing', join(''), 'bad-file', /is empty/],
    ['text', join('time,level\n0,1\n'), 'unsupported-format', /is text/],
    ['a cut header', wav(fmt(), data()).subarray(0, 30), 'bad-file', /header ends/],
    ['no format', wav(data()), 'bad-file', /no fmt chunk/],
    ['65 channels', wav(fmt({ channels: 65 }), data()), 'limit', /64 channels, not 65/],
    ['a low rate', wav(fmt({ rate: 999 }), data()), 'limit', /768000 Hz, not 999/],
    ['16-bit floats', wav(fmt({ coding: 3 }), data()), 'bad-file', /32 or 64 bits/],
    ['GSM', wav(fmt({ coding: 49 }), data()), 'unsupported-format', /GSM.*\n.*ffmpeg -i in.wav /],
    ['M4A', join('\0\0\0\x20ftypM4A ', SAMPLES), 'unsupported-format', /M4A.*\n.*ffmpeg -i/],
  ])('refuses %s, naming the file and the cause', async (_, bytes, code, cause) => {
    const error = await read(bytes).catch((thrown) => thrown);
    expect(error).toMatchObject({
      name: 'SpecenvError',
      code,
      message: expect.stringMatching(cause),
    });
    expect(error.message).toMatch(/^in\.wav/);
  });
});

describe('what follows the samples', () => {
  it('is used on a file, in either text encoding', async () => {
    const audio = await asFile(wav(data(), INFO, fmt()));
    expect(listed(audio)).toEqual([VALUES]);
    expect(audio.metadata.tags).toEqual({ INAM: 'Café', IART: 'Zoë' });
  });

  it('is owned up to on a pipe', async () => {
    expect((await asPipe(wav(fmt(), data(), INFO))).warnings).toEqual([
      expect.stringMatching(/left out/),
    ]);
  });

  it('is not taken for the samples of an unfinished file', async () => {
    const audio = await asFile(join(wav(fmt(), data(0)), ID3V1));
    expect([listed(audio), audio.warnings]).toEqual([
      [VALUES],
      [expect.stringMatching(/never finished/)],
    ]);
  });
});
