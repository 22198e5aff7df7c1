// Ten times the audio must cost ten times the time and the same memory. Each streaming command is
// run on six minutes and on an hour of 44.1 kHz stereo, which takes about 2 GB of temporary disk.
//
//   node bench/long-audio.js [--minutes 60] [COMMAND...]
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const RATE = 44_100;
const LOOP_SECONDS = 6;
const BOUNDS = { time: 12, memory: 1.3, mebibytes: 250 };
const RUNS = {
  convert: 'convert long.wav --rate 48000 -o out.wav',
  analyze: 'analyze long.wav -o out.sdif',
  filter: 'filter long.wav --with fixed.json -o out.wav',
  cross: 'cross long.wav loop.wav -o out.wav',
  vocode: 'vocode long.wav --pitch 3 -o out.wav',
  effect: 'effect reverb long.wav -o out.wav',
};
/** Loaded into the command, to report what it used as it exits. */
const METER = `import { writeSync } from 'node:fs';
process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

/** A gliding, pulsing buzz through a resonance, as 16-bit stereo. */
function makeLoop() {
  const codes = new Int16Array(2 * LOOP_SECONDS * RATE);
  for (let n = 0, phase = 0, last = 0, older = 0; 2 * n < codes.length; n++) {
    const turn = (2 * Math.PI * n) / RATE;
    phase = (phase + (140 + 30 * Math.sin(turn / 3)) / RATE) % 1;
    const y = phase - 0.5 + 1.9 * Math.cos(0.12 + 0.05 * Math.sin(turn)) * last - 0.9025 * older;
    [older, last] = [last, y];
    codes[2 * n] = 60 * y * (1.1 + Math.sin(2 * turn));
    codes[2 * n + 1] = 0.7 * codes[2 * n];
  }
  return codes;
}

/** The header leaves its sizes unknown, as one from a pipe does. */
function writeSound(path, loop, seconds) {
  const fields = Uint32Array.of(16, 0x2_0001, RATE, 4 * RATE, 0x10_0004);
  writeFileSync(path, 'RIFF\xff\xff\xff\xffWAVEfmt ', 'latin1');
  appendFileSync(path, fields);
  appendFileSync(path, 'data\xff\xff\xff\xff', 'latin1');
  for (let done = 0; done < seconds; done += LOOP_SECONDS) appendFileSync(path, loop);
}

function run(folder, line) {
  const meter = `--import=data:text/javascript,${encodeURIComponent(METER)}`;
  const { status, output } = spawnSync(process.execPath, [meter, COMMAND, ...line.split(' ')], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  if (status !== 0) throw new Error(`specenv ${line}: ${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  const { size } = statSync(join(folder, line.split(' ').at(-1)));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, mebibytes: maxRSS / 1024, size };
}

/** Prints a row, and says whether it is within the bounds. */
function report(name, short, long) {
  const time = long.seconds / short.seconds;
  const memory = long.mebibytes / short.mebibytes;
  const figures = [short.seconds, long.seconds, time, short.mebibytes, long.mebibytes, memory];
  console.log(name.padEnd(8) + figures.map((value) => value.toFixed(2).padStart(11)).join(''));
  const whole = long.size > 9 * short.size;
  return (
    whole && time <= BOUNDS.time && memory <= BOUNDS.memory && long.mebibytes < BOUNDS.mebibytes
  );
}

const { values, positionals } = parseArgs({
  options: { minutes: { type: 'string', default: '60' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(RUNS);
const folder = mkdtempSync(join(tmpdir(), 'specenv-'));
try {
  const loop = makeLoop();
  writeSound(join(folder, 'loop.wav'), loop, LOOP_SECONDS);
  run(folder, 'analyze loop.wav --average -o fixed.json');
  const [short, long] = [6, 60].map((secondsEach) => {
    writeSound(join(folder, 'long.wav'), loop, secondsEach * Number(values.minutes));
    return names.map((name) => run(folder, RUNS[name]));
  });
  console.log(
    `CPU time and peak memory, on ${values.minutes / 10} and ${values.minutes} minutes of stereo`,
  );
  const titles = ['short s', 'long s', 'ratio', 'short MiB', 'long MiB', 'ratio'];
  console.log(''.padEnd(8) + titles.map((title) => title.padStart(11)).join(''));
  const failed = names.filter((name, index) => !report(name, short[index], long[index]));
  if (failed.length > 0) {
    console.error(`Out of bounds: ${failed.join(', ')}`);
    process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
