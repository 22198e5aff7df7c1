// What numpy.savez writes: a ZIP archive with one .npy member for each named array.
import { SpecenvError, shown } from '../../errors.js';
import type { FileBytes } from '../file-bytes.js';
import { NumpyArray } from './npy.js';
import { openZip } from './zip-read.js';
import { zipped } from './zip-write.js';

export class NumpyArchive {
  readonly names: string[];
  private readonly members: Map<string, () => FileBytes>;

  constructor(source: FileBytes) {
    this.members = openZip(source);
    const files = [...this.members.keys()].filter((name) => name.endsWith('.npy'));
    this.names = files.map((name) => name.slice(0, -4));
  }

  /** The array of the first of these names that it has. */
  find(...names: string[]): NumpyArray | undefined {
    for (const name of names) {
      const open = this.members.get(`${name}.npy`);
      if (open) return new NumpyArray(name, open());
    }
    return undefined;
  }

  need(name: string): NumpyArray {
    const array = this.find(name);
    if (array) return array;
    throw new SpecenvError('bad-file', `it has no array ${shown(name)}, only ${shown(this.names)}`);
  }
}

/** An array is asked for only when those before it have been written. */
export function archived(arrays: Iterable<[string, Iterable<Uint8Array>]>): Iterable<Uint8Array> {
  function* members(): Generator<[string, Iterable<Uint8Array>]> {
    for (const [name, content] of arrays) yield [`${name}.npy`, content];
  }
  return zipped(members());
}
