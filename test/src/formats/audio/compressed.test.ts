import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { asFile, BOTH_WAYS, ID3V1, ID3V2, join } from '../../../support/audio-files.js';
import { sine, snr } from '../../../support/signals.js';

const LENGTH = 12_000;
const TONES = [sine(LENGTH, 440, 16_000, 0.5), sine(LENGTH, 1000, 16_000, 0.25)];
const fixture = (kind) => readFileSync(new URL(`fixtures/tones.${kind}`, import.meta.url));

// A shift of one sample would bring the two tones down to 15 and 8 dB.
describe.each([
  ['flac', 85],
  ['mp3', 24],
  ['ogg', 24],
])('tones.%s', (kind, snrDb) => {
  const bytes = fixture(kind);

  describe.each(BOTH_WAYS)('from %s', (_, read) => {
    it('has the length and timing of what was encoded', async () => {
      const { sampleRate, channels, warnings } = await read(bytes);
      expect([sampleRate, channels.length, warnings]).toEqual([16_000, 2, []]);
      for (const c of [0, 1]) expect(snr(TONES[c], channels[c])).toBeGreaterThan(snrDb);
    });

    it('is the same between ID3 tags', async () => {
      expect(await read(join(ID3V2, bytes, ID3V1))).toEqual(await read(bytes));
    });

    it('gives its start when it is cut, with a warning', async () => {
      const { channels, warnings } = await read(bytes.subarray(0, -700));
      const whole = (await read(bytes)).channels[0];
      expect(channels[0].length).toBeGreaterThan(LENGTH / 4);
      expect(snr(whole.subarray(0, channels[0].length), channels[0])).toBe(Infinity);
      expect(warnings).toEqual([expect.stringMatching(/^in.wav is cut short/)]);
    });

    it('goes on past damage, with a warning', async () => {
      const { channels, warnings } = await read(
        Buffer.from(bytes).fill(0, bytes.length - 1300, bytes.length - 1050),
      );
      expect(warnings).toEqual([expect.stringMatching(/^in.wav is damaged near 0\.\d+ s/)]);
      const damagedAt = 16_000 * Number(warnings[0].match(/0\.\d+/));
      expect(channels[0].length).toBeGreaterThan(damagedAt + 500);
      expect(channels[0].length).toBeLessThan(LENGTH);
    });
  });
});

it('gives FLAC samples as exact 16-bit codes', async () => {
  const { channels, format } = await asFile(fixture('flac'));
  expect(format).toBe('pcm16');
  expect(
    snr(
      TONES[0].map((x) => Math.round(x * 32768) / 32768),
      channels[0],
    ),
  ).toBe(Infinity);
});

it('joins Ogg streams that follow one another', async () => {
  const [once] = (await asFile(fixture('ogg'))).channels;
  const { channels, warnings } = await asFile(join(fixture('ogg'), fixture('ogg')));
  expect([snr([...once, ...once], channels[0]), warnings]).toEqual([Infinity, []]);
});

describe('a file that does not state its length', () => {
  const mp3 = fixture('mp3');
  const unstated = {
    flac: Buffer.from(fixture('flac')).fill(0, 22, 26),
    mp3: mp3.subarray(mp3.indexOf(Buffer.of(0xff, 0xf3), mp3.indexOf('Info') + 140)),
  };

  it.each(Object.keys(unstated))(
    'is known to be cut if it ends inside a frame: %s',
    async (kind) => {
      expect((await asFile(unstated[kind])).warnings).toEqual([]);
      const { warnings } = await asFile(unstated[kind].subarray(0, -20));
      expect(warnings).toEqual([expect.stringMatching(/cut short/)]);
    },
  );

  it('may start inside an MP3 frame', async () => {
    const whole = await asFile(unstated.mp3);
    const late = await asFile(unstated.mp3.subarray(50));
    expect(
      snr(whole.channels[0].subarray(-8000), late.channels[0].subarray(-8000)),
    ).toBeGreaterThan(100);
  });
});
