// How much longer `specenv --help` takes than a bare `node`, as the medians of runs taken in turn.
// It fails above 40 ms.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, millisecondsOf, printTable } from './support/timing.js';

const RUNS = 31;
const BUDGET_MS = 40;
const command = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

const CASES = {
  node: ['-e', ''],
  'specenv --help': [command, '--help'],
  'specenv cross --help': [command, 'cross', '--help'],
};

const runs = Array.from({ length: RUNS }, () =>
  Object.values(CASES).map((words) => millisecondsOf(() => execFileSync(process.execPath, words))),
);
const medians = runs[0].map((_, i) => median(runs.map((run) => run[i])));
const [bare, help] = medians;
const ms = (time) => `${time.toFixed(0)} ms`;
printTable([
  ['Command', 'Time', 'Over a bare node'],
  ...Object.keys(CASES).map((name, i) => [`\`${name}\``, ms(medians[i]), ms(medians[i] - bare)]),
]);
if (help - bare > BUDGET_MS) {
  console.error(`start-up is over its budget of ${BUDGET_MS} ms`);
  process.exitCode = 1;
}
