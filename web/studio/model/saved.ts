// Keeps the settings, their files and the view in the browser, so that a reload loses nothing. Each
// file is written once, apart from the settings, which change far more often.
import type { KeptFile, Settings, View } from './settings.js';

const SHELF = 'studio';
/** The key of the settings and the view. Another shape of them takes another key. */
const STATE = 'state-1';
const FILES = ['first', 'second', 'midi', 'track'] as const;

export interface State {
  settings: Settings;
  view: View;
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

export async function restore(): Promise<State | undefined> {
  const shelf = await openShelf('readonly');
  const state: State | undefined = await resultOf(shelf.get(STATE));
  for (const name of FILES) {
    const file = state?.settings[name];
    if (!file) continue;
    const bytes: ArrayBuffer | undefined = await resultOf(shelf.get(file.id));
    if (!bytes) return undefined;
    file.blob = new Blob([bytes]);
  }
  return state;
}

async function write({ settings, view }: State): Promise<void> {
  const files = FILES.flatMap((name): KeptFile | [] => settings[name] ?? []);
  const kept = await resultOf((await openShelf('readonly')).getAllKeys());
  // Bytes, since a private window may refuse a Blob, and one that is deleted cannot be undone to.
  const added = files.filter(({ id }) => !kept.includes(id));
  const contents = await Promise.all(added.map(({ blob }) => blob.arrayBuffer()));
  const shelf = await openShelf('readwrite');
  for (const key of kept) if (!files.some(({ id }) => id === key)) shelf.delete(key);
  for (const [i, { id }] of added.entries()) shelf.put(contents[i], id);
  const bare = FILES.map((name) => [name, settings[name] && { ...settings[name], blob: null }]);
  shelf.put({ settings: { ...settings, ...Object.fromEntries(bare) }, view }, STATE);
  await new Promise((resolve, reject) => {
    shelf.transaction.oncomplete = resolve;
    shelf.transaction.onabort = () => reject(shelf.transaction.error);
  });
}

/** A function that saves the state, one write at a time. After a failure it waits for other files. */
export function createSaver(state: State, onFailure: (error: Error) => void): () => Promise<void> {
  let written: Partial<State> = {};
  let refused = '';
  let writing: Promise<void> | undefined;
  async function catchUp(): Promise<void> {
    while (written.settings !== state.settings || written.view !== state.view) {
      const { settings, view } = state;
      const files = FILES.map((name) => settings[name]?.id).join();
      written = { settings, view };
      if (files === refused) continue;
      await write({ settings, view }).catch((error) => {
        refused = files;
        onFailure(error);
      });
    }
  }
  return () => {
    writing ??= catchUp().finally(() => {
      writing = undefined;
    });
    return writing;
  };
}
