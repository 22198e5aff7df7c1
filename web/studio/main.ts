// Starts the studio where it was left, or else with the demo sounds. Data flows one way: a view
// changes the store, the session follows the store, and the views show both.
import { createSaver, restore } from './model/saved.js';
import { FIRST_VIEW, firstSettings, type Settings } from './model/settings.js';
import { Store } from './model/store.js';
import { Performer } from './performer.js';
import { Session } from './session.js';
import { showControls } from './views/controls.js';
import { showKeyboard } from './views/keyboard.js';
import { dismiss, say } from './views/notice.js';
import { find } from './views/page.js';
import { showShell } from './views/shell.js';
import { showSounds } from './views/sounds.js';
import { showSpectrum } from './views/spectrum/spectrum.js';
import { showTakes } from './views/takes.js';
import { showTimeline } from './views/timeline/timeline.js';
import { showTransport } from './views/transport.js';
import { Backstage, keep } from './work/backstage.js';

// Whatever fails, and wherever, the user reads why on the page.
addEventListener('error', ({ message }) => say(message, 'error'));
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  say(event.reason?.message ?? String(event.reason), 'error');
});
find('#dismiss').onclick = () => dismiss();

const backstage = new Backstage((fraction) => {
  find('#progress').style.width = `${fraction < 1 ? 100 * fraction : 0}%`;
}, say);

async function demoSettings(): Promise<Settings> {
  const open = async (name: string) =>
    backstage.openSound(await keep(name, await (await fetch(name)).blob(), true));
  return firstSettings(await open('voice.wav'), await open('strings.wav'));
}

// A browser that keeps nothing says so when the first save fails.
const lost = (): void => say('The settings of this tab are no longer kept. These are the latest.');
const saved = await restore(lost).catch(() => undefined);
const store = new Store(saved?.settings ?? (await demoSettings()), saved?.view ?? FIRST_VIEW);
const session = new Session(store, backstage, say);
const performer = new Performer(session);

showControls(session);
showSounds(session, performer);
showTakes(session, performer);
showTransport(session, performer);
showKeyboard(session, performer);
showTimeline(session);
showSpectrum(session);
showShell(session);
find('#start-over').onclick = async () =>
  store.change({ ...(await demoSettings()), midi: undefined, track: undefined });

const save = createSaver(store, ({ message }) => say(`A reload will lose this work: ${message}`));
store.watch(async () => {
  document.body.dataset.saved = 'false';
  await save();
  document.body.dataset.saved = 'true';
});
document.body.inert = false;
