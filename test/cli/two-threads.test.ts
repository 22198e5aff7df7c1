import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readAudio, writeAudio } from 'specenv/node';
import { expect, it } from 'vitest';
import { ROOT, scratch } from '../support/command.js';
import { mono, sine } from '../support/signals.js';

const { path, attempt } = scratch();
const fixture = async (name) => (await readAudio(join(ROOT, `fixtures/${name}.wav`))).channels[0];
const [voice, strings] = await Promise.all(['voice', 'strings'].map(fixture));
// Longer than the ring between the threads, once it is stereo.
const long = Float64Array.from([...voice, ...strings, ...voice]);
await writeAudio(path('in.wav'), mono(long));
await writeAudio(path('wide.wav'), {
  sampleRate: 48_000,
  channels: [strings, strings.toReversed()],
});
await writeAudio(path('dark.wav'), mono(sine(9000, 147, 44_100, 0.3)));
await writeAudio(path('huge.wav'), mono(strings.map((x) => x * 1e30)), { format: 'float64' });

it.each([
  ['cross in.wav wide.wav --formant 0:0,3:4 --mix 0.8 --noise-db -30', 0, /^/],
  ['cross in.wav wide.wav --method lpc --flatten 0:1,3:0.5 --gate-db -40', 0, /^/],
  ['cross in.wav dark.wav', 0, /too little treble/],
  ['vocode in.wav --pitch 3', 0, /^/],
  ['vocode in.wav --excitation pulse --stretch 0:1,2:0.6 --scale chromatic', 0, /no single pitch/],
  ['vocode wide.wav --pitch -2 --stretch 1.2', 0, /^/],
  ['cross in.wav huge.wav', 1, /too large/],
])('%s gives the same bytes and words on two threads as on one', (line, status, words) => {
  const [one, two] = [1, 2].map((jobs) => {
    const done = attempt(
      ...line.split(' '),
      '-o',
      'out.wav',
      '--format',
      'float64',
      '--jobs',
      jobs,
    );
    return { ...done, bytes: readFileSync(path('out.wav')) };
  });
  expect([one.status, one.stderr]).toEqual([status, expect.stringMatching(words)]);
  expect([two.status, two.stderr, two.bytes.equals(one.bytes)]).toEqual([status, one.stderr, true]);
});
