// How close each estimator comes to envelopes, formants and pitches that are known exactly.
// Given an audio file of a voice, it also measures how much each one flickers there.
//
//   node bench/envelopes.js [singing.wav]
import { analyze, evaluate, findFormants, trackPitch } from '../dist/index.js';
import { readAudio } from '../dist/node/index.js';
import { cheapTrick } from './support/cheaptrick.js';
import { knownVoices, PITCHES, SETS } from './support/known-voices.js';

const METHODS = [
  'lpc',
  'burg',
  'cepstrum',
  'curve',
  'true-envelope',
  'discrete-cepstrum',
  'discrete-all-pole',
  'auto',
];
const YARDSTICK = 'CheapTrick, given the pitch';
const SEEDS = [3, 4, 5, 6];
const STEP_SECONDS = 0.05;
const TIMES = [0.1, 0.15, 0.2];
const MOST_AUTO_DB = 1.5;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
const between = (from, to) => Array.from({ length: 400 }, (_, i) => from + ((to - from) * i) / 399);
const voicesAt = (set, pitchHz) => SEEDS.flatMap((seed) => knownVoices(set, pitchHz, seed));
const analyzeVoice = ({ audio }, method) =>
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
  const track = method === YARDSTICK ? undefined : analyzeVoice(voice, method);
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

function measureFormants() {
  const pitches = [110, 165, 220];
  const voices = pitches.map((hz) =>
    voicesAt(SETS['steady vowels'], hz).filter(({ zero }) => !zero),
  );
  const rows = {};
  for (const method of ['lpc', 'discrete-all-pole', 'auto']) {
    rows[method] = voices.flatMap((group) => {
      const errors = group.flatMap((voice) => {
        const { formants } = findFormants(analyzeVoice(voice, method))[3];
        return voice.formants.map(
          (hz, i) => 100 * Math.abs((formants[i]?.frequencyHz ?? 0) / hz - 1),
        );
      });
      return [mean(errors), Math.max(...errors)];
    });
  }
  printTable(
    '% error, F1 to F5',
    pitches.flatMap((hz) => [`${hz} Hz, mean`, 'worst']),
    rows,
  );
}

function measurePitch() {
  const pitches = [52, 110, 220, 440, 1060];
  const rows = {};
  for (const [name, set] of Object.entries(SETS).slice(0, 3)) {
    rows[name] = pitches.map((pitchHz) => {
      const errors = voicesAt(set, pitchHz).flatMap(({ audio, pitchAt }) =>
        trackPitch(audio)
          .filter(({ time }) => time > 0.04 && time < 0.26)
          .map(({ time, frequencyHz }) => Math.abs(1200 * Math.log2(frequencyHz / pitchAt(time)))),
      );
      return Math.max(...errors);
    });
  }
  printTable(
    'worst pitch error in cents',
    pitches.map((hz) => `${hz} Hz`),
    rows,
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

const [steady] = Object.entries(SETS).map(([name, set]) => measureEnvelopes(name, set));
measureFormants();
measurePitch();
if (process.argv[2]) measureFlicker(await readAudio(process.argv[2]));

if (
  steady.auto.at(-1) > MOST_AUTO_DB ||
  steady.auto.some((error, i) => error >= steady[YARDSTICK][i])
) {
  console.error(
    `On steady vowels, auto must be within ${MOST_AUTO_DB} dB and ahead at every pitch.`,
  );
  process.exitCode = 1;
}
