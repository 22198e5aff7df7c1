import { readFileSync, writeFileSync } from 'node:fs';
import { decodeAudio } from 'specenv';
import { openAudio, readAudio, writeAudio } from 'specenv/node';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { readerOf } from '../../../../src/formats/audio/byte-reader.js';
import { PageWriter, readPages } from '../../../../src/formats/audio/compressed/ogg/pages.js';
import { unlace } from '../../../../src/formats/audio/compressed/webm/lacing.js';
import { asFile, BOTH_WAYS, join } from '../../../support/audio-files.js';
import { scratch } from '../../../support/command.js';
import { sine, snr } from '../../../support/signals.js';

const { path } = scratch();
const fixture = (kind) => readFileSync(new URL(`fixtures/tones.${kind}`, import.meta.url));
const TONES = [sine(36_000, 440, 48_000, 0.5), sine(36_000, 1000, 48_000, 0.25)];

async function repaged(bytes, change) {
  const writer = new PageWriter(7);
  const pages = [];
  for await (const page of readPages(readerOf(bytes, 'in'))) pages.push(writer.write(change(page)));
  return pages;
}

// A shift of two samples would bring the upper tone down to 12 dB.
describe.each(['opus', 'webm'])('tones.%s', (kind) => {
  describe.each(BOTH_WAYS)('from %s', (_, read) => {
    it('has the length and timing of what was encoded', async () => {
      const { sampleRate, channels, warnings } = await read(fixture(kind));
      expect([sampleRate, channels[0].length, warnings]).toEqual([48_000, 36_000, []]);
      for (const c of [0, 1]) expect(snr(TONES[c], channels[c])).toBeGreaterThan(20);
    });

    it('gives its start when it is cut, with a warning', async () => {
      const { channels, warnings } = await read(fixture(kind).subarray(0, -1000));
      expect(channels[0].length).toBeGreaterThan(20_000);
      expect(warnings).toEqual([expect.stringMatching(/is cut short/)]);
    });
  });
});

describe.each(['ogg', 'opus'])('an Ogg stream of tones.%s', (kind) => {
  it('whose counts start late has the length that it holds', async () => {
    const late = (page) => ({ ...page, granule: page.granule && page.granule + 4_800_000 });
    writeFileSync(path('late'), join(await repaged(fixture(kind), late)));
    const [whole] = (await asFile(fixture(kind))).channels;
    const stream = await openAudio(path('late'));
    stream.close();
    expect(stream.length).toBe(whole.length);
    expect((await readAudio(path('late'))).channels[0]).toEqual(whole);
  });

  it('that lacks a page in the middle is warned of', async () => {
    const pages = await repaged(fixture(kind), (page) => page);
    const { warnings } = await asFile(join(pages.slice(0, 4), pages.slice(5)));
    expect(warnings).toEqual([expect.stringMatching(/is damaged near/)]);
  });
});

it('writes Ogg Vorbis of the right length, with long tags, and the same bytes each time', async () => {
  const metadata = { tags: { INAM: 'x'.repeat(70_000) } };
  for (const name of ['a.ogg', 'b.ogg'])
    await writeAudio(path(name), { sampleRate: 48_000, channels: TONES }, { metadata });
  const back = await readAudio(path('a.ogg'));
  expect([back.channels[0].length, back.metadata]).toEqual([36_000, metadata]);
  for (const c of [0, 1]) expect(snr(TONES[c], back.channels[c])).toBeGreaterThan(25);
  expect(readFileSync(path('a.ogg')).equals(readFileSync(path('b.ogg')))).toBe(true);
});

it.each([
  ['Xiph', 1, [2, 255, 45, 2]],
  ['EBML', 3, [2, 0x41, 0x2c, 0x5e, 0xd5]],
])('splits a block with %s lacing', (_, lacing, head) => {
  const packets = unlace(Uint8Array.from([...head, ...Array(305).fill(0)]), lacing);
  expect(packets.map(({ length }) => length)).toEqual([300, 2, 3]);
});

describe('where WebAssembly is forbidden', () => {
  afterEach(() => vi.restoreAllMocks());

  it.each(['mp3', 'ogg', 'opus', 'webm'])('%s is refused with the cause', async (kind) => {
    vi.spyOn(WebAssembly, 'Module').mockImplementation(function forbidden() {
      throw new Error('refused by the policy');
    });
    await expect(decodeAudio(fixture(kind))).rejects.toThrow(/needs WebAssembly.*by the policy/);
  });
});
