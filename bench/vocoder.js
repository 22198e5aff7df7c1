// The single-pitch vocoder's quality, as means over recordings of speech. docs/vocoder.md defines
// each measure.
//   node bench/vocoder.js [folder of recordings | voice.wav ...]
// Of a folder it takes the files named for speech. With no argument it takes the synthetic fixture.
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vocode } from '../dist/index.js';
import { readAudio, writeAudio } from '../dist/node/index.js';
import { clarity } from './support/clarity.js';
import { hasPraat, praatPitch, praatShift, shareOnTarget } from './support/praat-pitch.js';

const SHIFTS = [-4, 4];
const STRETCH = 1.5;
const MOST_SECONDS = 6;
const MOVING = ['residual', 'pulse'];
const MODES = {
  residual: { excitation: 'residual' },
  pulse: { excitation: 'pulse' },
  saw: { excitation: 'saw' },
  'saw, 20 bands': { excitation: 'saw', bands: 20 },
  noise: { excitation: 'noise' },
};

function voicesIn(path) {
  if (!statSync(path).isDirectory()) return path;
  const names = readdirSync(path).filter((name) => /speech|arctic/.test(name));
  return names.map((name) => join(path, name));
}

const given = process.argv.slice(2).flatMap(voicesIn);
const paths = given.length
  ? given
  : [fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url))];
const folder = mkdtempSync(join(tmpdir(), 'specenv-bench-'));
const [INPUT, OUTPUT, BACK] = ['in.wav', 'out.wav', 'back.wav'].map((name) => join(folder, name));
const judged = hasPraat();
const results = {};
const run = (audio, options) => vocode(audio, { ...options, onWarning() {} });

function record(row, column, value) {
  results[row] ??= {};
  results[row][column] ??= [];
  results[row][column].push(value);
}

async function pitchOf(audio, path) {
  await writeAudio(path, audio, { format: 'float32' });
  return praatPitch(path);
}

async function measure(voice) {
  const spoken = judged && (await pitchOf(voice, INPUT));
  const clarityOf = ({ channels }) => clarity(voice.channels[0], channels[0], voice.sampleRate);
  for (const [name, options] of Object.entries(MODES)) {
    const result = run(voice, options);
    record(name, 'clarity', clarityOf(result));
    if (judged && name === 'noise') {
      record(name, 'old pitch', shareOnTarget(spoken, await pitchOf(result, OUTPUT), 0));
    }
  }
  for (const excitation of MOVING) {
    const slow = run(voice, { excitation, stretch: STRETCH });
    record(excitation, 'stretched', clarityOf(run(slow, { excitation, stretch: 1 / STRETCH })));
    for (const pitch of SHIFTS) {
      const moved = run(voice, { excitation, pitch });
      record(excitation, 'shifted', clarityOf(run(moved, { excitation, pitch: -pitch })));
      if (!judged) continue;
      record(excitation, 'on pitch', shareOnTarget(spoken, await pitchOf(moved, OUTPUT), pitch));
    }
  }
  for (const pitch of judged ? SHIFTS : []) {
    praatShift(INPUT, pitch, OUTPUT);
    praatShift(OUTPUT, -pitch, BACK);
    record("Praat's overlap-add", 'on pitch', shareOnTarget(spoken, praatPitch(OUTPUT), pitch));
    record("Praat's overlap-add", 'shifted', clarityOf(await readAudio(BACK)));
  }
}

try {
  for (const path of paths) {
    const { sampleRate, channels } = await readAudio(path);
    await measure({ sampleRate, channels: [channels[0].subarray(0, MOST_SECONDS * sampleRate)] });
  }
} finally {
  rmSync(folder, { recursive: true });
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const score = (value) => value.toFixed(3);
const COLUMNS = {
  'on pitch': percent,
  clarity: score,
  shifted: score,
  stretched: score,
  'old pitch': percent,
};
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const print = (name, cells) =>
  console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(11)).join(''));

print(`${paths.length} voices`, Object.keys(COLUMNS));
for (const [name, row] of Object.entries(results)) {
  const columns = Object.entries(COLUMNS);
  print(
    name,
    columns.map(([column, show]) => (row[column] ? show(mean(row[column])) : '')),
  );
}
if (!judged) console.log('Install Praat to measure the pitch.');
