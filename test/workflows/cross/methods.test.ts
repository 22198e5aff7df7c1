import { createCrossSynthesizer, crossSynthesize, resample } from 'specenv';
import { readAudio } from 'specenv/node';
import { describe, expect, it } from 'vitest';
import { clarity } from '../../../bench/support/clarity.js';
import { processorContract } from '../../support/contract.js';
import { db, impulse, lfilter, mono, noise, peak, rms, sine, snr } from '../../support/signals.js';
import { voice as sung, VOWELS, vowelResponse } from '../../support/vowels.js';
import { cross, RATE, resonant, shareDb, white } from './sounds.js';

const load = async (name) =>
  resample(await readAudio(`fixtures/${name}.wav`), RATE).channels[0].subarray(0, 2 * RATE);
const [voice, strings] = await Promise.all(['voice', 'strings'].map(load));

/** How much of a sound repeats at a pitch, up to 1. */
function periodicity(samples, hz) {
  const middle = samples.subarray(1000, -1000);
  const lag = Math.round(RATE / hz);
  const sum = middle.reduce((total, x, n) => total + x * samples[1000 + n + lag], 0);
  return sum / (middle.length * rms(middle) ** 2);
}

describe.each([
  [{}, 0.8],
  [{ live: true }, 0.74],
  [{ bands: 20 }, 0.72],
  [{ method: 'lpc' }, 0.74],
  [{ method: 'burg', engine: 'direct' }, 0.6],
  [{ method: 'cepstrum' }, 0.6],
  [{ method: 'curve', engine: 'lattice' }, 0.65],
  [{ engine: 'fft', phase: 'zero' }, 0.72],
])('cross-synthesis with %j', (options, clearest) => {
  it('carries the words, at their loudness and on time', () => {
    const result = cross(voice, strings, options);
    expect(clarity(voice, result, RATE)).toBeGreaterThan(clearest);
    expect(Math.abs(db(rms(result) / rms(voice)))).toBeLessThan(1);
  });

  it("swaps the carrier's resonance for the modulator's, and shifts it", () => {
    const [modulator, carrier] = [resonant(1000, 1), resonant(4000, 2)];
    expect(shareDb(cross(modulator, carrier, options), 700, 1300)).toBeGreaterThan(-3);
    expect(
      shareDb(cross(modulator, carrier, { ...options, formant: 12 }), 1400, 2600),
    ).toBeGreaterThan(-3);
    // An allpass of λ = −1/3 takes 1 kHz to 1.93 kHz.
    expect(
      shareDb(cross(modulator, carrier, { ...options, warp: -1 / 3 }), 1400, 2600),
    ).toBeGreaterThan(-3);
    expect(
      shareDb(cross(modulator, carrier, { ...options, flatten: 0, depth: 0 }), 3700, 4300),
    ).toBeCloseTo(shareDb(carrier, 3700, 4300), 0);
  });

  it('gives silence for silence in either input', () => {
    expect(peak(cross(new Float64Array(3000), white, options))).toBeLessThan(1e-9);
    expect(peak(cross(white.subarray(0, 3000), new Float64Array(3000), options))).toBe(0);
  });

  it('does not raise the noise where the carrier has nothing', () => {
    const [low] = resample(resample(mono(white, RATE), 4000), RATE).channels;
    const hiss = noise(low.length, 5, 1e-5);
    expect(
      shareDb(
        cross(
          noise(RATE, 3, 0.1),
          low.map((x, n) => x + hiss[n]),
          options,
        ),
        3500,
        8000,
      ),
    ).toBeLessThan(-20);
  });

  it.each([
    ['one sample', Float64Array.of(0.5)],
    ['a short tone', sine(100, 440, RATE, 0.5)],
    ['DC', new Float64Array(1501).fill(0.5)],
    ['a click', impulse(1501, 700)],
    ['a very faint sound', noise(1501, 2, 1e-9)],
    ['a silent gap', noise(3001, 2, 0.1).fill(0, 1000, 2500)],
  ])('makes no burst of %s, as either input', (_name, samples) => {
    const result = cross(samples, white, options);
    expect(result).toHaveLength(samples.length);
    expect(peak(result)).toBeLessThan(6 * peak(samples));
    expect(peak(cross(white.subarray(0, 3000), samples, options))).toBeLessThan(4);
  });
});

describe('the filter bank', () => {
  const vowelAt = (hz) => sung(hz, vowelResponse(VOWELS.a), 1);

  it.each([250, 320, 400, 640])('does not give noise the pitch of a voice at %i Hz', (hz) => {
    expect(periodicity(cross(vowelAt(hz), white), hz)).toBeLessThan(0.35);
  });

  it.each([70, 80])('does not shake a carrier at the pitch of a voice at %i Hz', (hz) => {
    const buzz = sung(200, vowelResponse([]), 1);
    expect(periodicity(cross(vowelAt(hz), buzz), 200)).toBeGreaterThan(0.92);
  });

  it('keeps a pure tone clean', () => {
    expect(shareDb(cross(voice, sine(RATE, 440, RATE, 0.3)), 1000, 8000)).toBeLessThan(-35);
  });

  it.each([{}, { live: true }, { frameSize: 301, hop: 77 }])(
    'leaves a sound crossed with itself, with %j',
    (options) => {
      const audible = lfilter([1, -1], [1, -0.8], white);
      expect(snr(audible, cross(audible, audible, { ...options, floorDb: -90 }))).toBeGreaterThan(
        30,
      );
    },
  );

  it.each([8000, 44100, 48000, 96000])('is live within 15 ms at %i Hz', (sampleRate) => {
    expect(
      createCrossSynthesizer({ sampleRate, channelCount: 2 }, { live: true }).latency / sampleRate,
    ).toBeLessThan(0.015);
  });
});

describe('the carrier', () => {
  it('is resampled and looped without a click, and gives its channels', () => {
    const tone = sine(4123, 200, 22050, 0.5);
    const result = crossSynthesize(
      mono(white, RATE),
      { sampleRate: 22050, channels: [tone, tone.map((x) => -x)] },
      { mix: 0 },
    );
    const [left, right] = result.channels;
    expect([result.sampleRate, left.length]).toEqual([RATE, white.length]);
    expect(snr(sine(2800, 200, RATE, 0.5).subarray(200), left.subarray(200, 2800))).toBeGreaterThan(
      100,
    );
    expect(
      snr(
        left,
        right.map((x) => -x),
      ),
    ).toBe(Infinity);
    expect(peak(left.subarray(1).map((x, n) => x - left[n]))).toBeLessThan(0.1);
  });

  it('is refused when empty, and earns a warning when silent', () => {
    expect(() => cross(white, new Float64Array(0))).toThrow(/carrier has no samples/);
    const warnings = [];
    cross(white, noise(999, 1, 1e-6), { onWarning: ({ message }) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/counts as silence/)]);
  });
});

it('refuses options that cannot work together', () => {
  expect(() => cross(white, white, { bands: 8, order: 8 })).toThrow(/cannot go with `order`/);
  expect(() => cross(white, white, { live: true, engine: 'fft' })).toThrow(
    /cannot go with `engine`/,
  );
  expect(() => cross(white, white, { hop: 300 })).toThrow(/at most half/);
});

it('glides to a new mix', () => {
  const synthesizer = createCrossSynthesizer({ sampleRate: RATE, channelCount: 1 });
  const [input, output] = [
    [new Float64Array(2000), new Float64Array(2000).fill(1)],
    [new Float64Array(2000)],
  ];
  synthesizer.process(input, output);
  synthesizer.set({ mix: 0 });
  synthesizer.process(input, output);
  expect([output[0][0] < 0.01, output[0][1999]]).toEqual([true, 1]);
});

const rising = [0, 0.1].map((time) => ({ time, value: 50 * time }));
for (const options of [
  {},
  { live: true, noiseDb: -20, gateDb: -20 },
  { method: 'lpc', formant: rising },
  { engine: 'fft', formant: 2 },
]) {
  const create = (more) =>
    createCrossSynthesizer({ sampleRate: RATE, channelCount: 2 }, { ...options, ...more });
  processorContract(`cross-synthesis with ${JSON.stringify(options)}`, create, {
    length: 2000,
    neutral: () => create({ mix: 0 }),
  });
}
