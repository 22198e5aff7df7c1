// Praat as a judge of pitch, and as a peer that shifts it. It needs `praat` on the PATH.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

export const hasPraat = () => spawnSync('praat', ['--version']).status === 0;

/** Runs a script on the sound in a file, beside which the script is written. */
function praat(path, script) {
  writeFileSync(`${path}.praat`, `Read from file: "${path}"\n${script}\n`);
  const done = spawnSync('praat', ['--run', `${path}.praat`], { encoding: 'utf8' });
  if (done.status !== 0) throw new Error(`praat failed: ${done.error ?? done.stderr}`);
  return done.stdout;
}

/** The pitch in Hz every 10 ms, and NaN where there is none. */
export function praatPitch(path) {
  const script = `To Pitch: 0.01, 60, 900
frames = Get number of frames
for frame to frames
  hz = Get value in frame: frame, "Hertz"
  appendInfoLine: hz
endfor`;
  return praat(path, script).trim().split('\n').map(Number);
}

/** Shifts the pitch by Praat's overlap-add resynthesis. */
export function praatShift(path, semitones, output) {
  const script = `manipulation = To Manipulation: 0.01, 60, 900
Extract pitch tier
Multiply frequencies: 0, 1e6, ${2 ** (semitones / 12)}
plusObject: manipulation
Replace pitch tier
selectObject: manipulation
Get resynthesis (overlap-add)
Save as WAV file: "${output}"`;
  praat(path, script);
}

/** The share of the voiced frames of `before` that `after` has moved by `semitones`, ±50 cents. */
export function shareOnTarget(before, after, semitones) {
  const misses = before.flatMap((hz, frame) =>
    hz > 0 ? [12 * Math.log2(after[frame] / hz) - semitones] : [],
  );
  return misses.filter((miss) => Math.abs(miss) < 0.5).length / misses.length;
}
