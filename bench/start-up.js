// How much longer `specenv --help` takes than a bare `node`, as the medians of runs taken in turn.
// It fails above 40 ms.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const RUNS = 31;
const BUDGET_MS = 40;
const command = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

const CASES = {
  node: ['-e', ''],
  'specenv --help': [command, '--help'],
  'specenv cross --help': [command, 'cross', '--help'],
};

const times = Object.keys(CASES).map(() => []);
for (let run = 0; run < RUNS; run++) {
  Object.values(CASES).forEach((words, i) => {
    const began = performance.now();
    execFileSync(process.execPath, words);
    times[i].push(performance.now() - began);
  });
}

const medians = times.map((list) => list.sort((a, b) => a - b)[RUNS >> 1]);
const [bare, help] = medians;
console.log('| Command | Time | Over a bare node |\n| --- | --- | --- |');
Object.keys(CASES).forEach((name, i) => {
  console.log(
    `| \`${name}\` | ${medians[i].toFixed(0)} ms | ${(medians[i] - bare).toFixed(0)} ms |`,
  );
});
if (help - bare > BUDGET_MS) {
  console.error(`start-up is over its budget of ${BUDGET_MS} ms`);
  process.exitCode = 1;
}
