// The quality of cross-synthesis, as means over every pair of some voices and some carriers.
//   node bench/cross.js [voice.wav ...] [--carriers carrier.wav ...]
//
//   clarity        see support/clarity.js; on the carriers given and a 110 Hz sawtooth
//   carrier pitch  voiced frames in which Praat finds the pitch of a 150 Hz sawtooth carrier
//   speaker pitch  voiced frames in which Praat finds the speaker's pitch, on white noise
//   splatter       the share of the energy above 1 kHz, when the carrier is a pure 440 Hz tone
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crossSynthesize } from '../dist/index.js';
import { readAudio, writeAudio } from '../dist/node/index.js';
import { fftSizeFor, powerSpectrum } from '../dist/src/kernels/spectra/fft.js';
import { clarity } from './support/clarity.js';
import { hasPraat, praatPitch } from './support/praat-pitch.js';
import { printTable } from './support/timing.js';

const SETTINGS = {
  'the default': {},
  '`--live`': { live: true },
  '`--bands 20`': { bands: 20 },
  '`--method lpc`': { method: 'lpc' },
  '`--engine lattice`': { engine: 'lattice' },
  '`--method cepstrum`': { method: 'cepstrum' },
};

const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}.wav`, import.meta.url));
const load = (paths, otherwise) =>
  Promise.all((paths.length ? paths : [fixture(otherwise)]).map((path) => readAudio(path)));
const words = [...process.argv.slice(2), '--carriers'];
const split = words.indexOf('--carriers');
const voices = await load(words.slice(0, split), 'voice');
const carriers = await load(words.slice(split + 1, -1), 'strings');
const noise = await readAudio(fixture('noise'));
const folder = mkdtempSync(join(tmpdir(), 'specenv-bench-'));
const judged = hasPraat();
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;

function tone(hz, harmonics, sampleRate) {
  const samples = new Float64Array(sampleRate);
  for (let k = 1; k <= harmonics && 2 * k * hz < sampleRate; k++) {
    for (let n = 0; n < sampleRate; n++)
      samples[n] += (0.2 * Math.sin((2 * Math.PI * k * hz * n) / sampleRate)) / k;
  }
  return { sampleRate, channels: [samples] };
}

async function pitchOf(sound) {
  await writeAudio(join(folder, 'sound.wav'), sound, { format: 'float32' });
  return praatPitch(join(folder, 'sound.wav'));
}

async function measure(voice, options) {
  const { sampleRate } = voice;
  const cross = (carrier) => crossSynthesize(voice, carrier, options);
  const spoken = judged ? await pitchOf(voice) : [];
  const share = async (carrier, target, tolerance) => {
    const found = judged ? await pitchOf(cross(carrier)) : [];
    return mean(
      spoken.flatMap((hz, i) =>
        hz > 0 ? [Math.abs(found[i] / (target ?? hz) - 1) < tolerance] : [],
      ),
    );
  };
  const [pure] = cross(tone(440, 1, sampleRate)).channels;
  const power = new Float64Array(fftSizeFor(pure.length) / 2 + 1);
  powerSpectrum(pure, power);
  const all = [tone(110, Infinity, sampleRate), ...carriers];
  return [
    mean(all.map((carrier) => clarity(voice.channels[0], cross(carrier).channels[0], sampleRate))),
    await share(tone(150, Infinity, sampleRate), 150, 0.03),
    await share(noise, undefined, 0.05),
    10 * Math.log10(sum(power.subarray((2000 * power.length) / sampleRate)) / sum(power)),
  ];
}

if (!judged) console.log('Praat is not installed, so pitch is not judged.');
const rows = [['Setting', 'Clarity', "Carrier's pitch", "Speaker's pitch", 'Splatter']];
for (const [name, options] of Object.entries(SETTINGS)) {
  const results = [];
  for (const voice of voices) results.push(await measure(voice, options));
  const [clear, kept, leaked, splatter] = results[0].map((_, i) =>
    mean(results.map((result) => result[i])),
  );
  const percent = (value) => (judged ? `${(100 * value).toFixed(0)}%` : '');
  rows.push([name, clear.toFixed(2), percent(kept), percent(leaked), `${splatter.toFixed(0)} dB`]);
}
printTable(rows);
rmSync(folder, { recursive: true });
