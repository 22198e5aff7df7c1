import { createEffect, effect, runProcessor } from 'specenv';
import { openAudio, readAudio, writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { scratch } from '../support/command.js';
import { mono, noise } from '../support/signals.js';

const { path } = scratch();
const sound = mono(noise(70_001), 16_000);
const echo = { delayMs: 30, gain: 0.5 };

async function opened() {
  await writeAudio(path('in.wav'), sound, { format: 'float64' });
  return openAudio(path('in.wav'));
}

it.each([false, true])(
  'streams a file through a processor, with keepLength %s',
  async (keepLength) => {
    const input = await opened();
    const result = runProcessor(input, createEffect('iir-comb', input, echo), { keepLength });
    await writeAudio(path('out.wav'), result, { format: input.format });
    const [whole] = effect(sound, 'iir-comb', echo).channels;
    expect(whole.length).toBeGreaterThan(70_001);
    const [streamed] = (await readAudio(path('out.wav'))).channels;
    expect(streamed).toEqual(keepLength ? whole.slice(0, 70_001) : whole);
  },
);

it('refuses a processor for other channels before it reads a block', async () => {
  const input = await opened();
  const stereo = createEffect('dc-block', { sampleRate: 16_000, channelCount: 2 });
  expect(() => runProcessor(input, stereo)).toThrow('takes 2 channels, but the audio has 1');
  input.close();
});
