// Play, the clock, the volume with its meter, undo and the theme, and the keys that work everywhere.
import { numberLabel } from '../../../plots/drawing/scale.js';
import { ROLES, takesTwo } from '../model/settings.js';
import type { Performer } from '../performer.js';
import type { Session } from '../session.js';
import { eachFrame, enable, find, write } from './page.js';

const METER_RANGE_DB = 48;
/** In each frame. */
const METER_FALL_DB = 0.6;

function clockOf(seconds: number): string {
  const tenths = Math.round(10 * seconds);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}

function takeKeys({ store, deck }: Session, togglePlay: () => void): void {
  // Space presses a button that the keyboard has reached, but plays after one has been clicked.
  let pointed = false;
  addEventListener('pointerdown', () => {
    pointed = true;
  });
  const plays = ({ key, target }: KeyboardEvent): boolean =>
    key === ' ' &&
    (pointed || !(target as Element).matches?.('button, select, summary, [type=checkbox]'));
  addEventListener('keyup', (event) => plays(event) && event.preventDefault());
  addEventListener('keydown', (event) => {
    const { key, code, ctrlKey, metaKey, altKey, shiftKey, repeat, target } = event;
    if (key === 'Tab') pointed = false;
    if (altKey) return;
    if (ctrlKey || metaKey) {
      if (!/^[zy]$/i.test(key)) return;
      event.preventDefault();
      return shiftKey || key === 'y' ? store.redo() : store.undo();
    }
    if (plays(event)) {
      event.preventDefault();
      if (!repeat) togglePlay();
    }
    const heard = /^Digit[1-3]$/.test(code) && ROLES[Number(code.at(-1)) - 1];
    if (!heard || deck.microphone || target instanceof HTMLSelectElement) return;
    store.look({ heard: heard === 'second' && !takesTwo(store.settings.mode) ? 'result' : heard });
  });
}

function showTheme({ store }: Session): void {
  const system = matchMedia('(prefers-color-scheme: light)');
  const theme = (): string => store.view.theme ?? (system.matches ? 'light' : 'dark');
  system.onchange = () => store.notify();
  find('#theme').onclick = () => store.look({ theme: theme() === 'dark' ? 'light' : 'dark' });
  store.watch(() => {
    document.documentElement.dataset.theme = theme();
  });
}

export function showTransport(session: Session, performer: Performer): void {
  const { store, deck } = session;
  const volume = find<HTMLInputElement>('#volume');
  const togglePlay = (): unknown =>
    deck.microphone ? performer.toggleMicrophone() : session.play(!deck.playing);
  find('#play').onclick = togglePlay;
  find('#undo').onclick = () => store.undo();
  find('#redo').onclick = () => store.redo();
  volume.oninput = () => store.look({ volumeDb: volume.valueAsNumber });
  takeKeys(session, togglePlay);
  showTheme(session);

  let levelDb = -Infinity;
  const refresh = eachFrame(() => {
    const { playing, output, place, microphone } = deck;
    const { heard } = store.view;
    const scale = microphone ? 1 : session.scaleOf(heard);
    const length = microphone ? '' : ` / ${clockOf(scale * store.whole.to)}`;
    write('#clock', clockOf(scale * place) + length);
    const nowDb = 20 * Math.log10(output?.peak() ?? 0);
    levelDb = playing ? Math.max(nowDb, levelDb - METER_FALL_DB) : -Infinity;
    find('#meter').style.setProperty(
      '--level',
      `${100 * Math.max(0, 1 + levelDb / METER_RANGE_DB)}%`,
    );
    const gain = (deck.isLive ? output?.liveGain : session.sounds[heard]?.gain) ?? 1;
    const cutDb = Math.round(-20 * Math.log10(gain));
    write('#limited', cutDb > 0 ? `Turned down ${cutDb} dB, to be safe` : '');
    if (playing) refresh();
  });
  store.watch(() => {
    const { volumeDb } = store.view;
    write('#play span', deck.microphone ? 'Stop' : deck.playing ? 'Pause' : 'Play');
    find('#play use').setAttribute('href', deck.playing ? '#i-pause' : '#i-play');
    volume.valueAsNumber = volumeDb;
    volume.ariaValueText = `${numberLabel(volumeDb)} dB`;
    volume.style.setProperty('--to', `${100 * (1 - volumeDb / Number(volume.min))}%`);
    write('#volume-reading', volume.ariaValueText);
    enable('#undo', store.canUndo);
    enable('#redo', store.canRedo);
    refresh();
  });
}
