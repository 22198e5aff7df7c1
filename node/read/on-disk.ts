// Names that are not UTF-8, as old archives and discs have them. Node cannot hold such a name in a
// string, so it is shown as Latin-1, and found again among its folder's entries.
import { isUtf8 } from 'node:buffer';
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, sep } from 'node:path';

export function nameOfEntry(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** What to hand the file system for a path. */
export function onDisk(path: string): string | Buffer {
  if (!/[\x80-\xff\ufffd]/.test(path) || existsSync(path)) return path;
  const folder = onDisk(dirname(path));
  const name = basename(path);
  try {
    // From a command line, each odd byte has already become U+FFFD.
    const found = readdirSync(folder, 'buffer').filter(
      (entry) => nameOfEntry(entry) === name || entry.toString() === name,
    );
    if (found.length !== 1) return path;
    return Buffer.concat([Buffer.from(folder), Buffer.from(sep), found[0]]);
  } catch {
    // Whoever opens the path reports why it cannot be reached.
    return path;
  }
}
