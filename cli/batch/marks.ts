// Tells a folder's earlier results from its other files. A hidden file lists each result's name and
// a digest of its bytes, so one that has since been edited, or recorded over, no longer counts.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { systemError } from '../../node/system-error.js';
import { writeWhole } from '../../node/write/output.js';
import { piecesOf } from '../../node/write/replacing.js';

export function digestOf(path: string): string {
  const hash = createHash('sha256');
  for (const piece of piecesOf(path)) hash.update(piece);
  return hash.digest('hex');
}

export class Marks {
  private readonly path: string;
  private readonly digests = new Map<string, string>();
  private changed = false;

  constructor(private readonly folder: string) {
    this.path = join(folder, '.specenv-results');
    try {
      const text = existsSync(this.path) ? readFileSync(this.path, 'utf8') : '';
      for (const [, digest, name] of text.matchAll(/^(\w+) (".*")$/gm))
        this.digests.set(name, digest);
    } catch (error) {
      throw systemError('read', this.path, error);
    }
  }

  digestFor(output: string): string | undefined {
    return this.digests.get(this.nameOf(output));
  }

  /** Written at once, since the run may be stopped. */
  add(output: string, digest: string): void {
    this.digests.set(this.nameOf(output), digest);
    this.changed = true;
    try {
      appendFileSync(this.path, `${digest} ${this.nameOf(output)}\n`);
    } catch (error) {
      throw systemError('write', this.path, error);
    }
  }

  /** Leaves one line for each result, in an order that does not depend on the threads. */
  async tidy(): Promise<void> {
    const names = [...this.digests.keys()].sort();
    const lines = names.map((name) => `${this.digests.get(name)} ${name}\n`);
    if (this.changed) await writeWhole(this.path, lines.join(''));
  }

  private nameOf(output: string): string {
    return JSON.stringify(relative(this.folder, output));
  }
}
