// Tells a folder's earlier results from its other files, and what each was made from. A hidden file
// has a line of JSON for each result. It holds a digest of the result's bytes, so one that has since
// been edited, or recorded over, no longer counts.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { systemError } from '../../node/system-error.js';
import { writeWhole } from '../../node/write/output.js';
import { piecesOf } from '../../node/write/replacing.js';
import { placeOf, statOf } from './find.js';

export interface Mark {
  digest: string;
  /** The input's place. It is stored relative to the folder, so that the two can move together. */
  source: string;
  /** Knows an input that has moved by itself. Empty for a pipe. */
  sourceDigest: string;
}

/** Empty for anything but a file that can be read: a pipe would be used up. */
export function digestOf(path: string): string {
  if (!statOf(path)?.isFile()) return '';
  try {
    const hash = createHash('sha256');
    for (const piece of piecesOf(path)) hash.update(piece);
    return hash.digest('hex');
  } catch {
    return '';
  }
}

/** A link to a file is an input in its own right, wherever it leads today. */
export function sourceOf(input: string): string {
  if (!statOf(input)?.isFile()) return resolve(input);
  return join(placeOf(dirname(input)), basename(input));
}

/** The input that a result was made from, if that has neither the place nor the bytes of this one. */
export function otherSource(mark: Mark | undefined, input: string): string | undefined {
  if (!mark || mark.source === sourceOf(input)) return undefined;
  if (mark.sourceDigest && mark.sourceDigest === digestOf(input)) return undefined;
  return relative('.', mark.source);
}

/** Nothing, for a line that was cut short or edited. */
function entryIn(line: string): [string, Mark] | undefined {
  try {
    const { name, digest, source, sourceDigest } = JSON.parse(line);
    const isWhole = [name, digest, source, sourceDigest].every((each) => typeof each === 'string');
    return isWhole ? [name, { digest, source, sourceDigest }] : undefined;
  } catch {
    return undefined;
  }
}

export class Marks {
  private readonly path: string;
  private readonly place: string;
  private readonly marks: Map<string, Mark>;
  private changed = false;

  constructor(private readonly folder: string) {
    this.path = join(folder, '.specenv-results');
    this.place = placeOf(folder);
    try {
      const text = existsSync(this.path) ? readFileSync(this.path, 'utf8') : '';
      const entries = text.split('\n').map(entryIn);
      this.marks = new Map(entries.filter((entry) => entry !== undefined));
    } catch (error) {
      throw systemError('read', this.path, error);
    }
  }

  markFor(output: string): Mark | undefined {
    const mark = this.marks.get(relative(this.folder, output));
    return mark && { ...mark, source: resolve(this.place, mark.source) };
  }

  /** Written at once, since the run may be stopped. */
  add(output: string, mark: Mark): void {
    const name = relative(this.folder, output);
    this.marks.set(name, { ...mark, source: relative(this.place, mark.source) });
    this.changed = true;
    try {
      appendFileSync(this.path, this.lineFor(name));
    } catch (error) {
      throw systemError('write', this.path, error);
    }
  }

  /** Leaves one line for each result, in an order that does not depend on the threads. */
  async tidy(): Promise<void> {
    const lines = [...this.marks.keys()].sort().map((name) => this.lineFor(name));
    if (this.changed) await writeWhole(this.path, lines.join(''));
  }

  private lineFor(name: string): string {
    return `${JSON.stringify({ name, ...this.marks.get(name) })}\n`;
  }
}
