// One study for each cause of error. Each changes one thing and leaves the rest exact.
import { resolveLambda } from '../../src/dsp/warp.js';
import { convertTrack } from '../../src/envelope/convert/convert.js';
import type { Kind } from '../../src/envelope/track.js';
import { filterToTrack } from '../../src/filter/envelope.js';
import { isFilter } from '../../src/filter/filter.js';
import { stagesOf } from '../../src/filter/stages.js';
import { MAX_FFT_SIZE, MAX_FIR_TAPS } from '../../src/limits.js';
import { ENGINES, type EngineName } from '../../synthesis/engines/engines.js';
import type { Bench, Run } from './bench.js';
import type { FittingTrial, TrialSetting } from './comparison.js';
import { snrDb } from './measures.js';
import { STRUCTURES, singlePrecision } from './rounding.js';
import { ignoreWarning, sizesOf } from './sizes.js';
import { truncatedFir, truncatedResults } from './truncated-fir.js';

/** A sweep ends here, or at the target if that is higher: the engines let ringing go at −130 dB. */
const ENOUGH_DB = 125;
/** A sweep that stops rising above this has met 64-bit rounding. Lower down, it may wait for an echo. */
const ROUNDING_DB = 100;
/** A larger transform for every frame is many times slower than real time, and no one's choice. */
const MOST_MOVING_FFT = 2 ** 18;
const FIT_ORDERS = [16, 32, 64, 128];

const names = (): EngineName[] => Object.keys(ENGINES) as EngineName[];
const glides = (engine: EngineName): boolean => ENGINES[engine].recursion !== undefined;

export function isFixed({ shape }: Bench): boolean {
  return isFilter(shape) || shape.frames.length === 1;
}

/** An engine as it runs when it is left to size itself. */
function engineRun(bench: Bench, engine: EngineName): Run {
  const moving = glides(engine) && !isFixed(bench);
  const run = bench.run(moving ? { engine, update: 'overlap-add' } : { engine });
  if (run.samples) Object.assign(run.trial, sizesOf(engine, bench.shape, bench.sampleRate));
  return run;
}

export function engineRuns(bench: Bench): Run[] {
  return names().map((engine) => engineRun(bench, engine));
}

function doublings(least: number, most: number): number[] {
  return least > most ? [] : [least, ...doublings(2 * least, most)];
}

/** Raises a size until the result is as good as is needed, or as the reference can tell. */
function sweep(bench: Bench, targetDb: number, sizes: number[], at: (size: number) => Run): Run[] {
  const enough = Math.min(Math.max(ENOUGH_DB, targetDb), bench.reference.accuracyDb);
  const runs: Run[] = [];
  for (const size of sizes) {
    const { setting, trial } = at(size);
    const last = runs.at(-1)?.trial.snrDb ?? 0;
    runs.push({ setting, trial });
    const levelled = last > ROUNDING_DB && trial.snrDb < last + 1;
    if ((trial.snrDb >= enough || levelled) && runs.length >= 4) break;
  }
  return runs;
}

/** It goes past the engine's `own` size, which a curve's corners outlast. */
export function wrapAroundRuns(bench: Bench, own: Run, targetDb: number): Run[] {
  if (!own.samples) return [];
  const { taps = 0, fftSize = 2 * taps } = own.trial;
  const most = Math.min(
    isFixed(bench) ? MAX_FFT_SIZE : MOST_MOVING_FFT,
    Math.max(1024, 4 * fftSize),
  );
  return sweep(bench, targetDb, doublings(128, most), (size) =>
    bench.run({ engine: 'fft', fftSize: size }),
  );
}

export function truncationRuns(bench: Bench, own: Run, targetDb: number): Run[] {
  const most = Math.min(MAX_FIR_TAPS, 2 * (own.trial.taps ?? 0) - 1);
  const lengths = doublings(most > 512 ? 32 : 1, most);
  const setting: TrialSetting = { engine: 'fir' };
  let results: Float64Array[] | undefined;
  const cutTo = (taps: number): Float64Array => {
    results ??= truncatedResults(bench, lengths);
    return results[lengths.indexOf(taps)];
  };
  return sweep(bench, targetDb, lengths, (taps) => {
    const run = isFixed(bench)
      ? bench.run(setting, () => truncatedFir(bench, taps))
      : bench.judge(setting, () => cutTo(taps));
    return { ...run, trial: { ...run.trial, taps } };
  });
}

/** A run beside the same engine's with overlap-add in 64 bits, whose sizes it has. */
function beside(run: Run, engines: Run[]): Run {
  const exact = engines.find(({ trial }) => trial.engine === run.trial.engine);
  if (!exact?.samples) return run;
  const { order, lambda } = exact.trial;
  const trial = { ...run.trial, order, ...(lambda !== undefined && { lambda }) };
  if (run.samples) trial.isolatedSnrDb = snrDb(exact.samples, run.samples);
  return { ...run, trial };
}

export function interpolationRuns(bench: Bench, engines: Run[]): Run[] {
  if (isFixed(bench)) return [];
  return names()
    .filter(glides)
    .map((engine) => beside(bench.run({ engine, update: 'interpolate' }), engines));
}

export function roundingRuns(bench: Bench, engines: Run[]): Run[] {
  const { shape, sampleRate } = bench;
  if (isFilter(shape) && stagesOf(shape).every(({ a }) => a.length === 1)) return [];
  const warped = engines.some(({ trial }) => trial.engine === 'warped-lattice' && trial.lambda);
  const results = new Map<EngineName, Float64Array>();
  return STRUCTURES.map((engine) => {
    // With no warping the two lattices do the very same arithmetic.
    const twin = engine === 'warped-lattice' && !warped ? results.get('lattice') : undefined;
    const run = bench.judge(
      { engine },
      () => twin ?? bench.through(singlePrecision(engine, shape, sampleRate)),
    );
    if (run.samples) results.set(engine, run.samples);
    return beside(run, engines);
  });
}

export function fittings(bench: Bench): FittingTrial[] {
  const { shape, sampleRate } = bench;
  const bark = resolveLambda('bark', sampleRate);
  const models: [Kind, number][] = [
    ['reflection', 0],
    ['reflection', bark],
    ['cepstrum', 0],
    ['cepstrum', bark],
    ['curve', bark],
  ];
  const setting: TrialSetting = { engine: 'fft' };
  return models.flatMap(([to, lambda]) =>
    FIT_ORDERS.map((order) => {
      const { trial } = bench.judge(setting, () => {
        const wanted = { to, order, lambda, onWarning: ignoreWarning };
        const fitted = isFilter(shape)
          ? filterToTrack(shape, sampleRate, wanted)
          : convertTrack(shape, { ...wanted, sampleRate });
        return bench.through(bench.processor(setting, fitted));
      });
      return { ...trial, kind: to === 'reflection' ? 'lpc' : to, order, lambda };
    }),
  );
}
