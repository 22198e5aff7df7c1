// Through ffmpeg, channels keep their order, and a layout is either kept or warned of.
import { readAudio, writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { scratch } from '../support/command.js';
import { sine } from '../support/signals.js';

const RATE = 48_000;
const { path } = scratch();

/** Each channel has a tone of its own, low enough for an LFE channel. */
async function written(extension, channelCount, channelMask) {
  const name = path(`out.${extension}`);
  const channels = Array.from({ length: channelCount }, (_, c) =>
    sine(RATE / 2, 40 + 10 * c, RATE, 0.2),
  );
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  await writeAudio(name, { sampleRate: RATE, channels }, { metadata: { channelMask }, onWarning });
  const back = await readAudio(name);
  const order = back.channels.map((found) => {
    const likeness = channels.map((tone) =>
      tone.reduce((sum, x, i) => sum + x * (found[i] ?? 0), 0),
    );
    return likeness.indexOf(Math.max(...likeness));
  });
  expect(order).toEqual([...channels.keys()]);
  return { warnings, channelMask: back.metadata.channelMask };
}

it.each([
  ['opus', 3, 0x7],
  ['opus', 4, 0x33],
  ['opus', 5, 0x37],
  ['opus', 6, 0x3f],
  ['opus', 7, 0x70f],
  ['opus', 8, 0x63f],
  ['webm', 5, 0x37],
  ['webm', 7, 0x70f],
  ['ogg', 6, 0x3f],
  ['m4a', 6, 0x3f],
  ['wv', 4, 0xf],
  ['caf', 4, 0xf],
])('%s keeps %i channels with the mask %i', async (extension, count, channelMask) => {
  expect(await written(extension, count, channelMask)).toEqual({ warnings: [], channelMask });
});

it.each([
  ['ogg', 3, 0xb, /FL FR FC, where the sound had FL FR LFE/],
  ['ogg', 4, 0x107, /FL FR BL BR, where the sound had FL FR FC BC/],
  ['ogg', 6, 0, /LFE BL BR, where the sound had none/],
  ['mka', 4, 0xf, /without the channels' loudspeakers/],
  ['au', 4, 0xf, /without the channels' loudspeakers/],
  ['opus', 3, 0xb, /without the channels' loudspeakers/],
  ['opus', 2, 0x30, /without the channels' loudspeakers/],
  ['aiff', 2, 0x30, /without the channels' loudspeakers/],
])('%s warns of %i channels with the mask %i', async (extension, count, mask, message) => {
  expect((await written(extension, count, mask)).warnings).toEqual([
    expect.stringMatching(message),
  ]);
});

it.each([
  ['opus', 4, 0],
  ['mka', 4, 0],
  ['mka', 2, 3],
  ['mp3', 2, 3],
  ['m4a', 1, 4],
])('%s has nothing to say of %i channels with the mask %i', async (extension, count, mask) => {
  expect((await written(extension, count, mask)).warnings).toEqual([]);
});
