import { analyze, chain, createEffect, encodeWav, runProcessor } from 'specenv';
import { openAudio, writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { scratch } from '../../support/command.js';
import { mono, noise } from '../../support/signals.js';

const { path } = scratch();
const sound = mono(noise(500, 1, 0.1), 8000);
const echo = (sampleRate) => chain(createEffect('fir-comb', { sampleRate, channelCount: 1 }));
const block = () => new Float32Array(64);

async function writtenTwice(stream) {
  await writeAudio(path('first.wav'), stream);
  await writeAudio(path('second.wav'), stream);
}

async function* ownBlocks() {
  yield sound.channels;
}

await writeAudio(path('in.wav'), sound);
const opened = () => openAudio(path('in.wav'));

it.each([
  ['a file read twice', async () => writtenTwice(await opened()), /in\.wav has been read/],
  [
    'a result read twice',
    async () => writtenTwice(runProcessor(await opened(), echo(8000))),
    /read already/,
  ],
  [
    'a generator read twice',
    () => writtenTwice({ sampleRate: 8000, channelCount: 1, blocks: ownBlocks() }),
    /read already/,
  ],
  ['another rate', () => runProcessor(sound, echo(16_000)), /16000.*8000|8000.*16000/],
  ['a chain of two rates', () => chain(echo(16_000), echo(8000)), /16000.*8000|8000.*16000/],
  ['bare arrays', () => echo(8000).process(block(), block()), /as in \[samples\]/],
  ['a short output', () => echo(8000).process([block()], [new Float32Array(8)]), /room for 8/],
  ['integers', () => echo(8000).process([block()], [new Int16Array(64)]), /must be floats/],
  ['a promise', () => analyze(Promise.resolve(sound)), /await it/],
  ['an AudioBuffer', () => encodeWav({ getChannelData() {} }), /fromAudioBuffer/],
])('%s is a typed error', async (_, misuse, message) => {
  await expect((async () => misuse())()).rejects.toMatchObject({
    name: 'SpecenvError',
    message: expect.stringMatching(message),
  });
});
