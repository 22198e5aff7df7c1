// The inputs that a folder stands for. No sound is passed over without a word.
import { lstatSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import { nameOfEntry, onDisk } from '../../node/read/on-disk.js';
import { systemError } from '../../node/system-error.js';
import { holdsRecording } from '../../node/write/replacing.js';
import type { Warn } from '../../src/errors.js';
import { SOUND_NAME } from '../../src/formats/audio/sniff.js';

export type Finds = 'sounds' | 'tracks';

/** Where two inputs would share a result, one of these gives way to any other. */
const SECONDARY = /\.(?!(wave?|rf64|bwf|aiff?|aifc|flac|mp[23]|og[ga]|json|csv|sdif)$)[^.]*$/i;
const TRACK_NAME = /\.(json|csv|sdif|npz)$/i;
/** These say nothing of what they hold, and may not be sound at all. */
const BARE_NAME = /\.(raw|pcm|gsm|vox|g72\d|[su][bwl]|al)$/i;

export interface Search {
  finds: Finds;
  outDir: string;
  extension(input: string): string;
  warn: Warn;
}

/** A file that cannot be looked at is left for its own job to report. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(onDisk(path));
  } catch {
    return undefined;
  }
}

/** Where a path leads through any links, whether or not its last parts exist yet. */
export function placeOf(path: string): string {
  const full = resolve(path);
  try {
    return realpathSync(full);
  } catch {
    return full === dirname(full) ? full : join(placeOf(dirname(full)), basename(full));
  }
}

export function resultName(name: string, extension: string): string {
  return name.slice(0, name.length - extname(name).length) + extension;
}

function namesIn(path: string): { name: string; isFolder: boolean }[] {
  try {
    const folder = Buffer.from(onDisk(path));
    return readdirSync(folder, 'buffer')
      .map((entry) => ({
        name: nameOfEntry(entry),
        isFolder: lstatSync(Buffer.concat([folder, Buffer.from(sep), entry])).isDirectory(),
      }))
      .filter(({ name }) => !name.startsWith('.'))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw systemError('read', path, error);
  }
}

/** The inputs under a folder, by relative name. Hidden ones, and the results' folder, are left out. */
export function* filesIn(root: string, search: Search, folder = ''): Generator<string> {
  const { finds, outDir, extension, warn } = search;
  const passOver = (path: string, why: string): void =>
    warn({ code: 'dropped', message: `${path} is passed over: ${why}` });
  const wanted = (name: string): boolean =>
    finds === 'tracks' ? TRACK_NAME.test(name) : SOUND_NAME.test(name) && !BARE_NAME.test(name);
  const entries = namesIn(join(root, folder));
  const resultOf = (name: string): string =>
    resultName(name, extension(join(root, folder, name))).toLowerCase();
  const primary = new Map<string, string>();
  for (const { name, isFolder } of entries)
    if (!isFolder && wanted(name) && !SECONDARY.test(name)) primary.set(resultOf(name), name);

  for (const { name, isFolder } of entries) {
    const path = join(root, folder, name);
    if (isFolder) {
      if (placeOf(path) !== placeOf(outDir)) yield* filesIn(root, search, join(folder, name));
    } else if (wanted(name)) {
      const rival = SECONDARY.test(name) && primary.get(resultOf(name));
      if (rival) passOver(path, `its result would have the same name as that of ${rival}`);
      else yield join(folder, name);
    } else if (finds === 'sounds' && BARE_NAME.test(name))
      passOver(path, 'bare samples do not say what they are; convert them first');
    else if (finds === 'sounds' && statOf(path)?.isFile() && holdsRecording(path))
      passOver(path, 'it holds sound, but its extension does not say so; name it by itself');
  }
}
