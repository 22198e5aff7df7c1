import { describe, expect, it } from 'vitest';
import { KERNELS } from '../../../src/kernels/compiled/pcm.js';
import { simd } from '../../../src/kernels/machine.js';
import {
  packPcm,
  packPcmPortable,
  peakMagnitude,
  peakMagnitudePortable,
  unpackPcm,
  unpackPcmPortable,
} from '../../../src/kernels/samples/pcm.js';
import { noise, peak, random } from '../../support/signals.js';

const SHAPES = [1, 2, 3].flatMap((channels) => [1, 2, 7, 130].map((length) => [channels, length]));

describe('the PCM kernels equal their portable twins', () => {
  it('runs on SIMD here', () => expect(simd(KERNELS)).toBeDefined());

  it.each([1, 2, 3, 4])('unpacks %i-byte samples', (width) => {
    const next = random(width);
    for (const [channels, length] of SHAPES) {
      const bytes = Uint8Array.from({ length: width * channels * length }, () => 256 * next());
      const [fast, portable] = [unpackPcm, unpackPcmPortable].map((unpack) => {
        const block = Array.from({ length: channels }, () => new Float64Array(length));
        unpack(bytes, width, block);
        return block;
      });
      expect(fast).toEqual(portable);
      expect(fast[0][0]).toBe(Buffer.from(bytes).readIntLE(0, width) / 2 ** (8 * width - 1));
    }
  });

  it.each([2, 3, 4])('packs and clips %i-byte samples, with and without dither', (width) => {
    for (const [channels, length] of SHAPES) {
      const block = Array.from({ length: channels }, (_, c) => noise(length, c + 1, 0.8));
      for (const dither of [undefined, noise(channels * length, 9, 0.3)]) {
        const [fast, portable] = [packPcm, packPcmPortable].map((pack) => {
          const bytes = new Uint8Array(width * channels * length);
          const remainders = new Int8Array(channels * length);
          pack(block, { width, gain: 0.9, dither, remainders }, bytes);
          return { bytes, remainders };
        });
        expect(fast).toEqual(portable);
      }
    }
  });

  it('finds the peak, and a flaw in any place', () => {
    const samples = noise(11);
    for (const find of [(x) => peakMagnitude([x]), peakMagnitudePortable]) {
      expect(find(samples)).toBe(peak(samples));
      for (let n = 0; n < samples.length; n++) {
        for (const flaw of [Number.NaN, -Infinity]) expect(find(samples.with(n, flaw))).toBeNaN();
      }
    }
  });
});
