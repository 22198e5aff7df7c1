import { readFileSync, writeFileSync } from 'node:fs';
import { readAudio, writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { chunk, fmt, little, wav } from '../../../support/audio-files.js';
import { scratch } from '../../../support/command.js';
import { noise } from '../../../support/signals.js';

const { path, specenv } = scratch();
const smpl = (period, first, last) =>
  chunk('smpl', [little(4, 71, 3, period, 60, 2 ** 30, 0, 0, 1, 2, 9, 1, first, last, 0, 4), 'ab']);
const ixml = (rate, bits, low, high) =>
  `<BWFXML><NOTE>8000</NOTE><FILE_SAMPLE_RATE>${rate}</FILE_SAMPLE_RATE><AUDIO_BIT_DEPTH>${bits}</AUDIO_BIT_DEPTH><TIMESTAMP_SAMPLE_RATE>8000</TIMESTAMP_SAMPLE_RATE><BWF_TIME_REFERENCE_LOW>${low}</BWF_TIME_REFERENCE_LOW> <BWF_TIME_REFERENCE_HIGH>${high}</BWF_TIME_REFERENCE_HIGH></BWFXML>`;
const notes = chunk('iXML', ixml(8000, 16, 2 ** 31 + 1, 0));
writeFileSync(
  path('in.wav'),
  wav(fmt(), chunk('data', Buffer.alloc(4000)), smpl(125_000, 100, 899), notes),
);

it('moves loops and the counts of iXML with the rate, and keeps the rest', () => {
  specenv('convert', 'in.wav', '-o', 'out.wav', '--rate', 16_000, '--format', 'pcm24');
  const bytes = readFileSync(path('out.wav'));
  expect(bytes.includes(smpl(62_500, 200, 1799))).toBe(true);
  expect(bytes.includes(ixml(16_000, 24, 2, 1))).toBe(true);
});

it('carries the note and the loops through AIFF, and names what it leaves', async () => {
  expect(specenv('convert', 'in.wav', '-o', 'out.aiff').stderr).toMatch(/without iXML/);
  expect((await readAudio(path('out.aiff'))).metadata.sampler).toEqual({
    note: 60.25,
    loops: [{ time: 100 / 8000, duration: expect.closeTo(0.1, 9), direction: 'alternating' }],
  });
});

it('says so when a stretch leaves the loops behind', async () => {
  const { stderr } = specenv('vocode', 'in.wav', '--stretch', 2, '-o', 'long.wav');
  expect(stderr).toMatch(/loops are left out/);
  expect((await readAudio(path('long.wav'))).metadata.sampler.loops).toEqual([]);
});

it.each(['pcm16', 'pcm24', 'pcm32', 'float32', 'float64'])(
  'AIFF holds what WAV holds in %s',
  async (format) => {
    const sound = { sampleRate: 22_050, channels: [noise(20_001, 1, 0.1)] };
    const metadata = { tags: { INAM: 'odd' }, cues: [{ time: 0.5, label: 'ab' }, { time: 0 }] };
    for (const name of ['a.wav', 'a.aif'])
      await writeAudio(path(name), sound, { format, metadata });
    expect(await readAudio(path('a.aif'))).toEqual(await readAudio(path('a.wav')));
  },
);
