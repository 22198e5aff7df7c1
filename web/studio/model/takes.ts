// Every microphone take, stored apart from any tab's settings. Only the user deletes one.
import type { SoundFile } from './settings.js';
import { bare, deleteEntry, type Entry, entriesOf, putEntry } from './shelf.js';

const TAKE = 'take-1 ';
const CHANNEL = 'specenv-takes';

/** Its file is bare. */
export type Take = Entry<SoundFile>;

const changes = new BroadcastChannel(CHANNEL);

export async function keepTake(file: SoundFile): Promise<void> {
  await putEntry(TAKE + file.id, bare(file), [file]);
  changes.postMessage(null);
}

/** A tab that has it open keeps it. */
export async function deleteTake({ key }: Take): Promise<void> {
  await deleteEntry(key);
  changes.postMessage(null);
}

/** Calls back now, and after a change in any tab. A browser that keeps nothing has no takes. */
export function watchTakes(listener: (takes: Take[]) => void): void {
  const tell = async (): Promise<void> =>
    listener(await entriesOf<SoundFile>(TAKE).catch(() => []));
  // A channel does not hear what it sends itself.
  new BroadcastChannel(CHANNEL).onmessage = tell;
  tell();
}
