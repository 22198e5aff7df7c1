import fc from 'fast-check';
import { createVocoder, vocode } from 'specenv';
import { describe, expect, it } from 'vitest';
import { processorContract, runInBlocks } from '../../support/contract.js';
import { amplitudeAt, at, chord, drums, note, part, RATE, sum } from '../../support/music.js';
import { db, mono, noise, peak, rms, sine, snr } from '../../support/signals.js';

const FORMAT = { sampleRate: RATE, channelCount: 1 };
const SPECTRAL = { excitation: 'spectral' };
const shift = (x, options) => vocode(mono(x, RATE), { ...SPECTRAL, ...options }).channels[0];
const tones = (seconds, ...all) => sum(...all.map((hz) => sine(at(seconds), hz, RATE, 0.2)));
const line = (...pairs) => pairs.map(([time, value]) => ({ time, value }));
const ratioOf = (semitones) => 2 ** (semitones / 12);

/** The share of the power that is not at these frequencies, in dB. */
function impurityDb(x, frequencies) {
  const power = frequencies.reduce((total, hz) => total + amplitudeAt(x, hz) ** 2 / 2, 0);
  const weighted = x.map((value, n) => value * Math.sin((Math.PI * n) / x.length));
  return db(1 - power / (2 * rms(weighted) ** 2)) / 2;
}

/** When a tenth and nine tenths of the energy around a time have passed, in ms from it. */
function spanAround(x, time) {
  const near = part(x, time - 0.08, time + 0.08);
  let energy = 0;
  const sums = near.map((value) => (energy += value * value));
  return [0.1, 0.9].map((share) => sums.findIndex((e) => e > share * energy) / 16 - 80);
}

const stereo = { sampleRate: 8000, channelCount: 2 };
processorContract(
  'the spectral shifter',
  () => createVocoder(stereo, { ...SPECTRAL, pitch: line([0, -3], [0.4, 5]), mix: 0.7 }),
  { neutral: () => createVocoder(stereo, SPECTRAL), neutralSnrDb: 125 },
);
processorContract('the spectral stretcher', () =>
  createVocoder(stereo, { ...SPECTRAL, stretch: 1.7, pitch: -14 }),
);

describe('the spectral excitation', () => {
  it.each([
    [[220, 277], 4, 1, -35],
    [[220, 277, 1500], -7.5, 0.6, -30],
    [[440], 19, 2.5, -50],
    [[55, 98], 0, 1.5, -25],
  ])('moves %j by %f and stretches by %f', (notes, pitch, stretch, mostDb) => {
    const input = tones(1.2, ...notes);
    const output = shift(input, { pitch, stretch });
    const middle = part(output, 0.3 * stretch, stretch);
    const wanted = notes.map((hz) => hz * ratioOf(pitch));
    expect(output.length).toBe(Math.round(input.length * stretch));
    expect(impurityDb(middle, wanted)).toBeLessThan(mostDb);
    expect(Math.abs(db(rms(middle) / rms(input)))).toBeLessThan(0.3);
  });

  it.each([
    [{ pitch: 5 }, 0],
    [{ pitch: -5, formant: 2.5 }, 2.5],
    [{ formant: -3 }, -3],
    [{ pitch: 6, formantFollow: 0.5 }, 3],
    [{ pitch: -4, formantFollow: 1 }, -4],
    [{ pitch: 2, formant: line([0, -9], [0.1, 4]) }, 4],
  ])('with %j, moves the formant of two voices by %f', (options, moved) => {
    const formant = (hz) => 0.002 + 0.03 * Math.exp(-(((hz - 1500) / 450) ** 2));
    const input = sum(note(0.6, 130, formant), note(0.6, 171, formant));
    const output = part(shift(input, options), 0.2, 0.5);
    let [weighted, total] = [0, 0];
    for (const hz of [130, 171].map((low) => low * ratioOf(options.pitch ?? 0))) {
      for (let partial = hz; partial < 3000; partial += hz) {
        const power = amplitudeAt(output, partial) ** 2;
        weighted += partial * power;
        total += power;
      }
    }
    expect(Math.abs(12 * Math.log2(weighted / total / 1500) - moved)).toBeLessThan(0.5);
  });

  it('keeps the balance of a high note, whose envelope has no gaps between its partials', () => {
    const input = note(0.5, 620, () => 0.05);
    const output = part(shift(input, { pitch: -4 }), 0.15, 0.4);
    for (const k of [2, 3, 4, 5]) {
      expect(Math.abs(db(amplitudeAt(output, k * 620 * ratioOf(-4)) / 0.05))).toBeLessThan(2);
    }
  });

  it('makes no click of the abrupt ends of a lone partial', () => {
    const input = mono(sine(9600, 5280, 48000, 0.5), 48000);
    expect(peak(vocode(input, { ...SPECTRAL, pitch: -19 }).channels[0])).toBeLessThan(1.5);
  });

  it('keeps a lowered fundamental at the level of the old one', () => {
    const output = part(shift(note(0.5, 300), { pitch: -12 }), 0.15, 0.4);
    expect(Math.abs(db(amplitudeAt(output, 150) / amplitudeAt(output, 300)))).toBeLessThan(1);
  });

  it.each([0.6, 1.5, 4])(
    'keeps hits sharp and on time, stretched by %f over a chord',
    (stretch) => {
      const times = [0.3, 0.57, 0.75];
      const output = shift(sum(drums(1.1, times), tones(1.1, 110, 165), noise(at(1.1), 9, 0.001)), {
        stretch,
      });
      // Three differences leave the hits alone.
      const hits = output.map((x, n) => x - 3 * output[n - 1] + 3 * output[n - 2] - output[n - 3]);
      for (const time of times) {
        const [first, last] = spanAround(hits, time * stretch);
        expect(Math.abs(first)).toBeLessThan(1.5 + stretch);
        expect(last - first).toBeLessThan(5);
        const under = part(output, time * stretch - 0.06, time * stretch + 0.06);
        expect(amplitudeAt(under, 110)).toBeGreaterThan(0.18);
      }
    },
  );

  it('keeps a hit on time when a faint touch comes just before it', () => {
    const touch = drums(0.8, [0.385]).map((x) => 0.03 * x);
    const output = shift(sum(touch, drums(0.8, [0.4]), noise(at(0.8), 9, 1e-4)), { stretch: 2 });
    expect(Math.abs(spanAround(output, 0.8)[0])).toBeLessThan(3);
  });

  it('lets no bass drum leak ahead of itself through the long window', () => {
    const tone = sine(at(0.8), 70, RATE, 0.5);
    const thump = tone.map((x, n) => (n < at(0.5) ? 0 : x * Math.exp((at(0.5) - n) / 800)));
    const output = shift(sum(thump, noise(at(0.8), 9, 1e-4)), { stretch: 1.5 });
    expect(db(rms(part(output, 0.67, 0.742)) / 1e-4)).toBeLessThan(2);
  });

  it('takes the short window for a vibrato, and so keeps its level steady', () => {
    const phase = (t) => 2 * Math.PI * 2000 * t + 8 * Math.sin(2 * Math.PI * 6 * t);
    const input = Float64Array.from({ length: at(0.8) }, (_, n) => Math.sin(phase(n / RATE)));
    const output = shift(input, { stretch: 1.5 });
    const levels = Array.from({ length: 60 }, (_, i) =>
      rms(part(output, 0.4 + i / 100, 0.41 + i / 100)),
    );
    expect(db(Math.max(...levels) / Math.min(...levels))).toBeLessThan(0.4);
  });

  it('follows contours of pitch and stretch in the time of the input', () => {
    const [pitch, stretch] = [line([0.5, 0], [0.6, 7]), line([0, 1], [1, 3])];
    const output = shift(sum(tones(1.2, 300), drums(1.2, [0.8])), { pitch, stretch });
    expect(output.length).toBe(at(2.6));
    expect(impurityDb(part(output, 0.2, 0.7), [300])).toBeLessThan(-35);
    expect(impurityDb(part(output, 1.02, 1.35), [300 * ratioOf(7)])).toBeLessThan(-35);
    const hits = output.map((x, n) => x - 3 * output[n - 1] + 3 * output[n - 2] - output[n - 3]);
    expect(Math.abs(spanAround(hits, 1.44)[0])).toBeLessThan(4);
  });

  it('keeps the relations between channels', () => {
    const run = (...channels) =>
      vocode({ sampleRate: RATE, channels }, { ...SPECTRAL, pitch: 3, stretch: 1.3 }).channels;
    const music = chord(0.5);
    const [left, right] = run(
      music,
      music.map((x) => -0.3 * x),
    );
    const scaled = left.map((x) => -0.3 * x);
    expect(snr(scaled, right)).toBeGreaterThan(100);
    const [a, b] = [1, 2].map((seed) => noise(at(1), seed, 0.1));
    const [l, r] = run(a, sum(a, b));
    const correlation = l.reduce((total, x, n) => total + x * r[n], 0) / l.length / rms(l) / rms(r);
    expect(correlation).toBeCloseTo(Math.SQRT1_2, 1);
    expect(Math.abs(db(rms(l) / 0.1))).toBeLessThan(1);
    const [, alone] = run(new Float64Array(at(0.6)), tones(0.6, 300));
    expect(impurityDb(part(alone, 0.2, 0.6), [300 * ratioOf(3)])).toBeLessThan(-45);
  });

  it('mixes in the input, in step', () => {
    const input = chord(0.3);
    const wet = shift(input, { pitch: 2 });
    const wanted = wet.map((x, n) => 0.3 * x + 0.7 * input[n]);
    expect(snr(wanted, shift(input, { pitch: 2, mix: 0.3 }))).toBeGreaterThan(120);
  });

  it.each([5, -12, -30])('glides without a click when the pitch is set to %i', (pitch) => {
    const vocoder = createVocoder(FORMAT, SPECTRAL);
    let blocks = 0;
    const [output] = runInBlocks(vocoder, [tones(2, 400)], () => {
      if (++blocks === 50) vocoder.set({ pitch });
      return 128;
    });
    expect(impurityDb(part(output, 1.3, 1.9), [400 * ratioOf(pitch)])).toBeLessThan(-40);
    const bends = part(output, 0.3, 1.9).map((x, n, all) => x - 2 * all[n - 1] + all[n - 2] || 0);
    expect(peak(bends)).toBeLessThan(0.25 * ((2 * Math.PI * 540) / RATE) ** 2);
    expect(() => vocoder.set({ f0: 100 })).toThrow(/cannot work with `excitation` spectral/);
  });

  it('takes `formant`, `formantFollow` and `mix` from `set`', () => {
    const controls = { formant: 2, formantFollow: 0.4, mix: 0.6 };
    const [set, given] = [{}, controls].map((more) =>
      createVocoder(FORMAT, { ...SPECTRAL, pitch: 3, ...more }),
    );
    set.set(controls);
    const [a, b] = [set, given].map((vocoder) => runInBlocks(vocoder, [chord(0.2)], () => 500)[0]);
    expect(snr(a, b)).toBe(Infinity);
  });

  it('folds nothing over the top of the band, and warns of what is lost or idle', () => {
    const heard = [];
    const onWarning = ({ message }) => heard.push(message);
    const options = { pitch: 7, formantFollow: 1, onWarning };
    expect(db(rms(part(shift(tones(0.5, 6000), options), 0.1, 0.4)))).toBeLessThan(-100);
    shift(tones(0.1, 3000), { ...options, minHz: 80, channel: 1 });
    expect(heard).toEqual([
      expect.stringMatching(/moved above 8000 Hz/),
      expect.stringMatching(/`minHz`, `channel` had no effect/),
    ]);
  });

  it('makes no burst, at any rate and with any settings', () => {
    const moving = (min, max) => {
      const value = fc.double({ min, max, noNaN: true });
      const contour = fc.tuple(value, value).map(([a, b]) => line([0.05, a], [0.15, b]));
      return fc.oneof(fc.constantFrom(min, max), value, contour);
    };
    const options = fc.record(
      {
        pitch: moving(-36, 36),
        formant: moving(-24, 24),
        stretch: moving(0.1, 10),
        formantFollow: fc.constantFrom(0.5, 1),
        excitation: fc.constantFrom('spectral', 'auto'),
      },
      { requiredKeys: ['excitation'] },
    );
    const sounds = [
      (length) => noise(length, 1, 0.2),
      (length) => sine(length, 0.11, 1, 0.5),
      (length) => sine(length, 0.004, 1).map((x, n) => (n < length / 2 ? Math.sign(x) / 2 : 0)),
      (length) => new Float64Array(length).fill(0.5, length >> 1),
      (length) => new Float64Array(length).fill(0.5, length >> 1, (length >> 1) + 1),
    ];
    const cases = [options, fc.constantFrom(...sounds), fc.constantFrom(3000, 8000, 11025)];
    const property = fc.property(...cases, (given, make, sampleRate) => {
      const input = make(Math.round(0.2 * sampleRate));
      const [output] = vocode(mono(input, sampleRate), { ...given, onWarning() {} }).channels;
      // The power is kept, not the peak: raised formants leave only the edges of a slow square wave.
      expect(peak(output)).toBeLessThan(10 * peak(input));
      const span = Math.round(Math.max(0.02 * sampleRate, output.length / 10));
      for (let n = 0; n + span <= output.length; n += span) {
        expect(rms(output.subarray(n, n + span))).toBeLessThan(2.5 * peak(input));
      }
    });
    fc.assert(property, { seed: 14, numRuns: 20 });
  });
});
