import { expect, it } from 'vitest';
import { chain } from '../../src/dsp/streaming/chain.js';
import { drive } from '../../src/dsp/streaming/driver.js';
import { runProcessor } from '../../src/dsp/streaming/run-processor.js';
import { createEffect, effect } from '../../synthesis/effects/effects.js';
import { createFilter, filter } from '../../synthesis/filter.js';
import { processorContract } from '../support/contract.js';
import { lpcFrame, mono, noise, snr, stablePolynomial } from '../support/signals.js';

const format = { sampleRate: 8000, channelCount: 1 };

/** Changes nothing, late. */
function late(latency) {
  const delay = createEffect('allpass', format, { delayMs: latency / 8, gain: 0 });
  const [process, flush, reset] = [delay.process, delay.flush, delay.reset].map((method) =>
    method.bind(delay),
  );
  return { inputChannels: 1, outputChannels: 1, latency, process, flush, reset };
}

const room = { rt60: 0.2, channels: 2 };

processorContract(
  'a chain',
  () =>
    chain(
      late(300),
      createEffect('phaser', format),
      late(4500),
      createEffect('reverb', format, room),
    ),
  { neutral: () => chain(late(3000), chain(late(1), late(77))) },
);

it('gives what its links give one after another, with sweeps on time and every tail', () => {
  const audio = mono(noise(5000), 8000);
  const apart = effect(effect(audio, 'flanger', { rateHz: 5 }), 'reverb', room);
  const links = [late(4100), createEffect('flanger', format, { rateHz: 5 }), late(9)];
  const joined = drive(chain(...links, createEffect('reverb', format, room)), audio, {
    tail: true,
  });
  for (const c of [0, 1]) expect(snr(apart.channels[c], joined.channels[c])).toBe(Infinity);
});

it('refuses links that do not fit', () => {
  const [wide, link] = [createEffect('reverb', format, room), late(1)];
  expect(() => chain()).toThrow(/needs a processor/);
  expect(() => chain(link, 'reverb')).toThrow(/link 2 of the chain must be a processor/);
  expect(() => chain(link, link)).toThrow(/already in it/);
  expect(() => chain(wide, link)).toThrow(/takes 1 channels, but the one before it gives 2/);
  expect(() => chain(Object.assign(late(1), { ratio: 2 }))).toThrow(/number of samples/);
});

it('keeps a moving envelope in time after a convolution', () => {
  const audio = mono(noise(5000), 8000);
  const impulse = mono(noise(300, 2), 8000);
  const frames = [1, 2, 3].map((seed) => lpcFrame(stablePolynomial(8, 0.9, seed), 1, seed / 8));
  const track = { kind: 'lpc', sampleRate: 8000, frames };
  const options = { engine: 'sos' };
  const [apart] = filter(effect(audio, 'convolve', { impulse }), track, options).channels;
  const both = chain(
    createEffect('convolve', format, { impulse }),
    createFilter(track, format, options),
  );
  const [whole] = runProcessor(audio, both).channels;
  expect(snr(apart, whole.subarray(0, apart.length))).toBeGreaterThan(250);
  expect(runProcessor(audio, both, { keepLength: true }).channels[0]).toEqual(
    whole.subarray(0, 5000),
  );
  expect(() => runProcessor({ ...audio, channels: [whole, whole] }, both)).toThrow(
    /takes 1 channels/,
  );
});
