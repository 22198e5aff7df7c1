// The time that the worklet takes over one 128-sample stereo block at 48 kHz, as a share of the
// block's own length, and the garbage that it makes. The built worklet script runs here under a
// stand-in for its scope. It fails if cross-synthesis takes 10% at the 99th percentile, or if any
// node makes more garbage than the few numbers that the JavaScript engine boxes between calls.
import { Session } from 'node:inspector/promises';
import { fileURLToPath } from 'node:url';
import { analyze, drawEnvelope, resample } from '../dist/index.js';
import { readAudio } from '../dist/node/index.js';

const RATE = 48_000;
const BLOCK = 128;
const WARM_UP = 8000;
const BLOCKS = 8000;
const BUDGET = 0.1;
const MOST_BYTES = 256;

const worklets = new Map();
Object.assign(globalThis, {
  sampleRate: RATE,
  registerProcessor: (name, worklet) => worklets.set(name, worklet),
  AudioWorkletProcessor: class {
    port = { postMessage: ({ warning }) => console.warn(warning.message) };
  },
});
await import('../dist/browser/worklet.js');

async function fixture(name) {
  const path = fileURLToPath(new URL(`../fixtures/${name}.wav`, import.meta.url));
  return resample(await readAudio(path), RATE);
}

/** A sound as stereo blocks. */
function blocksOf({ channels }) {
  const pair = [channels[0], channels.at(-1)].map((samples) => Float32Array.from(samples));
  return Array.from({ length: Math.floor(pair[0].length / BLOCK) }, (_, i) =>
    pair.map((samples) => samples.subarray(i * BLOCK, (i + 1) * BLOCK)),
  );
}

const [voice, strings] = await Promise.all(['voice', 'strings'].map(fixture));
const [spoken, bowed] = [voice, strings].map(blocksOf);
const sweep = Float32Array.from({ length: 1000 }, (_, n) => 3 * Math.sin((Math.PI * n) / 500));

/** A function that runs block `n`. */
function start({ kind, options = {}, track, moving }) {
  const Worklet = worklets.get(`specenv-${kind}`);
  const worklet = new Worklet({ processorOptions: { channelCount: 2, options, track } });
  const values = Object.fromEntries(
    Worklet.parameterDescriptors.map((each) => [each.name, Float32Array.of(each.defaultValue)]),
  );
  const sounds = { cross: [spoken, bowed], filter: [bowed], vocoder: [spoken] }[kind];
  const inputs = sounds.map((blocks) => blocks[0]);
  const outputs = [[new Float32Array(BLOCK), new Float32Array(BLOCK)]];
  return (n) => {
    for (let i = 0; i < sounds.length; i++) inputs[i] = sounds[i][n % sounds[i].length];
    if (moving) values.formant[0] = sweep[n % sweep.length];
    worklet.process(inputs, outputs, values);
  };
}

const session = new Session();
session.connect();

async function bytesPerBlock(run) {
  await session.post('HeapProfiler.startSampling', {
    samplingInterval: 256,
    includeObjectsCollectedByMinorGC: true,
    includeObjectsCollectedByMajorGC: true,
  });
  for (let n = 0; n < BLOCKS; n++) run(n);
  const { profile } = await session.post('HeapProfiler.stopSampling');
  const total = (node) => node.children.reduce((sum, child) => sum + total(child), node.selfSize);
  return total(profile.head) / BLOCKS;
}

const lpc = analyze(voice, { average: true });
const vowel = drawEnvelope({ formants: [{ frequencyHz: 700, bandwidthHz: 130 }] }, RATE);
const live = { lookAheadMs: 0, minHz: 70 };
const CASES = {
  cross: { kind: 'cross', options: { live: true } },
  'cross, formant moving': { kind: 'cross', options: { live: true }, moving: true },
  'cross, live off': { kind: 'cross' },
  'cross, warped LPC': { kind: 'cross', options: { method: 'lpc' } },
  'filter, LPC': { kind: 'filter', track: lpc },
  'filter, LPC, formant moving': { kind: 'filter', track: lpc, moving: true },
  'filter, curve': { kind: 'filter', track: vowel },
  vocoder: { kind: 'vocoder', options: live },
  'vocoder, formant moving': { kind: 'vocoder', options: live, moving: true },
};

const faults = [];
console.log(
  '| Node | Median | 99th percentile | Garbage, bytes a block |\n| --- | --- | --- | --- |',
);
for (const [name, setup] of Object.entries(CASES)) {
  const run = start(setup);
  for (let n = 0; n < WARM_UP; n++) run(n);
  const shares = Float64Array.from({ length: BLOCKS }, (_, n) => {
    const began = performance.now();
    run(n);
    return (performance.now() - began) / ((1000 * BLOCK) / RATE);
  }).sort();
  const [median, worst] = [0.5, 0.99].map((rank) => shares[Math.floor(rank * BLOCKS)]);
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  const bytes = Math.round(await bytesPerBlock(run));
  console.log(`| ${name} | ${percent(median)} | ${percent(worst)} | ${bytes} |`);
  if (setup.kind === 'cross' && worst >= BUDGET) faults.push(`${name} takes too long`);
  if (bytes > MOST_BYTES) faults.push(`${name} allocates`);
}
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
