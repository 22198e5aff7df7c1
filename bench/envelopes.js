// How close each estimator comes to the envelopes of real voices, and of synthetic vowels.
//
//   node bench/envelopes.js [FOLDER [singing.wav]]
//
// The folder holds recorded speech as WAV files. The file is a singer, for measuring flicker.
import { METHODS as NAMED } from '../dist/analysis/methods.js';
import { analyze, evaluate, trackPitch } from '../dist/index.js';
import { readAudio } from '../dist/node/index.js';
import { cheapTrick } from './support/cheaptrick.js';
import {
  hiddenHarmonics,
  RATE,
  realFrames,
  TONE_SECONDS,
  thinnedTones,
} from './support/hidden-harmonics.js';
import { knownVoices, PITCHES, SETS } from './support/known-voices.js';

const METHODS = Object.keys(NAMED);
const YARDSTICK = 'CheapTrick, given the pitch';
const SEEDS = [3, 4, 5, 6];
const STEP_SECONDS = 0.05;
const TIMES = [0.1, 0.15, 0.2];
const MOST_AUTO_DB = 1.5;
/** The range of the recorded pitch, and which harmonics are kept. */
const THINNINGS = [
  { fromHz: 80, toHz: 140, every: 2 },
  { fromHz: 80, toHz: 140, every: 3 },
  { fromHz: 180, toHz: 260, every: 2 },
];
const MOST_FRAMES = 400;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
const between = (from, to) => Array.from({ length: 400 }, (_, i) => from + ((to - from) * i) / 399);
const voicesAt = (set, pitchHz) => SEEDS.flatMap((seed) => knownVoices(set, pitchHz, seed));
const analyzeTone = ({ audio }, method) =>
  analyze(audio, { method, hop: STEP_SECONDS * audio.sampleRate });

function deviation(values) {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

function printTable(title, columns, rows) {
  console.log(`\n| ${[title, ...columns].join(' | ')} |\n|${' --- |'.repeat(columns.length + 1)}`);
  for (const [name, values] of Object.entries(rows)) {
    console.log(`| ${[name, ...values.map((value) => value.toFixed(2))].join(' | ')} |`);
  }
}

/** The dB rms between the estimate and the truth, from the pitch to 5 kHz, whatever their levels. */
function errorDb(voice, method) {
  const hertz = between(voice.pitchHz, 5000);
  const truth = hertz.map(voice.levelDb);
  const track = method === YARDSTICK ? undefined : analyzeTone(voice, method);
  const levelsAt = (at) =>
    track
      ? evaluate(track, hertz, { at })
      : hertz.map(cheapTrick(voice.audio, at, voice.pitchAt(at)));
  return mean(TIMES.map((at) => deviation(levelsAt(at).map((level, i) => level - truth[i]))));
}

function measureEnvelopes(name, set) {
  const voices = PITCHES.map((pitchHz) => voicesAt(set, pitchHz));
  const rows = {};
  for (const method of [...METHODS, YARDSTICK]) {
    const errors = voices.map((group) => mean(group.map((voice) => errorDb(voice, method))));
    rows[method] = [...errors, mean(errors)];
  }
  printTable(`dB rms, ${name}`, [...PITCHES.map((hz) => `${hz} Hz`), 'mean'], rows);
  return rows;
}

/** The dB rms by which each method misses the harmonics that it was not given, whatever its level. */
function thinnedErrors(all, { fromHz, toHz, every }) {
  const within = all.filter(({ pitchHz }) => pitchHz >= fromHz && pitchHz < toHz);
  if (within.length === 0) throw new Error(`no steady frame is from ${fromHz} to ${toHz} Hz`);
  const frames = within.filter((_, m) => m % Math.ceil(within.length / MOST_FRAMES) === 0);
  const audio = thinnedTones(frames, every);
  const hidden = frames.map((frame) => hiddenHarmonics(frame, every));
  const errorOf = (predict) =>
    mean(
      hidden.map((points, m) => {
        const levels = predict(points, (m + 1) * TONE_SECONDS, every * frames[m].pitchHz);
        return deviation(points.map(({ levelDb }, i) => levels[i] - levelDb));
      }),
    );
  const hertz = (points) => points.map(({ hz }) => hz);
  const errors = {};
  for (const method of METHODS) {
    const track = analyze(audio, { method, hop: TONE_SECONDS * RATE });
    errors[method] = errorOf((points, at) => evaluate(track, hertz(points), { at }));
  }
  errors[YARDSTICK] = errorOf((points, at, hz) => hertz(points).map(cheapTrick(audio, at, hz)));
  errors['Straight lines, given the harmonics'] = errorOf((points) =>
    points.map(({ lineDb }) => lineDb),
  );
  const pitchHz = quantile(
    frames.map(({ pitchHz }) => pitchHz),
    0.5,
  );
  return {
    heading: `${pitchHz.toFixed(0)} to ${(every * pitchHz).toFixed(0)} Hz, ${frames.length} frames`,
    errors,
  };
}

function measureRealVoices(frames) {
  const columns = THINNINGS.map((thinning) => thinnedErrors(frames, thinning));
  const rows = Object.keys(columns[0].errors).map((name) => {
    const errors = columns.map((column) => column.errors[name]);
    return [name, [...errors, mean(errors)]];
  });
  rows.sort((a, b) => a[1].at(-1) - b[1].at(-1));
  printTable(
    'dB rms, real voices',
    [...columns.map(({ heading }) => heading), 'mean'],
    Object.fromEntries(rows),
  );
}

/** How far each voiced frame lies from the midpoint of its neighbours, from 400 Hz to 5 kHz. */
function measureFlicker(audio) {
  const hop = Math.round(0.005 * audio.sampleRate);
  const pitch = trackPitch(audio, { hop });
  const hertz = between(400, 5000);
  const rows = {};
  for (const method of [...METHODS, YARDSTICK]) {
    const track = method === YARDSTICK ? undefined : analyze(audio, { method, hop });
    const levels = pitch.map(({ time, frequencyHz }, m) => {
      if (frequencyHz === 0) return undefined;
      if (!track) return hertz.map(cheapTrick(audio, time, Math.max(71, frequencyHz)));
      return evaluate({ ...track, frames: [track.frames[m]] }, hertz);
    });
    const jumps = levels.flatMap((now, m) => {
      const [before, after] = [levels[m - 1], levels[m + 1]];
      return before && now && after
        ? deviation(now.map((level, i) => level - (before[i] + after[i]) / 2))
        : [];
    });
    if (jumps.length === 0) throw new Error('the file has no voiced frames');
    rows[method] = [0.5, 0.99].map((share) => quantile(jumps, share));
  }
  printTable('flicker in dB rms', ['median', '99th percentile'], rows);
}

const [folder, singer] = process.argv.slice(2);
if (folder) measureRealVoices(await realFrames(folder));
if (singer) measureFlicker(await readAudio(singer));
const [steady] = Object.entries(SETS).map(([name, set]) => measureEnvelopes(name, set));

if (
  steady.auto.at(-1) > MOST_AUTO_DB ||
  steady.auto.some((error, i) => error >= steady[YARDSTICK][i])
) {
  console.error(
    `On steady vowels, auto must be within ${MOST_AUTO_DB} dB and ahead at every pitch.`,
  );
  process.exitCode = 1;
}
