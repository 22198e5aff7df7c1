// Speed beside Praat, SPTK, Rubber Band, sox, SciPy and Csound, taking turns in one run. A missing
// peer is skipped.
//   npm run bench [-- WORD...]    runs only the jobs whose names hold one of the words
//   npm run bench -- --portable   also times each job without WebAssembly
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { analyze, resample } from '../dist/index.js';
import { writeAudio } from '../dist/node/index.js';
import { commandJobs, PORTABLE } from './support/command-jobs.js';
import { INSTALLED, peersIn } from './support/peers.js';
import { libraryJobs } from './support/speed-jobs.js';
import { median, millisecondsOf, printTable, shell, works } from './support/timing.js';
import { FRAMING, mono, RATE, workload } from './support/workload.js';

const ROUNDS = 7;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const node = (flags) => `'${process.execPath}' ${flags}`;
const FOUND = {
  ...INSTALLED,
  sox: works('command -v sox'),
  'Rubber Band': works('command -v rubberband'),
};
// With this set, every start of Node first reads a file of certificates, which takes 50 ms.
delete process.env.NODE_EXTRA_CA_CERTS;

const folder = mkdtempSync(join(tmpdir(), 'specenv-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const work = await workload();
const peers = peersIn(folder);
const library = libraryJobs(work, peers);
const withPortable = process.argv.includes('--portable');
const words = process.argv.slice(2).filter((word) => word !== '--portable');

// The portable path is timed in a process of its own, where WebAssembly is taken away.
if (words[0] === '--time') {
  console.log(median([0, 1, 2].map(() => millisecondsOf(library[words[1]].ours))));
  process.exit();
}

async function saveInputs() {
  const frames = (track, values) => Float32Array.from(track.frames.flatMap(values));
  mkdirSync(join(folder, 'short'));
  await writeAudio(join(folder, '44k-voice.wav'), resample(work.voice, 44_100));
  for (const name of ['voice', 'strings']) {
    const start = mono(work[name].channels[0].subarray(0, 3 * RATE));
    await writeAudio(join(folder, `short/${name}.wav`), start);
    // SPTK's analysis expects samples on the scale of 16-bit integers.
    peers.save(`${name}.f32`, Float32Array.from(work[name].channels[0].map((x) => x * 32_768)));
    await writeAudio(join(folder, `${name}.wav`), work[name], { format: 'pcm16' });
  }
  peers.save('noise.f32', Float32Array.from(work.noise.channels[0]));
  peers.save('noise.f64', work.noise.channels[0]);
  peers.save(
    'track.k',
    frames(work.reflections, ({ gain, coefficients }) => [gain, ...coefficients]),
  );
  peers.save(
    'track.a',
    frames(work.track, ({ gain, coefficients }) => [gain, ...coefficients.map((a) => -a)]),
  );
  peers.save(
    'strings.b',
    frames(analyze(work.strings, FRAMING), ({ gain, coefficients }) =>
      [-1, ...coefficients].map((a) => -a / (32_768 * gain)),
    ),
  );
  mkdirSync(join(folder, 'many'));
  for (let i = 0; i < 40; i++) symlinkSync('../voice.wav', join(folder, `many/${i}.wav`));
}

function race(name, job) {
  const present = job.peers.filter((peer) => FOUND[peer.name] ?? true);
  const result = job.ours();
  present[0]?.run();
  const likeness =
    present[0] && present[0] === job.peers[0] ? `${present[0].name} ${job.compare(result)}` : '';
  // Starting a peer forks this process, which slows its next writes. So a library call is made
  // twice and the second is timed, as SciPy's is.
  const timed = (call) => {
    if (name in library) call();
    return millisecondsOf(call);
  };
  const rounds = Array.from({ length: job.rounds ?? ROUNDS }, () => [
    timed(job.ours),
    job.streamed ? timed(job.streamed) : 0,
    ...present.map((peer) => peer.run()),
  ]);
  const [ours, streamed, ...theirs] = rounds[0].map((_, i) =>
    median(rounds.map((round) => round[i])),
  );
  let portable = withPortable && job.portable ? millisecondsOf(job.portable) : undefined;
  if (withPortable && name in library)
    portable = Number(shell(`${node(PORTABLE)} '${here('speed.js')}' --time '${name}'`));
  // Csound's opcode does not flatten the carrier, so it is shown but not raced.
  const raced = theirs.filter((_, i) => present[i].name !== 'Csound');
  const ratio = (time) =>
    raced.length && time ? `${(Math.min(...raced) / time).toFixed(1)}×` : '';
  return [
    name,
    ours.toFixed(0),
    streamed ? streamed.toFixed(0) : '',
    portable?.toFixed(0) ?? '',
    present.map((peer, i) => `${peer.name} ${theirs[i].toFixed(0)} (${peer.timed})`).join('; '),
    ratio(ours),
    ratio(streamed),
    likeness,
  ];
}

await saveInputs();
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}. Medians in ms.\n`,
);
for (const [name, found] of Object.entries(FOUND))
  if (!found) console.log(`${name} is not installed, and is skipped.`);
const jobs = Object.entries({ ...commandJobs(folder, peers), ...library }).filter(
  ([name]) => !words.length || words.some((word) => name.includes(word)),
);
printTable([
  ['Job', 'SIMD', 'Streamed', 'Portable', 'Peers', 'Ratio', 'Ratio, streamed', 'Likeness'],
  ...jobs.map(([name, job]) => race(name, job)),
]);

// Kept, so that no array is given another's pages.
const results = [];
const fresh = () => results.push(new Float64Array(work.noise.channels[0].length).fill(1));
const freshMs = median(Array.from({ length: ROUNDS }, () => millisecondsOf(fresh)));
console.log(`\nFilling a new array of the result's size takes ${freshMs.toFixed(0)} ms by itself.`);
