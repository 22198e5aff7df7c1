import { describe, expect, it } from 'vitest';
import { aiff, BOTH_WAYS, big, chunk, comm, little, ssnd } from '../../../support/audio-files.js';

const CODES = [0, 256, -32768, 12288];
const VALUES = CODES.map((code) => code / 32768);
const bigFloats = Buffer.from(Float32Array.from(VALUES).buffer).swap32();

describe.each(BOTH_WAYS)('AIFF from %s', (_, read) => {
  it.each([
    ['AIFF', '', 8, big(1, ...CODES.map((code) => code / 256))],
    ['AIFF', '', 16, big(2, ...CODES)],
    ['AIFC', 'NONE', 24, big(3, ...CODES.map((code) => code * 256))],
    ['AIFC', 'sowt', 16, little(2, ...CODES)],
    ['AIFC', 'fl32', 32, bigFloats],
  ])('reads %s %s at %i bits, past an offset', async (kind, coding, bits, samples) => {
    const audio = await read(aiff(kind, comm(1, 4, bits, coding), ssnd(samples, 6)));
    expect([audio.sampleRate, [...audio.channels[0]], audio.warnings]).toEqual([8000, VALUES, []]);
  });

  it('turns its title and markers into tags and cues', async () => {
    const marks = [
      big(2, 2),
      big(2, 1),
      big(4, 4000),
      '\x02go\0',
      big(2, 2),
      big(4, 8000),
      '\x03end',
    ];
    const extras = [chunk('NAME', 'odd', { order: big }), chunk('MARK', marks, { order: big })];
    const { metadata } = await read(aiff('AIFF', comm(1, 4, 16), extras, ssnd(big(2, ...CODES))));
    expect(metadata).toEqual({
      tags: { INAM: 'odd' },
      cues: [
        { time: 0.5, label: 'go' },
        { time: 1, label: 'end' },
      ],
    });
  });

  it('gives what is there of a cut file, with a warning', async () => {
    const audio = await read(aiff('AIFF', comm(1, 4, 16), ssnd(big(2, ...CODES))).subarray(0, -2));
    expect([...audio.channels[0]]).toEqual(VALUES.slice(0, 3));
    expect(audio.warnings).toEqual([expect.stringMatching(/cut short/)]);
  });

  it('names a coding that it cannot read', async () => {
    const bytes = aiff('AIFC', comm(1, 4, 16, 'MAC3'), ssnd(big(2, ...CODES)));
    await expect(read(bytes)).rejects.toThrow(/"MAC3".*\n.*ffmpeg -i/);
  });
});
