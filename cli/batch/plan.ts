// Which files a run over many inputs reads and writes. A folder's layout is kept in the results.
import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { systemError } from '../../node/system-error.js';
import { SpecenvError } from '../../src/errors.js';

const FOUND = {
  sounds: /\.(wav|wave|rf64|bwf|aiff?|aifc|flac|mp[23]|og[ga])$/i,
  tracks: /\.(json|csv|sdif)$/i,
};

export interface Job {
  input: string;
  output: string;
  bytes: number;
}

export interface Wish {
  outDir: string;
  extension(input: string): string;
  finds: keyof typeof FOUND;
  /** Files that every job reads. */
  shared: string[];
}

/** A file that cannot be looked at is left for its own job to report. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Where a path leads through any links, whether or not its last parts exist yet. */
function placeOf(path: string): string {
  const full = resolve(path);
  return statOf(full) ? realpathSync(full) : join(placeOf(dirname(full)), basename(full));
}

/** The files under a folder, by relative name. Hidden ones, and the results' folder, are left out. */
function* filesIn(root: string, folder: string, wish: Wish): Generator<string> {
  const path = join(root, folder);
  try {
    const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
    for (const entry of entries) {
      const name = join(folder, entry.name);
      if (entry.name.startsWith('.')) continue;
      if (!entry.isDirectory()) {
        if (FOUND[wish.finds].test(name)) yield name;
      } else if (placeOf(join(root, name)) !== placeOf(wish.outDir))
        yield* filesIn(root, name, wish);
    }
  } catch (error) {
    throw systemError('read', path, error);
  }
}

function jobsFor(path: string, wish: Wish): Job[] {
  const job = (input: string, name: string): Job => ({
    input,
    output: join(
      wish.outDir,
      name.slice(0, name.length - extname(name).length) + wish.extension(input),
    ),
    bytes: statOf(input)?.size ?? 0,
  });
  if (!statOf(path)?.isDirectory()) return [job(path, basename(path))];
  const names = [...filesIn(path, '', wish)];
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
