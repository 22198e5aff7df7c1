import { writeFileSync } from 'node:fs';
import {
  createFilter,
  createLiveFilter,
  filter,
  filterToTrack,
  parseFilter,
  type SosFilter,
  type TrackOf,
} from 'specenv';
import { describe, expect, it } from 'vitest';
import { readAudio, writeAudio } from '../../node/index.js';
import { scratch } from '../support/command.js';
import { processorContract } from '../support/contract.js';
import { db, impulse, lfilter, magnitudeAt, mono, noise, snr } from '../support/signals.js';

const RATE = 48000;
const NOTCH = 'NO Fc 50 Hz Q 30';
const x = noise(6000, 1, 0.1);
const band = (text) => parseFilter(`Filter 1: ON ${text}\n`, { trackRate: RATE }) as SosFilter;
const levelAt = (h, hz) => db(magnitudeAt(h, (2 * Math.PI * hz) / RATE));
const dip = (hz, amplitude, times = [0]) => ({
  kind: 'curve',
  sampleRate: RATE,
  frequencies: [0.9 * hz, hz, 1.1 * hz],
  frames: times.map((time) => ({ time, amplitudes: [1, amplitude, 1] })),
});

function exact({ gain, sections: [{ b0, b1, b2, a1, a2 }] }: SosFilter, input = x) {
  return lfilter([gain * b0, gain * b1, gain * b2], [1, a1, a2], input);
}

function run(shape, options, input = x) {
  const inexact = [];
  const onWarning = ({ code, message }) => code === 'inexact' && inexact.push(message);
  return { y: filter(mono(input, RATE), shape, { ...options, onWarning }).channels[0], inexact };
}

describe('the controls of a fixed filter', () => {
  const { path, attempt } = scratch();

  it('change nothing at their defaults', async () => {
    await writeAudio(path('x.wav'), mono(x, RATE), { format: 'float64' });
    writeFileSync(path('notch.txt'), `Filter 1: ON ${NOTCH}\n`);
    const controls = ['--mix', 1, '--depth', 1, '--formant', 0, '--warp', 0];
    attempt('filter', 'x.wav', '--with', 'notch.txt', ...controls, '-o', 'y.wav');
    expect(snr(exact(band(NOTCH)), (await readAudio(path('y.wav'))).channels[0])).toBeGreaterThan(
      130,
    );
  });

  it.each([undefined, 'fft'])('mix the exact output, phase and all, in the engine %s', (engine) => {
    const allpass = band('AP Fc 50 Hz Q 0.7');
    const byHand = exact(allpass).map((value, n) => 0.3 * value + 0.7 * x[n]);
    expect(snr(byHand, run(allpass, { mix: 0.3, engine }).y)).toBeGreaterThan(150);
  });

  it('move and scale a narrow band', () => {
    const { y, inexact } = run(
      band('PK Fc 200 Hz Gain -20 dB Q 20'),
      { formant: 12, depth: 0.5 },
      impulse(RATE),
    );
    expect([levelAt(y, 400), inexact]).toEqual([expect.closeTo(-10, 1), []]);
  });

  processorContract('mixed', () =>
    createFilter(
      band('PK Fc 900 Hz Gain 6 dB Q 2'),
      { sampleRate: RATE, channelCount: 2 },
      { mix: 0.4, engine: 'fft' },
    ),
  );
});

describe("a filter's magnitude", () => {
  it('runs exactly with minimum phase', () => {
    expect(snr(exact(band(NOTCH)), run(band(NOTCH), { phase: 'minimum' }).y)).toBeGreaterThan(180);
    expect(snr(x, run(band('AP Fc 500 Hz Q 2'), { phase: 'minimum' }).y)).toBeGreaterThan(180);
  });

  it('keeps a notch as a track', () => {
    const { frames } = filterToTrack(band(NOTCH), RATE) as TrackOf<'curve'>;
    expect(db(frames[0].amplitudes.reduce((a, b) => Math.min(a, b)))).toBeLessThan(-100);
  });

  const depth = [0, 1].map((time) => ({ time, value: 1 - time / 2 }));
  it.each([{ phase: 'zero' }, { depth: 0.9 }, { depth }, { engine: 'mlsa' }])(
    'says how far a notch is missed with %j',
    (options) => {
      const { inexact } = run(band(NOTCH), options, x.subarray(0, 16));
      expect(inexact).toEqual([
        expect.stringMatching(/at (49|50)[.\d]* Hz it gives .* dB in place of/),
      ]);
    },
  );
});

describe('the mlsa engine', () => {
  it.each(['HP Fc 30 Hz', 'PK Fc 60 Hz Gain -20 dB Q 10', 'PK Fc 1000 Hz Gain -12 dB Q 4'])(
    'holds %s to 80 dB',
    (text) => {
      const { y, inexact } = run(band(text), { engine: 'mlsa', phase: 'minimum' });
      expect(snr(exact(band(text)), y)).toBeGreaterThan(80);
      expect(inexact).toEqual([]);
    },
  );

  it('warns of a dip that a moving fit misses', () => {
    const { inexact } = run(dip(50, 0.03, [0, 0.1]), { engine: 'mlsa' }, x.subarray(0, 16));
    expect(inexact).toContainEqual(expect.stringMatching(/at 50 Hz .* in place of -30.5 dB/));
  });
});

it.each([createFilter, createLiveFilter])('mixes alike when its input is its output', (create) => {
  const frames = [{ time: 0, gain: 0.1, coefficients: [0.9] }];
  const [apart, together] = [false, true].map((inPlace) => {
    const format = { sampleRate: 16000, channelCount: 1 };
    const processor = create({ kind: 'lpc', sampleRate: 16000, frames }, format, { mix: 0.5 });
    const input = noise(2500);
    const output = inPlace ? input : new Float64Array(input.length);
    processor.process([input], [output]);
    return output;
  });
  expect(snr(apart, together)).toBe(Infinity);
});
