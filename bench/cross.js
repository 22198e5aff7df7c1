// The quality of cross-synthesis on recorded voices. docs/cross-synthesis.md defines each measure.
//   node bench/cross.js [folder of recordings] [settings] [dark] [drums] [tracks]
// With no folder it takes the synthetic fixtures. With no table named it prints them all.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze, crossSynthesize } from '../dist/index.js';
import { readAudio, writeAudio } from '../dist/node/index.js';
import { clarity } from './support/clarity.js';
import { bandPowers, darkened, hitsOf, tone } from './support/cross-signals.js';
import { hasPraat, praatPitch } from './support/praat-pitch.js';
import { printTable } from './support/timing.js';

const METHODS = {
  'the default': {},
  '`--live`': { live: true },
  '`--method lpc`': { method: 'lpc' },
};
const SETTINGS = {
  ...METHODS,
  '`--bands 20`': { bands: 20 },
  '`--engine lattice`': { engine: 'lattice' },
  '`--method cepstrum`': { method: 'cepstrum' },
};
const TUNED_ON = ['speech-female.wav', 'speech-male.wav', 'arctic_a0007.wav'];
const OTHERS = ['librispeech-198.ogg', 'librispeech-3436.ogg', 'librispeech-5703.ogg'];
const CARRIERS = ['orchestra.wav', 'ocean.wav', 'organ-C3.wav'];
const MOST_SECONDS = 6;

const TABLES = { settings, dark, drums, tracks };
const words = process.argv.slice(2);
const data = words.find((word) => !(word in TABLES));
const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}.wav`, import.meta.url));
const load = (names, otherwise) =>
  Promise.all(
    (data ? names.map((name) => join(data, name)) : [fixture(otherwise)]).map(async (path) => {
      const { sampleRate, channels } = await readAudio(path);
      return { sampleRate, channels: [channels[0].subarray(0, MOST_SECONDS * sampleRate)] };
    }),
  );
const groups = [await load(TUNED_ON, 'voice'), await load(OTHERS, 'voice')];
const voices = groups.flat();
const carriers = await load(CARRIERS, 'strings');
const folder = mkdtempSync(join(tmpdir(), 'specenv-bench-'));
const judged = hasPraat();

const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const decibels = (ratio) => 10 * Math.log10(ratio);
const inDb = (level) => `${level.toFixed(0).replace(/^-0$/, '0')} dB`;
const percent = (share) => (judged ? `${(100 * share).toFixed(0)}%` : '');
const cross = (modulator, carrier, options) =>
  crossSynthesize(modulator, carrier, { ...options, onWarning() {} });
const saw = (hz, { sampleRate }) => tone(hz, Infinity, sampleRate);
const clarityOf = (voice, result) =>
  clarity(voice.channels[0], result.channels[0], voice.sampleRate);

async function pitchOf(sound) {
  if (!judged) return [];
  await writeAudio(join(folder, 'sound.wav'), sound, { format: 'float32' });
  return praatPitch(join(folder, 'sound.wav'));
}

async function settings() {
  const noise = await readAudio(fixture('noise'));
  const spoken = [];
  for (const voice of voices) spoken.push(await pitchOf(voice));
  const rows = [
    ['Setting', 'Clarity', 'On LibriSpeech', "Carrier's pitch", "Speaker's pitch", 'Splatter'],
  ];
  for (const [name, options] of Object.entries(SETTINGS)) {
    const share = async (carrierFor, target, tolerance) => {
      const shares = [];
      for (const [v, voice] of voices.entries()) {
        const found = await pitchOf(cross(voice, carrierFor(voice), options));
        const isNear = (hz, i) => Math.abs(found[i] / (target ?? hz) - 1) < tolerance;
        shares.push(mean(spoken[v].flatMap((hz, i) => (hz > 0 ? [isNear(hz, i)] : []))));
      }
      return percent(mean(shares));
    };
    const clear = (voice) =>
      mean(
        [saw(110, voice), ...carriers].map((one) => clarityOf(voice, cross(voice, one, options))),
      );
    const splatter = (voice) => {
      const frames = bandPowers(cross(voice, tone(440, 1, voice.sampleRate), options), 1000, 1000);
      return decibels(sum(frames.map(({ high }) => high)) / sum(frames.map(({ low }) => low)));
    };
    rows.push([
      name,
      ...groups.map((group) => mean(group.map(clear)).toFixed(2)),
      await share((voice) => saw(150, voice), 150, 0.03),
      await share(() => noise, undefined, 0.05),
      inDb(mean(voices.map(splatter))),
    ]);
  }
  return rows;
}

function dark() {
  const carrier = darkened(carriers.at(-1), 1500);
  const rows = [['Setting', 'Clarity', 'Hiss', 'Thump']];
  for (const [name, options] of Object.entries(METHODS)) {
    for (const noiseDb of [undefined, -30]) {
      const results = voices.map((voice) => {
        const result = cross(voice, carrier, { ...options, noiseDb });
        const [spoken, made] = [voice, result].map((sound) => bandPowers(sound, 2000, 4000));
        const loudest = Math.max(...spoken.map(({ high }) => high));
        const isHiss = (_, i) => spoken[i].high > Math.max(3 * spoken[i].low, loudest / 100);
        const within = (frames, band) => sum(frames.filter(isHiss).map((frame) => frame[band]));
        const change = (band) => decibels(within(made, band) / within(spoken, band));
        return [clarityOf(voice, result), change('high'), change('low')];
      });
      const [clear, hiss, thump] = [0, 1, 2].map((i) => mean(results.map((result) => result[i])));
      const setting = noiseDb ? `${name}, \`--noise-db ${noiseDb}\`` : name;
      rows.push([setting, clear.toFixed(2), inDb(hiss), inDb(thump)]);
    }
  }
  return rows;
}

async function drums() {
  if (!data) return [['The drums need recordings.']];
  const [drum] = await load(['mridangam.wav']);
  const span = Math.round(drum.sampleRate / 100);
  const hits = hitsOf(drum);
  const energy = ({ channels }, from) =>
    sum(channels[0].slice(from, from + span).map((x) => x * x));
  const row = (name, sound) => [
    name,
    ...[span, 0].map((early) =>
      inDb(mean(hits.map((at) => decibels(energy(sound, at - early) / energy(drum, at))))),
    ),
  ];
  return [
    ['Setting', 'Before', 'After'],
    row(`the drum's own ${hits.length} hits`, drum),
    ...Object.entries(METHODS).map(([name, one]) => row(name, cross(drum, saw(110, drum), one))),
  ];
}

function tracks() {
  const row = (name, modulatorOf) => [
    name,
    mean(voices.map((one) => clarityOf(one, cross(modulatorOf(one), saw(110, one))))).toFixed(2),
  ];
  return [
    ['Modulator', 'Clarity'],
    row('the sound', (voice) => voice),
    ...['filter-bank', 'true-envelope', 'lpc', 'cepstrum'].map((method) =>
      row(`a track by \`${method}\``, (voice) => analyze(voice, { method })),
    ),
  ];
}

if (!judged) console.log('Praat is not installed, so pitch is not judged.');
const chosen = words.filter((word) => word in TABLES);
for (const name of chosen.length ? chosen : Object.keys(TABLES)) printTable(await TABLES[name]());
rmSync(folder, { recursive: true });
