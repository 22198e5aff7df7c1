// Keeps a tab's settings, their files and its view, so that a reload loses nothing. Each tab writes
// an entry of its own, and a new one starts from a copy of the latest.
import type { KeptFile, Settings, View } from './settings.js';
import { bare, deleteEntry, entriesOf, filled, putEntry } from './shelf.js';

/** What the key of each tab's entry begins with. Another shape of `State` takes another. */
const STATE = 'state-1 ';
/** A closed tab cannot be told from one that sleeps. More hold on to more sounds that nobody wants. */
const MOST_TABS = 8;
const FILES = ['first', 'second', 'midi', 'track'] as const;
/** In the tab's own storage: the key of its entry, and whether the page that wrote that has gone. */
const [KEY, VACANT] = ['specenv-key', 'specenv-vacant'];

export interface State {
  settings: Settings;
  view: View;
}

let ownKey = STATE + crypto.getRandomValues(new Uint32Array(2)).join('-');

/** Gives the key that the tab had. A duplicated tab has it too, but finds that it is not vacant. */
function claimKey(): string | null {
  const inherited = sessionStorage.getItem(KEY);
  if (inherited && sessionStorage.getItem(VACANT)) ownKey = inherited;
  sessionStorage.setItem(KEY, ownKey);
  sessionStorage.removeItem(VACANT);
  addEventListener('pageshow', () => sessionStorage.removeItem(VACANT));
  addEventListener('pagehide', () => sessionStorage.setItem(VACANT, 'true'));
  return inherited;
}

/** `onLost` is called if the tab's own entry has gone, and another's takes its place. */
export async function restore(onLost: () => void): Promise<State | undefined> {
  const inherited = claimKey();
  const entries = await entriesOf<State>(STATE);
  const own = entries.find(({ key }) => key === inherited);
  const state: State | undefined = (own ?? entries[0])?.value;
  if (state && inherited && !own) onLost();
  for (const name of FILES) {
    const file = state?.settings[name];
    if (file) file.blob = (await filled(file)).blob;
  }
  return state;
}

async function write({ settings, view }: State): Promise<void> {
  const others = (await entriesOf(STATE)).filter(({ key }) => key !== ownKey);
  for (const { key } of others.slice(MOST_TABS - 1)) await deleteEntry(key);
  const files = FILES.flatMap((name): KeptFile | [] => settings[name] ?? []);
  const named = FILES.map((name) => [name, settings[name] && bare(settings[name])]);
  await putEntry(ownKey, { settings: { ...settings, ...Object.fromEntries(named) }, view }, files);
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
