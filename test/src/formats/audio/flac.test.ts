// FLAC files are built here bit by bit from RFC 9639, apart from the product's encoder.
import { readFileSync } from 'node:fs';
import { readAudio, writeAudio } from 'specenv/node';
import { describe, expect, it } from 'vitest';
import { asFile, big, join } from '../../../support/audio-files.js';
import { scratch } from '../../../support/command.js';
import { noise, sine } from '../../../support/signals.js';

const { path } = scratch();
const bits = (count, value) =>
  BigInt.asUintN(count, BigInt(value)).toString(2).padStart(count, '0');
const bytesOf = (text) =>
  Buffer.from(text.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));

function withCrc(bytes, width, polynomial) {
  let crc = 0;
  for (const bit of [...bytes].map((byte) => bits(8, byte)).join(''))
    crc = ((crc << 1) ^ ((crc >> (width - 1)) ^ Number(bit) ? polynomial : 0)) & (2 ** width - 1);
  return join(bytes, big(width / 8, crc));
}

function frame(
  length,
  channels,
  { layout = channels.length - 1, rateCode = 0, widthCode = 0, number = 0 } = {},
) {
  const codes = bits(4, 6) + bits(4, rateCode) + bits(4, layout) + bits(3, widthCode);
  const header = bytesOf(`${bits(16, 0xfff8)}${codes}0${bits(8, number)}${bits(8, length - 1)}`);
  return withCrc(join(withCrc(header, 8, 0x07), bytesOf(channels.join(''))), 16, 0x8005);
}

function file({ width = 16, channelCount = 1, comments = [] }, ...frames) {
  const sizes = bits(16, 16) + bits(16, 4096) + bits(48, 0);
  const stream = bits(20, 8000) + bits(3, channelCount - 1) + bits(5, width - 1) + bits(164, 0);
  const counted = (text) => [big(4, text.length).reverse(), text];
  const tags = join(counted(''), big(4, comments.length).reverse(), comments.map(counted));
  return join(
    'fLaC',
    big(4, 34),
    bytesOf(sizes + stream),
    '\x84',
    big(3, tags.length),
    tags,
    frames,
  );
}

const plain = (width, codes) => `00000010${codes.map((code) => bits(width, code)).join('')}`;
const codesOf = async (bytes, width) =>
  (await asFile(bytes)).channels.map((x) => [...x].map((value) => value * 2 ** (width - 1)));

describe('reading', () => {
  it.each([4, 8, 12, 15, 20, 24, 32])('gives %i-bit codes exactly', async (width) => {
    const codes = [-(2 ** (width - 1)), 2 ** (width - 1) - 1, -3, 0, 5];
    const made = file({ width }, frame(5, [plain(width, codes)]));
    expect(await codesOf(made, width)).toEqual([codes]);
  });

  it('restores 32-bit channels from a mid and a 33-bit side', async () => {
    const [left, right] = [
      [2 ** 31 - 1, -(2 ** 31), -7],
      [-(2 ** 31), 2 ** 31 - 1, 2],
    ];
    const mid = left.map((x, n) => Math.floor((x + right[n]) / 2));
    const side = left.map((x, n) => x - right[n]);
    const pair = frame(3, [plain(32, mid), plain(33, side)], { layout: 10 });
    expect(await codesOf(file({ width: 32, channelCount: 2 }, pair), 32)).toEqual([left, right]);
  });

  it('adds a fixed prediction to Rice codes and to escaped ones', async () => {
    // Second differences of 1 and −40 with k = 1, then of −2 and 3 as plain 4-bit codes.
    const warmUp = [0, 0].map((code) => bits(16, code)).join('');
    const rice = `${bits(4, 1)}010${'0'.repeat(39)}11`;
    const escaped = `${bits(4, 15)}${bits(5, 4)}${[-2, 3, 0, 0].map((r) => bits(4, r)).join('')}`;
    const channel = `0${bits(6, 10)}0${warmUp}00${bits(4, 1)}${rice}${escaped}`;
    expect(await codesOf(file({}, frame(8, [channel])), 16)).toEqual([
      [0, 0, 1, -38, -79, -117, -155, -193],
    ]);
  });

  it('takes frames of several lengths that are numbered by sample, as old encoders wrote', async () => {
    const frames = [frame(3, [plain(16, [1, 2, 3])]), frame(2, [plain(16, [4, 5])], { number: 3 })];
    expect(await codesOf(file({}, frames), 16)).toEqual([[1, 2, 3, 4, 5]]);
    expect((await asFile(file({}, frames))).warnings).toEqual([]);
  });

  it.each([
    ['sample rate changes from 8000 to 16000 Hz', frame(1, [plain(16, [1])], { rateCode: 5 })],
    ['channel count changes from 1 to 2', frame(1, [plain(16, [1]), plain(16, [1])])],
    ['bit depth changes from 16 to 8', frame(1, [plain(8, [1])], { widthCode: 1 })],
  ])('refuses a stream whose %s', async (cause, changed) => {
    const first = frame(16, [plain(16, Array(16).fill(9))]);
    await expect(asFile(file({}, first, changed))).rejects.toThrow(`${cause} at 0.002 s`);
  });

  it('takes the channel mask and the tags from the comments', async () => {
    const comments = ['waveformatextensible_channel_mask=0x000B', 'Title=a=b'];
    const three = frame(1, Array(3).fill(plain(16, [1])));
    expect((await asFile(file({ channelCount: 3, comments }, three))).metadata).toEqual({
      channelMask: 0xb,
      tags: { INAM: 'a=b' },
    });
  });
});

describe('writing', () => {
  const LENGTH = 4096 + 700;
  const tone = sine(LENGTH, 300, 44_100, 0.5);
  const hiss = noise(LENGTH, 1, 0.001);
  const SOUNDS = {
    'a voice in the middle': [tone.map((x, n) => x + hiss[n]), tone.map((x, n) => x - hiss[n])],
    'one loud side': [tone, hiss, new Float64Array(LENGTH).fill(-1)],
    'full-scale noise': [
      hiss.map((x) => (x > 0 ? 0.999 : -1)),
      hiss.map((x) => (x > 0 ? -1 : 0.99)),
    ],
    'few bits and a click': [tone.map((x, n) => (n === 900 ? 0.75 : Math.round(x * 4) / 1024))],
    'three samples': [tone.subarray(1, 4)],
  };

  describe.each([16, 24, 32])('%i bits', (width) => {
    it.each(Object.keys(SOUNDS))('keeps every code of %s', async (name) => {
      const full = 2 ** (width - 1);
      const channels = SOUNDS[name].map((x) =>
        x.map((value) => Math.round(value * full) / full + 0),
      );
      const sound = { sampleRate: 44_101, channels, format: `pcm${width}` };
      await writeAudio(path('a.flac'), sound);
      const { warnings, metadata, ...back } = await asFile(readFileSync(path('a.flac')));
      expect([back, warnings]).toEqual([sound, []]);
    });
  });

  it('spends on a tone in noise little more than the noise takes', async () => {
    await writeAudio(path('a.flac'), {
      sampleRate: 44_100,
      channels: SOUNDS['a voice in the middle'],
    });
    // The side is noise of 66 codes rms, which takes 8.1 bits. The mid is a rounded tone, worth 3.
    expect((8 * readFileSync(path('a.flac')).length) / LENGTH).toBeLessThan(1.03 * 11.1);
  });

  it('keeps an unusual layout and the tags, and says what it cannot keep', async () => {
    const warnings = [];
    const metadata = { channelMask: 0xb, tags: { INAM: 'Étude', IENG: 'x' } };
    const sound = { sampleRate: 8000, channels: SOUNDS['one loud side'], format: 'float32' };
    await writeAudio(path('a.flac'), sound, {
      metadata: { ...metadata, cues: [{ time: 0 }] },
      onWarning: ({ message }) => warnings.push(message),
    });
    expect(await readAudio(path('a.flac'))).toMatchObject({ metadata, format: 'pcm24' });
    expect(warnings.join()).toMatch(/without cue points.*cannot hold float32/);
    await expect(writeAudio(path('a.flac'), sound, { format: 'float32' })).rejects.toThrow(
      /holds pcm16/,
    );
  });
});
