// The vocoder's quality and speed, as means over some recordings of speech.
//   node bench/vocoder.js [voice.wav ...]
//
//   on pitch    voiced frames that Praat finds within 50 cents of the target, at −4 and +4 semitones
//   old pitch   voiced frames in which Praat still finds the speaker's pitch
//   clarity     see support/clarity.js; pitch and formants are not shifted
//   speed       seconds of sound for each second of processor time, at the best of three runs
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vocode } from '../dist/index.js';
import { readAudio, writeAudio } from '../dist/node/index.js';
import { clarity } from './support/clarity.js';
import { hasPraat, praatPitch, praatShift, shareOnTarget } from './support/praat-pitch.js';

const SHIFTS = [-4, 4];
const MODES = {
  pulse: { excitation: 'pulse' },
  residual: { excitation: 'residual' },
  noise: { excitation: 'noise' },
  saw: { excitation: 'saw' },
  'saw, 20 bands': { excitation: 'saw', bands: 20 },
};

const given = process.argv.slice(2);
const paths = given.length
  ? given
  : [fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url))];
const folder = mkdtempSync(join(tmpdir(), 'specenv-bench-'));
const [INPUT, OUTPUT] = ['in.wav', 'out.wav'].map((name) => join(folder, name));
const judged = hasPraat();
const results = {};

function record(row, column, value) {
  results[row] ??= {};
  results[row][column] ??= [];
  results[row][column].push(value);
}

async function pitchOf(audio, path) {
  await writeAudio(path, audio, { format: 'float32' });
  return praatPitch(path);
}

function speedOf(voice, options) {
  const seconds = [1, 2, 3].map(() => {
    const start = process.cpuUsage();
    vocode(voice, options);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return voice.channels[0].length / voice.sampleRate / Math.min(...seconds);
}

async function measure(voice) {
  const spoken = judged && (await pitchOf(voice, INPUT));
  for (const [name, options] of Object.entries(MODES)) {
    const shifts = name === 'pulse' || name === 'residual';
    const result = vocode(voice, options);
    record(name, 'clarity', clarity(voice.channels[0], result.channels[0], voice.sampleRate));
    record(name, 'speed', speedOf(voice, shifts ? { ...options, pitch: 4, formant: 2 } : options));
    if (!judged) continue;
    if (name === 'noise') {
      record(name, 'old pitch', shareOnTarget(spoken, await pitchOf(result, OUTPUT), 0));
    }
    for (const pitch of shifts ? SHIFTS : []) {
      const heard = await pitchOf(vocode(voice, { ...options, pitch }), OUTPUT);
      record(name, 'on pitch', shareOnTarget(spoken, heard, pitch));
    }
  }
  for (const pitch of judged ? SHIFTS : []) {
    praatShift(INPUT, pitch, OUTPUT);
    record("Praat's overlap-add", 'on pitch', shareOnTarget(spoken, praatPitch(OUTPUT), pitch));
  }
}

try {
  for (const path of paths) {
    const { sampleRate, channels } = await readAudio(path);
    await measure({ sampleRate, channels: channels.slice(0, 1) });
  }
} finally {
  rmSync(folder, { recursive: true });
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const COLUMNS = {
  'on pitch': percent,
  'old pitch': percent,
  clarity: (value) => value.toFixed(3),
  speed: (times) => `${times.toFixed(0)}×`,
};
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const print = (name, cells) =>
  console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(11)).join(''));

print('', Object.keys(COLUMNS));
for (const [name, row] of Object.entries(results)) {
  const columns = Object.entries(COLUMNS);
  print(
    name,
    columns.map(([column, show]) => (row[column] ? show(mean(row[column])) : '')),
  );
}
if (!judged) console.log('Install Praat to measure the pitch.');
