// Picks the setting to recommend. A clock is noisy, and a first run includes compiling, so all that
// meet the target are timed again, in turns. Among those about as fast, a fixed order decides.
import type { Bench, Run } from './bench.js';
import type { Comparison } from './comparison.js';

/** A setting that is this many times slower than the fastest drops out. */
const RIVAL = 2.5;
/** Speeds within this ratio count as equal. */
const TIE = 1.25;
const ROUNDS = 3;
/** No further round starts after this long. */
const BUDGET_MS = 500;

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
  let rivals = [...new Set(runs)].filter(({ trial }) => trial.snrDb >= targetDb);
  for (
    let round = 0, spent = 0;
    round < ROUNDS && spent < BUDGET_MS && rivals.length > 1;
    round++
  ) {
    for (const run of rivals) spent += bench.retime(run);
    rivals = within(RIVAL, rivals);
  }
  const [best] = within(TIE, rivals);
  return best ? { cheapest: { ...best.trial, options: best.setting } } : {};
}
