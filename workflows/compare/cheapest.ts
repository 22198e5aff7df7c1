// Picks the setting to recommend. A clock is noisy, so the close rivals are timed again, in turns,
// and among those that are about as fast the choice falls by a fixed order.
import type { Bench, Run } from './bench.js';
import type { Comparison } from './comparison.js';

/** A setting that was this many times slower than the fastest cannot win. */
const RIVAL = 2.5;
/** Speeds within this ratio count as equal. */
const TIE = 1.25;
const ROUNDS = 3;
/** A pass that takes longer than this outlasts the pauses that spoil a short one. */
const STEADY_MS = 250;

function within(ratio: number, runs: Run[]): Run[] {
  const speedOf = ({ trial }: Run): number => trial.speed ?? 0;
  const fastest = Math.max(...runs.map(speedOf));
  return runs.filter((run) => speedOf(run) * ratio >= fastest);
}

/** `runs` are in order of preference. Their speeds are raised to the best that was seen. */
export function cheapestOf(
  bench: Pick<Bench, 'retime'>,
  runs: Run[],
  targetDb: number,
): Pick<Comparison, 'cheapest'> {
  const enough = [...new Set(runs)].filter(({ trial }) => trial.snrDb >= targetDb);
  const rivals = within(RIVAL, enough);
  for (let round = 0; round < ROUNDS && rivals.length > 1; round++) {
    const times = rivals.map((run) => bench.retime(run));
    if (Math.min(...times) > STEADY_MS) break;
  }
  const [best] = within(TIE, rivals);
  return best ? { cheapest: { ...best.trial, options: best.setting } } : {};
}
