// Praat's pitch and formants, as the peer. One run of it takes many files.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The numbers on each line that a script prints, with 0 for one that is undefined. */
function run(folder, lines) {
  const path = join(folder, 'job.praat');
  writeFileSync(path, lines.join('\n'));
  const done = spawnSync('praat', ['--run', path], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (done.status !== 0) throw new Error(`praat failed: ${done.error ?? done.stderr}`);
  const numbers = (line) => line.trim().replaceAll('--undefined--', '0').split(/\s+/).map(Number);
  return done.stdout.trim().split('\n').map(numbers);
}

const open = (path) =>
  `select all\nnocheck Remove\nRead from file: "${path.replaceAll('"', '""')}"`;

/** Each file's frames, with Praat told the range of the voices. */
export function praatPitches(folder, paths) {
  const script = (path) => `${open(path)}
To Pitch: 0.005, 60, 500
times# = List all frame times
hertz# = List values in all frames: "Hertz"
appendInfoLine: times#
appendInfoLine: hertz#`;
  const lines = run(folder, paths.map(script));
  return paths.map((_, i) =>
    lines[2 * i].map((time, m) => ({ time, frequencyHz: lines[2 * i + 1][m] })),
  );
}

/** F1 to F3 by Burg's method at each of the `times` of each `{ path, ceilingHz, count, times }`. */
export function praatFormants(folder, jobs) {
  const value = (time, n) => `f${n} = Get value at time: ${n}, ${time}, "hertz", "linear"`;
  const row = (time) => [
    ...[1, 2, 3].map((n) => value(time, n)),
    'appendInfoLine: f1, " ", f2, " ", f3',
  ];
  const script = ({ path, ceilingHz, count, times }) => [
    open(path),
    `To Formant (burg): 0, ${count}, ${ceilingHz}, 0.025, 50`,
    ...times.flatMap(row),
  ];
  const lines = run(folder, jobs.flatMap(script));
  return jobs.map(({ times }) => lines.splice(0, times.length));
}
