// Decaying feedback must not slow down. Each design is timed on noise, and then on the silence
// after a faint click, while an unguarded loop would be stuck among the denormal numbers.
// The last column counts those that still come out in the last second.
// The first row is such a loop, which shows what this processor pays for them.
import { createEffect, createFilter } from '../dist/index.js';

const format = { sampleRate: 48_000, channelCount: 1 };
const LENGTH = 10 * format.sampleRate;
const ROUNDS = 7;
const WORST_RATIO = 1.5;

function unguardedComb() {
  const ring = new Float64Array(48);
  return {
    reset: () => ring.fill(0),
    process([x], [y]) {
      for (let n = 0, at = 0; n < x.length; n++, at = at === 47 ? 0 : at + 1) {
        ring[at] = x[n] + 0.9 * ring[at];
        y[n] = ring[at];
      }
    },
  };
}

const effects = [
  ['dc-block', {}],
  ['iir-comb', { delayMs: 1, gain: 0.9 }],
  ['allpass', { delayMs: 1, gain: 0.9 }],
  ['flanger', { gain: 0.9 }],
  ['phaser', { gain: 0.9 }],
  ['warp-sweep', {}],
  ...['allpass', 'schroeder', 'room'].map((design) => ['reverb', { design, rt60: 0.1 }]),
];
const designs = effects.map(([name, options]) => [
  `${name} ${options.design ?? ''}`,
  createEffect(name, format, options),
]);

const resonator = { form: 'direct', b: [1], a: [1, -1.8, 0.95] };
for (const engine of ['sos', 'direct', 'lattice']) {
  designs.push([`filter ${engine}`, createFilter(resonator, format, { engine })]);
}

const noise = Float64Array.from({ length: LENGTH }, (_, n) => Math.sin(n * n));
const output = [new Float64Array(LENGTH)];
/** One click just above the guard, whose decay crosses it, and one just above the denormals. */
const clicks = [1e-95, 1e-305].map((level) => new Float64Array(LENGTH).fill(level, 0, 47));

function measure(processor, input) {
  const times = Array.from({ length: ROUNDS }, () => {
    processor.reset();
    const start = process.cpuUsage();
    processor.process([input], output);
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  });
  const denormals = output[0]
    .subarray(-format.sampleRate)
    .filter((y) => y !== 0 && Math.abs(y) < 2 ** -1022).length;
  return { ms: Math.min(...times), denormals };
}

/** Prints a row, and says whether it is free of denormals and of their cost. */
function report(name, processor) {
  const sounding = measure(processor, noise).ms;
  const decays = clicks.map((click) => measure(processor, click));
  const decaying = Math.max(...decays.map(({ ms }) => ms));
  const denormals = decays.reduce((sum, decay) => sum + decay.denormals, 0);
  const figures = [sounding, decaying, decaying / sounding].map((value) => value.toFixed(2));
  console.log(name.padEnd(20) + [...figures, `${denormals}`].map((f) => f.padStart(12)).join(''));
  return denormals === 0 && decaying / sounding <= WORST_RATIO;
}

console.log(`${'10 s at 48 kHz'.padEnd(20)}    noise ms    decay ms       ratio   denormals`);
report('unguarded comb', unguardedComb());
const failed = designs.filter(([name, processor]) => !report(name, processor));
if (failed.length > 0) {
  console.error(`Slow or denormal as they decay: ${failed.map(([name]) => name).join(', ')}`);
  process.exitCode = 1;
}
