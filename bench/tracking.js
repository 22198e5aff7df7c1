// The accuracy of pitch and formants on real voices with reference values, beside Praat if it is on
// the PATH. The folder holds pitch.csv (file, time_s, f0_hz) with pitch/FILE.wav, and vowels.csv
// (file, group, time_s, f1_hz, f2_hz, f3_hz) with vowels/FILE.wav.
//
//   node bench/tracking.js FOLDER [pitch] [formants] [routes]
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { analyze, findFormants, resample, trackFormants, trackPitch } from '../dist/index.js';
import { readAudio, writeAudio } from '../dist/node/index.js';
import { hasPraat } from './support/praat-pitch.js';
import { median, printTable } from './support/timing.js';
import { praatFormants, praatPitches } from './tracking/praat.js';
import { CONDITIONS, telephone } from './tracking/spoil.js';

const GROSS = 0.2;
const CEILINGS_HZ = { men: 5000, women: 5500, children: 6500 };
/** How many formants each group has under 4 kHz, for Praat to be told. */
const TELEPHONE_COUNTS = { men: 4, women: 3.5, children: 3 };

const [folder, ...asked] = process.argv.slice(2);
if (!folder) throw new Error('usage: node bench/tracking.js FOLDER [pitch] [formants] [routes]');
const scratch = mkdtempSync(join(tmpdir(), 'specenv-'));
const praat = hasPraat();

/** A table's rows, by file. */
function rowsOf(name) {
  const [columns, ...lines] = readFileSync(join(folder, name), 'utf8').trim().split(/\r?\n/);
  const files = new Map();
  for (const line of lines) {
    const row = Object.fromEntries(line.split(',').map((cell, i) => [columns.split(',')[i], cell]));
    if (!files.has(row.file)) files.set(row.file, []);
    files.get(row.file).push(row);
  }
  return [...files];
}

function nearest(frames, time) {
  const m = Math.round((time - frames[0].time) / (frames[1].time - frames[0].time));
  return frames[Math.max(0, Math.min(frames.length - 1, m))];
}

const percent = (cases) =>
  cases.length ? ((100 * cases.filter(({ wrong }) => wrong).length) / cases.length).toFixed(1) : '';

/** Prints a column for each list of cases, which holds ours and Praat's. */
function report(title, columns, more = []) {
  const row = (label, cell) => [label, ...Object.values(columns).map(cell)];
  printTable([
    [title, ...Object.keys(columns)],
    row('specenv', ({ ours }) => percent(ours)),
    row('on the half that set the weights', ({ ours }) => percent(ours.filter((c) => !c.other))),
    row('on the other half', ({ ours }) => percent(ours.filter((c) => c.other))),
    ...(praat ? [row('Praat', ({ theirs }) => percent(theirs))] : []),
    ...more.map(([label, cell]) => row(label, cell)),
  ]);
  console.log();
}

async function saved(audio, name) {
  const path = join(scratch, `${name}.wav`);
  if (praat) await writeAudio(path, audio, { format: 'float32' });
  return path;
}

async function measurePitch() {
  const columns = {};
  for (const [label, spoil] of Object.entries({ ...CONDITIONS, Singing: CONDITIONS.Clean })) {
    const sung = label === 'Singing';
    const files = rowsOf('pitch.csv').filter(([name]) => name.startsWith('vocadito') === sung);
    const [found, paths] = [[], []];
    for (const [seed, [name]] of files.entries()) {
      const { sampleRate, channels } = await readAudio(join(folder, 'pitch', `${name}.wav`));
      const audio = { sampleRate, channels: [spoil(channels[0], sampleRate, seed + 1)] };
      found.push(trackPitch(audio));
      paths.push(await saved(audio, `${label.length}-${seed}`));
    }
    const judge = (frames, i) =>
      files[i][1].map(({ time_s: time, f0_hz: hz }) => ({
        wrong: Math.abs(nearest(frames, time).frequencyHz - hz) > GROSS * hz,
        other: (sung ? Math.floor(time / 4) : i) % 2 === 1,
      }));
    const theirs = praat ? praatPitches(scratch, paths) : [];
    columns[label] = { ours: found.flatMap(judge), theirs: theirs.flatMap(judge) };
  }
  report('% of frames wrong', columns);
}

async function measureFormants() {
  const all = rowsOf('vowels.csv');
  const talkers = [...new Set(all.map(([name]) => name.slice(0, 3)))].sort();
  const columns = {};
  for (const narrow of [false, true]) {
    for (const [group, ceilingHz] of Object.entries(CEILINGS_HZ)) {
      const files = all.filter(([, rows]) => rows[0].group === group);
      const [found, jobs] = [[], []];
      for (const [name, rows] of files) {
        const path = resolve(folder, 'vowels', `${name}.wav`);
        const times = rows.map((row) => Number(row.time_s));
        let audio = await readAudio(path);
        if (narrow) {
          const channels = [telephone(audio.channels[0], audio.sampleRate)];
          audio = resample({ sampleRate: audio.sampleRate, channels }, 8000);
          const count = TELEPHONE_COUNTS[group];
          jobs.push({ path: await saved(audio, name), ceilingHz: 4000, count, times });
        } else jobs.push({ path, ceilingHz, count: 5, times });
        const frames = trackFormants(audio);
        found.push(times.map((time) => nearest(frames, time).formants.map((f) => f.frequencyHz)));
      }
      const judge = (values, i) =>
        files[i][1].flatMap((row, m) =>
          [row.f1_hz, row.f2_hz, row.f3_hz].flatMap((hz, n) => {
            const error = Math.abs((values[m][n] ?? 0) / hz - 1);
            const other = talkers.indexOf(row.file.slice(0, 3)) % 2 === 1;
            return hz > 0 ? [{ error, wrong: error > GROSS, other }] : [];
          }),
        );
      const theirs = praat ? praatFormants(scratch, jobs) : [];
      const label = `${group}${narrow ? ', telephone' : ''}`;
      columns[label] = { ours: found.flatMap(judge), theirs: theirs.flatMap(judge) };
    }
  }
  const middle = (cases) => (100 * median(cases.map(({ error }) => error))).toFixed(1);
  report('% of F1 to F3 over 20% off', columns, [
    ['median % error, specenv', ({ ours }) => middle(ours)],
    ...(praat ? [['median % error, Praat', ({ theirs }) => middle(theirs)]] : []),
  ]);
}

const ROUTES = {
  '`auto`': { method: 'auto' },
  '`auto`, order 12': { method: 'auto', order: 12 },
  '`robust`': { method: 'robust' },
  '`lpc`, pre-emphasis 0.97': { method: 'lpc', preemphasis: 0.97 },
  '`lpc`': { method: 'lpc' },
};

/** The formants of tracks, on every fifth vowel. */
async function measureRoutes() {
  const cases = [];
  for (const [name, rows] of rowsOf('vowels.csv').filter((_, i) => i % 5 === 0)) {
    const audio = await readAudio(resolve(folder, 'vowels', `${name}.wav`));
    const row = rows[rows.length >> 1];
    for (const [route, options] of Object.entries(ROUTES)) {
      const frames = findFormants(analyze(audio, options), { onWarning() {} });
      const { formants } = nearest(frames, row.time_s);
      for (const [n, hz] of [row.f1_hz, row.f2_hz, row.f3_hz].entries()) {
        const wrong = Math.abs((formants[n]?.frequencyHz ?? 0) / hz - 1) > GROSS;
        if (hz > 0) cases.push({ route, group: row.group, wrong });
      }
    }
  }
  const groups = Object.keys(CEILINGS_HZ);
  printTable([
    ['% over 20% off, `findFormants` of', ...groups],
    ...Object.keys(ROUTES).map((route) => [
      route,
      ...groups.map((group) =>
        percent(cases.filter((c) => c.route === route && c.group === group)),
      ),
    ]),
  ]);
}

try {
  if (asked.length === 0 || asked.includes('pitch')) await measurePitch();
  if (asked.length === 0 || asked.includes('formants')) await measureFormants();
  if (asked.length === 0 || asked.includes('routes')) await measureRoutes();
} finally {
  rmSync(scratch, { recursive: true });
}
