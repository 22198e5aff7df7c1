// Real envelopes with a known answer. The harmonics of a steady, recorded frame are measured, and a
// tone is made from only every second or third, with its amplitude and phase. That is the same voice
// at a higher pitch, and the harmonics that were left out say what lies between the rest.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { resample, trackPitch } from '../../dist/index.js';
import { readAudio } from '../../dist/node/index.js';

export const RATE = 16000;
export const TONE_SECONDS = 0.12;
/** Above this, most of a recorded voice is breath. */
const TOP_HZ = 4000;
const PERIODS = 4;
/** The pitch stays within this share for 20 ms on either side. */
const STEADY = 0.015;
const LEAST_PERIODICITY = 0.9;
const LEAST_GAP_SECONDS = 0.25;

/** Each harmonic as { re, im }, under a Hann window whose zeros fall on the others. */
function harmonicsAt(samples, time, pitchHz) {
  const [centre, half] = [time * RATE, (PERIODS * RATE) / pitchHz / 2];
  return Array.from({ length: Math.ceil(RATE / 2 / pitchHz) - 1 }, (_, k) => {
    const omega = (2 * Math.PI * (k + 1) * pitchHz) / RATE;
    let [re, im] = [0, 0];
    for (let n = Math.ceil(centre - half); n < centre + half; n++) {
      const value = ((samples[n] ?? 0) * (1 + Math.cos((Math.PI * (n - centre)) / half))) / half;
      re += value * Math.cos(omega * (n - centre));
      im += value * Math.sin(omega * (n - centre));
    }
    return { re, im };
  });
}

function steadyFrames(audio) {
  const pitch = trackPitch(audio, { minHz: 60, maxHz: 500 });
  let last = -Infinity;
  return pitch.filter(({ time, frequencyHz, periodicity }, m) => {
    const near = pitch.slice(Math.max(0, m - 4), m + 5);
    const steady = near.every((other) => Math.abs(other.frequencyHz / frequencyHz - 1) < STEADY);
    if (!steady || periodicity < LEAST_PERIODICITY || time < last + LEAST_GAP_SECONDS) return false;
    last = time;
    return true;
  });
}

/** The steady frames of every WAV file under a folder, as { pitchHz, harmonics }. */
export async function realFrames(folder) {
  const frames = [];
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.wav$/i.test(name));
  for (const name of names.sort()) {
    const { channels } = resample(await readAudio(join(folder, name)), RATE);
    for (const { time, frequencyHz } of steadyFrames({ sampleRate: RATE, channels })) {
      frames.push({ pitchHz: frequencyHz, harmonics: harmonicsAt(channels[0], time, frequencyHz) });
    }
  }
  return frames;
}

/** One sound with a tone for each frame. Tone m is centred at (m + 1)·TONE_SECONDS. */
export function thinnedTones(frames, every) {
  const length = TONE_SECONDS * RATE;
  const samples = new Float64Array((frames.length + 1) * length);
  frames.forEach(({ pitchHz, harmonics }, m) => {
    for (let k = every; k <= harmonics.length; k += every) {
      const { re, im } = harmonics[k - 1];
      const omega = (2 * Math.PI * k * pitchHz) / RATE;
      for (let n = -length / 2; n < length / 2; n++) {
        samples[(m + 1) * length + n] += re * Math.cos(omega * n) + im * Math.sin(omega * n);
      }
    }
  });
  return { sampleRate: RATE, channels: [samples] };
}

/** The harmonics left out above the first one kept, with the level of a straight line across the gap. */
export function hiddenHarmonics({ pitchHz, harmonics }, every) {
  const levelDb = (k) => 20 * Math.log10(Math.hypot(harmonics[k - 1].re, harmonics[k - 1].im));
  const hidden = [];
  for (let k = every; k * pitchHz < TOP_HZ; k++) {
    const past = k % every;
    if (past === 0) continue;
    const [below, above] = [levelDb(k - past), levelDb(k - past + every)];
    hidden.push({
      hz: k * pitchHz,
      levelDb: levelDb(k),
      lineDb: below + (past / every) * (above - below),
    });
  }
  return hidden;
}
