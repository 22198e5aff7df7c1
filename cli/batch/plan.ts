// Which files a run over many inputs reads and writes. A folder's layout is kept in the results.
import { basename, join } from 'node:path';
import { SpecenvError } from '../../src/errors.js';
import { filesIn, placeOf, resultName, type Search, statOf } from './find.js';

export interface Job {
  input: string;
  output: string;
  bytes: number;
}

export interface Wish extends Search {
  /** Files that every job reads. */
  shared: string[];
}

function jobsFor(path: string, wish: Wish): Job[] {
  const job = (input: string, name: string): Job => ({
    input,
    output: join(wish.outDir, resultName(name, wish.extension(input))),
    bytes: statOf(input)?.size ?? 0,
  });
  if (!statOf(path)?.isDirectory()) return [job(path, basename(path))];
  const names = [...filesIn(path, wish)];
  if (names.length === 0) throw new SpecenvError('bad-file', `${path} holds no ${wish.finds}`);
  return names.map((name) => job(join(path, name), name));
}

/** Refuses, before any work, a run in which a result would replace an input or another result. */
export function planJobs(paths: string[], wish: Wish): Job[] {
  const jobs = paths.flatMap((path) => jobsFor(path, wish));
  // Many file systems take names that differ only in case for the same.
  const key = (path: string): string => placeOf(path).normalize().toLowerCase();
  const inputs = new Map(
    [...jobs.map((job) => job.input), ...wish.shared].map((path) => [key(path), path]),
  );
  const writers = new Map<string, string>();
  for (const { input, output } of jobs) {
    const place = key(output);
    if (inputs.has(place)) {
      throw new SpecenvError(
        'bad-option',
        `a result would replace the input ${inputs.get(place)}: pick another \`outDir\``,
      );
    }
    if (writers.has(place)) {
      throw new SpecenvError(
        'bad-option',
        `${writers.get(place)} and ${input} would both be written to ${output}`,
      );
    }
    writers.set(place, input);
  }
  return jobs;
}
