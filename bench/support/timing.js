// Clocks and tables for the benchmarks.
import { spawnSync } from 'node:child_process';

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function millisecondsOf(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Runs a shell line, which must succeed, and returns what it printed. */
export function shell(line, cwd) {
  const done = spawnSync('bash', ['-o', 'pipefail', '-c', line], { cwd, encoding: 'utf8' });
  if (done.status !== 0) throw new Error(`${line}\n${done.stderr}`);
  return done.stdout;
}

export function works(line) {
  return spawnSync('bash', ['-c', line]).status === 0;
}

export function printTable([heading, ...rows]) {
  for (const row of [heading, heading.map(() => '---'), ...rows])
    console.log(`| ${row.join(' | ')} |`);
}
