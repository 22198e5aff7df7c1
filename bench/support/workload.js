// The work that every speed job shares: 60 s of mono at 48 kHz, order 32, frame 1024, hop 256.
import { fileURLToPath } from 'node:url';
import { analyze, convertFilter, convertTrack, resample, trackToFilter } from '../../dist/index.js';
import { readAudio } from '../../dist/node/index.js';

export const RATE = 48_000;
export const FRAMING = { order: 32, frameSize: 1024, hop: 256 };
export const mono = (samples) => ({ sampleRate: RATE, channels: [samples] });

function noise(length, level) {
  let state = 1;
  return Float64Array.from({ length }, () => {
    state = (state * 48_271) % 2_147_483_647;
    return level * (state / 2 ** 30 - 1);
  });
}

/** A fixture looped for a minute over faint noise, since we skip silent frames and SPTK stops at them. */
async function minuteOf(name) {
  const path = fileURLToPath(new URL(`../../fixtures/${name}.wav`, import.meta.url));
  const [samples] = resample(await readAudio(path), RATE).channels;
  return mono(noise(60 * RATE, 3e-4).map((x, n) => x + samples[n % samples.length]));
}

export async function workload() {
  const [voice, strings] = await Promise.all(['voice', 'strings'].map(minuteOf));
  const track = analyze(voice, FRAMING);
  const direct = trackToFilter(analyze(strings, { ...FRAMING, average: true }), { to: 'direct' });
  const { gain, sections } = convertFilter(direct, { to: 'sos' });
  return {
    voice,
    strings,
    noise: mono(noise(60 * RATE, Math.sqrt(3))),
    track,
    reflections: convertTrack(track, { to: 'reflection' }),
    direct,
    // Zeros just inside the poles, so that every section has all five coefficients.
    sos: {
      form: 'sos',
      gain,
      sections: sections.map((s) => ({ ...s, b1: 0.9 * s.a1, b2: 0.81 * s.a2 })),
    },
    fir: { form: 'fir', b: Array.from(noise(2048, 0.02)) },
  };
}
