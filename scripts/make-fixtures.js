// Makes the sounds in fixtures/: speech from espeak-ng, and two synthesised carriers.
// Run `npm run build` first; espeak-ng must be on the PATH.
import { execFileSync } from 'node:child_process';
import { decodeAudio, resample } from '../dist/index.js';
import { writeAudio } from '../dist/node/index.js';

const RATE = 44_100;
const WORDS = 'We are the strings, and now we can talk. Any sound may borrow a voice.';

function random(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Three detuned sawtooth players to a note, each with a vibrato of its own, on a D minor ninth. */
function strings(seconds) {
  const next = random(1);
  const samples = new Float64Array(seconds * RATE);
  for (const note of [50, 57, 62, 65, 69, 76]) {
    for (const cents of [-7, 0, 7]) {
      const hz = 440 * 2 ** ((note - 69) / 12 + cents / 1200);
      const [speed, start] = [4.5 + 1.5 * next(), 7 * next()];
      for (let n = 0, phase = 7 * next(); n < samples.length; n++) {
        phase +=
          (2 * Math.PI * hz * (1 + 0.003 * Math.sin(start + (2 * Math.PI * speed * n) / RATE))) /
          RATE;
        for (let k = 1; k * hz < 16_000; k++)
          samples[n] += Math.sin(k * phase) / (k * Math.hypot(1, (k * hz) / 4000));
      }
    }
  }
  return samples;
}

function noise(seconds) {
  const next = random(2);
  return Float64Array.from({ length: seconds * RATE }, () => next() + next() + next() - 1.5);
}

const speech = execFileSync('espeak-ng', ['-v', 'en-us', '-s', '160', '--stdout', WORDS]);
const sounds = {
  voice: resample(await decodeAudio(speech, { onWarning() {} }), RATE).channels[0],
  strings: strings(4),
  noise: noise(2),
};
for (const [name, samples] of Object.entries(sounds)) {
  const peak = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const channels = [samples.map((x) => (0.4 * x) / peak)];
  await writeAudio(`fixtures/${name}.wav`, { sampleRate: RATE, channels }, { format: 'pcm16' });
}
