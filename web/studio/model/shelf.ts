// The browser's storage, which every tab shares. It holds entries, which name files, and each file's
// bytes once. A file goes only with the last entry that names it, and that is decided inside the
// transaction that deletes it, so no tab can take a file from under another.
import type { KeptFile } from './settings.js';

const SHELF = 'studio';

export interface Entry<Value> {
  key: string;
  /** When it was written, as `Date.now` gives it. */
  time: number;
  fileIds: string[];
  value: Value;
}

function resultOf<Value>(request: IDBRequest<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

let database: Promise<IDBDatabase> | undefined;

async function openShelf(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  if (!database) {
    const request = indexedDB.open('specenv');
    request.onupgradeneeded = () => request.result.createObjectStore(SHELF);
    database = resultOf(request);
  }
  return (await database).transaction(SHELF, mode).objectStore(SHELF);
}

const under = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);
const entryKey = (key: string): string => `entry ${key}`;
const fileKey = (id: string): string => `file ${id}`;

/** Those whose keys begin with `prefix`, the newest first. */
export async function entriesOf<Value>(prefix: string): Promise<Entry<Value>[]> {
  const shelf = await openShelf('readonly');
  const entries: Entry<Value>[] = await resultOf(shelf.getAll(under(entryKey(prefix))));
  return entries.sort((a, b) => b.time - a.time);
}

/** A file as an entry holds it. */
export function bare<File extends KeptFile>(file: File): File {
  return { ...file, blob: null };
}

/** A bare file with its bytes again. */
export async function filled<File extends KeptFile>(file: File): Promise<File> {
  const bytes = await resultOf((await openShelf('readonly')).get(fileKey(file.id)));
  if (!bytes) throw new Error(`${file.name} is no longer in the browser's storage`);
  return { ...file, blob: new Blob([bytes]) };
}

/** Deletes the files that no entry names, and waits for the transaction to end. */
async function sweep(shelf: IDBObjectStore): Promise<void> {
  const entries: Entry<unknown>[] = await resultOf(shelf.getAll(under(entryKey(''))));
  const named = new Set<IDBValidKey>(entries.flatMap(({ fileIds }) => fileIds.map(fileKey)));
  for (const key of await resultOf(shelf.getAllKeys(under(fileKey(''))))) {
    if (!named.has(key)) shelf.delete(key);
  }
  await new Promise((resolve, reject) => {
    shelf.transaction.oncomplete = resolve;
    shelf.transaction.onabort = () => reject(shelf.transaction.error);
  });
}

export async function putEntry(key: string, value: unknown, files: KeptFile[]): Promise<void> {
  // Bytes, since a private window may refuse a Blob, and one that is deleted cannot be undone to.
  const contents = new Map<string, ArrayBuffer>();
  for (;;) {
    const shelf = await openShelf('readwrite');
    const kept = await resultOf(shelf.getAllKeys(under(fileKey(''))));
    const added = files.filter(({ id }) => !kept.includes(fileKey(id)));
    if (added.every(({ id }) => contents.has(id))) {
      for (const { id } of added) shelf.put(contents.get(id), fileKey(id));
      const fileIds = files.map(({ id }) => id);
      shelf.put({ key, time: Date.now(), fileIds, value } satisfies Entry<unknown>, entryKey(key));
      return sweep(shelf);
    }
    // A transaction cannot wait for this, and meanwhile another tab may change what is kept.
    for (const { id, blob } of added) contents.set(id, await blob.arrayBuffer());
  }
}

export async function deleteEntry(key: string): Promise<void> {
  const shelf = await openShelf('readwrite');
  shelf.delete(entryKey(key));
  await sweep(shelf);
}
