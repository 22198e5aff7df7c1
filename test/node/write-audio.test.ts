import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { openAudio, readAudio } from '../../node/read/read-audio.js';
import { writeAudio } from '../../node/write/write-audio.js';
import { encodeWav } from '../../src/formats/audio/wav/encode-wav.js';
import { asFile } from '../support/audio-files.js';
import { scratch } from '../support/command.js';
import { mono, noise, peak, rms, sine, snr } from '../support/signals.js';

const { folder, path } = scratch();
const LENGTH = 150_001;

function streamOf(channels, length = undefined) {
  async function* blocks() {
    for (let at = 0; at < channels[0].length; at += 7001) {
      yield channels.map((samples) => samples.subarray(at, at + 7001));
    }
  }
  return { sampleRate: 44_100, channelCount: channels.length, length, blocks: blocks() };
}

function listening() {
  const warnings = [];
  return { warnings, onWarning: (warning) => warnings.push(warning.message) };
}

/** Its peak rises to the end, so the gain that it needs changes with every block. */
const swell = (hz, level) => sine(LENGTH, hz, 44_100, level).map((x, n) => (x * n) / LENGTH);

describe('a file', () => {
  it.each(['pcm16', 'pcm24', 'float32'])(
    'is the same as encodeWav makes it, in %s',
    async (format) => {
      const audio = {
        sampleRate: 44_100,
        channels: [1, 2, 3].map((seed) => noise(LENGTH, seed, 0.1)),
      };
      await writeAudio(path('a.wav'), streamOf(audio.channels, LENGTH), { format, dither: true });
      expect(readFileSync(path('a.wav')).equals(encodeWav(audio, { format, dither: true }))).toBe(
        true,
      );
    },
  );

  it.each([
    ['pcm16', 2 ** 15],
    ['pcm24', 2 ** 23],
    ['pcm32', 2 ** 31],
  ])('is turned down whole, with the error of one rounding, in %s', async (format, full) => {
    const channels = [swell(440, 8), swell(311, 3)];
    const { warnings, onWarning } = listening();
    await writeAudio(path('a.wav'), streamOf(channels), { format, onWarning });
    const gain = (full - 1) / peak(channels[0]);
    (await readAudio(path('a.wav'))).channels.forEach((samples, c) => {
      const error = samples.map((x, n) => x * full - gain * channels[c][n]);
      expect(rms(error)).toBeCloseTo(Math.sqrt(1 / 12), 2);
      expect(peak(error)).toBeLessThan(0.51);
    });
    expect(warnings).toEqual([expect.stringMatching(/a\.wav would have clipped.* 18\.1 dB/)]);
    expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it.each(['pcm16', 'float32'])('is normalised from far below one code, in %s', async (format) => {
    const faint = swell(440, 1e-7).fill(0, 0, 40_000);
    await writeAudio(path('a.wav'), streamOf([faint]), { format, normalizeDb: -6 });
    const gain = 10 ** (-6 / 20) / peak(faint);
    const [found] = (await readAudio(path('a.wav'))).channels;
    expect(peak(found.map((x, n) => x - gain * faint[n])) * 32768).toBeLessThan(0.51);
  });

  it('may be the one that is being read', async () => {
    await writeAudio(path('same.wav'), mono(noise(LENGTH, 1, 0.1)), {
      metadata: { tags: { INAM: 'x' } },
    });
    const before = await readAudio(path('same.wav'));
    await writeAudio(path('same.wav'), await openAudio(path('same.wav')), { format: 'float64' });
    const after = await readAudio(path('same.wav'));
    expect(snr(before.channels[0], after.channels[0])).toBe(Infinity);
    expect([after.format, after.metadata]).toEqual(['float64', before.metadata]);
  });

  it('is left as it was when a late sample is NaN', async () => {
    writeFileSync(path('kept.wav'), 'earlier work');
    const before = readdirSync(folder);
    const flawed = streamOf([noise(LENGTH), noise(LENGTH).fill(Number.NaN, 88_200)]);
    await expect(writeAudio(path('kept.wav'), flawed)).rejects.toThrow(
      /kept.wav: channel 2 .* NaN at 2.0000 s/,
    );
    expect([readFileSync(path('kept.wav'), 'utf8'), readdirSync(folder)]).toEqual([
      'earlier work',
      before,
    ]);
  });

  it.each(['a.png', 'a.M3U8', 'a.json'])('is never WAV under the name %s', async (name) => {
    await expect(writeAudio(path(name), mono(noise(9)))).rejects.toMatchObject({
      code: 'bad-option',
    });
    expect(readdirSync(folder)).not.toContain(name);
  });
});

describe('a named pipe', () => {
  execFileSync('mkfifo', [path('pipe')]);
  async function throughPipe(stream, options) {
    const [bytes] = await Promise.all([
      readFile(path('pipe')),
      writeAudio(path('pipe'), stream, options),
    ]);
    return asFile(bytes);
  }

  it.each([LENGTH, undefined])(
    'gets clipped samples and a warning, with length %s',
    async (length) => {
      const loud = swell(440, 2);
      const { warnings, onWarning } = listening();
      const found = await throughPipe(streamOf([loud], length), { format: 'pcm24', onWarning });
      expect(
        snr(
          loud.map((x) => Math.max(-1, Math.min(1, x))),
          found.channels[0],
        ),
      ).toBeGreaterThan(130);
      expect([...found.warnings, ...warnings]).toEqual([
        expect.stringMatching(/was clipped.* 6\.0 dB/),
      ]);
    },
  );

  it('gets a normalised sound whole', async () => {
    const found = await throughPipe(streamOf([swell(440, 5)]), { normalize: true });
    const gain = 10 ** (-1 / 20) / peak(swell(440, 1));
    expect(snr(swell(440, gain), found.channels[0])).toBeGreaterThan(90);
  });

  it('is read from as well', async () => {
    const samples = noise(LENGTH);
    const [audio] = await Promise.all([
      readAudio(path('pipe')),
      writeAudio(path('pipe'), streamOf([samples]), { format: 'float64' }),
    ]);
    expect(snr(samples, audio.channels[0])).toBe(Infinity);
  });
});

it('says plainly why a file cannot be read', async () => {
  await expect(readAudio(path('none.wav'))).rejects.toThrow(
    /^cannot read .*none.wav: there is no such file$/,
  );
  await expect(readAudio(folder)).rejects.toMatchObject({
    code: 'io',
    message: expect.stringMatching(/folder$/),
  });
  await expect(readAudio(undefined)).rejects.toMatchObject({ code: 'bad-option' });
});
