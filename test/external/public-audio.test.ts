import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { asFile, asPipe } from '../support/audio-files.js';
import { interleave, toolsIn } from '../support/audio-tools.js';
import { scratch } from '../support/command.js';
import { dataFiles, hasData } from '../support/public-data.js';
import { snr } from '../support/signals.js';

const { READERS } = toolsIn(scratch().folder);

describe.runIf(hasData)('public test files', () => {
  it('WAV and AIFF are read as libsndfile reads them', async () => {
    const paths = dataFiles('wav-format', /\.(wav|aif)$/);
    expect(paths.length).toBeGreaterThan(10);
    for (const path of paths) {
      const expected = READERS.libsndfile(path);
      for (const read of [asFile, asPipe]) {
        const found = interleave(await read(readFileSync(path)));
        expect(expected.length - found.length, path).toBeLessThan(
          /ima[^/]*$/i.test(path) ? 2041 : 1,
        );
        expect(snr(expected.subarray(0, found.length), found), path).toBe(Infinity);
      }
    }
  });

  it('FLAC is read exactly', async () => {
    const paths = dataFiles('flac-format', /^(22|27|62) /);
    expect(paths).toHaveLength(3);
    for (const path of paths) {
      const audio = await asFile(readFileSync(path));
      expect([snr(READERS.ffmpeg(path), interleave(audio)), audio.warnings]).toEqual([
        Infinity,
        [],
      ]);
    }
  });

  it.each([
    [/changing samplerate/, /sample rate changes/],
    [/number of channels/, /channel count changes/],
    [/changing bitdepth/, /bit depth changes/],
  ])('FLAC with %s is refused with the cause', async (name, cause) => {
    await expect(asFile(readFileSync(dataFiles('flac-format', name)[0]))).rejects.toThrow(cause);
  });
});
