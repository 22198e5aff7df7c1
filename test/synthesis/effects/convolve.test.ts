import { expect, it } from 'vitest';
import { effect } from '../../../synthesis/effects/effects.js';
import { convolve, mono, noise, sine, snr } from '../../support/signals.js';

const sound = (count, length, seed) => ({
  sampleRate: 44100,
  channels: Array.from({ length: count }, (_, c) => noise(length, seed + c)),
});

it.each([
  [1, 1, undefined],
  [2, 1, 64],
  [1, 3, 256],
  [2, 2, undefined],
])('convolves %i channels with %i exactly, in blocks of %s', (inputs, responses, blockSize) => {
  const [audio, impulse] = [sound(inputs, 1500, 1), sound(responses, 1100, 9)];
  const { channels } = effect(audio, 'convolve', { impulse, blockSize });
  expect(channels.length).toBe(Math.max(inputs, responses));
  channels.forEach((y, c) => {
    const truth = convolve(audio.channels[c % inputs], impulse.channels[c % responses]);
    expect(snr(truth, y)).toBeGreaterThan(280);
  });
});

it('takes four responses for two channels as Web Audio does', () => {
  const [audio, impulse] = [sound(2, 700, 1), sound(4, 300, 9)];
  const { channels } = effect(audio, 'convolve', { impulse, blockSize: 128 });
  expect(channels.length).toBe(2);
  channels.forEach((y, c) => {
    const [left, right] = audio.channels.map((x, i) => convolve(x, impulse.channels[2 * i + c]));
    expect(
      snr(
        left.map((value, n) => value + right[n]),
        y,
      ),
    ).toBeGreaterThan(280);
  });
});

it.each([16000, 48000, 96000])('keeps the gain and timing of a response at %i Hz', (rate) => {
  const h = new Float64Array(rate / 1000 + 1);
  h[0] = 1;
  h[rate / 1000] = 0.5;
  const x = sine(4000, 1000, 44100);
  const [y] = effect(mono(x), 'convolve', { impulse: mono(h, rate), mix: 0.5 }).channels;
  const steady = x.subarray(1000, 3000).map((value) => 1.25 * value);
  expect(snr(steady, y.subarray(1000, 3000))).toBeGreaterThan(115);
});

it.each([
  [undefined, /needs a response/],
  [sound(1, 0, 1), /has no samples/],
  [sound(3, 9, 1), /has 2 channels and the impulse response has 3/],
  [
    mono(Float64Array.of(1, Number.NaN)),
    /the impulse response: channel 1 has a sample that is NaN/,
  ],
  [mono(new Float64Array(100_000), 1000), /past the limit of 4194304/],
])('refuses a bad response (%#)', (impulse, message) => {
  expect(() => effect(sound(2, 9, 1), 'convolve', { impulse })).toThrow(message);
});
