// Three ways to play notes: the keys on the screen, the computer's own, and Web MIDI.
import type { View } from '../model/settings.js';
import type { Performer } from '../performer.js';
import type { Session } from '../session.js';
import { say } from './notice.js';
import { create, enable, find, noteName, radios, write } from './page.js';

/** By their places on a QWERTY keyboard, from C upwards. */
const LETTERS = 'AWSEDFTGYHUJKOL';
const KEY_COUNT = 25;
/** A phone has room for these. */
const NEAR_COUNT = 13;
const BLACK = [1, 3, 6, 8, 10];
const [LOWEST, HIGHEST] = [24, 72];
const [NOTE_OFF, NOTE_ON, CONTROLLER, ALL_NOTES_OFF] = [8, 9, 11, 123];

function takeComputerKeys(
  { store }: Session,
  performer: Performer,
  shift: (by: number) => void,
): void {
  /** The octave may change while a key is down. */
  const down = new Map<string, number>();
  addEventListener('keydown', ({ code, ctrlKey, metaKey, altKey, repeat, target }) => {
    if (ctrlKey || metaKey || altKey || repeat || target instanceof HTMLSelectElement) return;
    if (store.settings.mode !== 'cross' || !code.startsWith('Key')) return;
    if (code === 'KeyZ' || code === 'KeyX') return shift(code === 'KeyZ' ? -12 : 12);
    const step = LETTERS.indexOf(code[3]);
    if (step < 0) return;
    down.set(code, store.view.lowestKey + step);
    performer.press(store.view.lowestKey + step);
  });
  addEventListener('keyup', ({ code }) => {
    const key = down.get(code);
    if (key !== undefined) performer.release(key);
    down.delete(code);
  });
  addEventListener('blur', () => down.size > 0 && performer.release());
}

async function takeMidi(performer: Performer): Promise<void> {
  if (!navigator.requestMIDIAccess)
    throw new Error('This browser has no Web MIDI. A MIDI file can be dropped.');
  const access = await navigator.requestMIDIAccess().catch(({ message }: Error) => {
    throw new Error(`MIDI could not be opened: ${message}`);
  });
  const onMessage = ({ data }: MIDIMessageEvent): void => {
    const [status = 0, key = 0, velocity = 0] = data ?? [];
    const type = status >> 4;
    if (type === NOTE_ON && velocity > 0) performer.press(key, velocity / 127);
    else if (type === NOTE_ON || type === NOTE_OFF) performer.release(key);
    else if (type === CONTROLLER && key === ALL_NOTES_OFF) performer.release();
  };
  const listen = (): void => {
    const names: string[] = [];
    access.inputs.forEach((input) => {
      input.onmidimessage = onMessage;
      names.push(input.name ?? 'a keyboard');
    });
    performer.release();
    find('#midi').ariaPressed = String(names.length > 0);
    say(names.length > 0 ? `Listening to ${names.join(', ')}.` : 'Waiting for a MIDI keyboard.');
  };
  access.onstatechange = listen;
  listen();
}

export function showKeyboard(session: Session, performer: Performer): void {
  const { store } = session;
  const shift = (by: number): void =>
    store.look({ lowestKey: Math.max(LOWEST, Math.min(HIGHEST, store.view.lowestKey + by)) });
  const buttons = Array.from({ length: KEY_COUNT }, (_, step) => {
    const className = `${BLACK.includes(step % 12) ? 'black' : ''} ${step < NEAR_COUNT ? '' : 'far'}`;
    const button = create('button', { className, tabIndex: step === 0 ? 0 : -1 });
    const key = (): number => store.view.lowestKey + step;
    const records = (): boolean => store.view.keys === 'record';
    button.onclick = () => records() || performer.toggle(key());
    button.onpointerdown = ({ pointerId }) => {
      if (!records()) return;
      button.setPointerCapture(pointerId);
      performer.press(key());
    };
    button.onlostpointercapture = () => performer.release(key());
    button.onkeyup = (event) => event.key === 'Enter' && performer.release(key());
    button.onkeydown = (event) => {
      if (event.key === 'Enter' && records()) performer.press(key());
      const next = buttons[step + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0)];
      if (!next?.offsetWidth || next === button) return;
      [button.tabIndex, next.tabIndex] = [-1, 0];
      next.focus();
    };
    return button;
  });
  find('#keys').append(...buttons);
  find('#octave-down').onclick = () => shift(-12);
  find('#octave-up').onclick = () => shift(12);
  find('#midi').onclick = () => takeMidi(performer);
  find('#clear-keys').onclick = () => performer.clear();
  takeComputerKeys(session, performer, shift);
  const showKeys = radios<View['keys']>('keys', (keys) => {
    performer.release();
    store.look({ keys });
  });
  store.watch(() => {
    const { lit } = performer;
    for (const [step, button] of buttons.entries()) {
      const key = store.view.lowestKey + step;
      const letter = LETTERS[step] ?? '';
      write(button, step % 12 === 0 ? `${letter}\n${noteName(key)}` : letter);
      button.ariaLabel = `${letter} ${noteName(key)}`.trim();
      button.ariaPressed = String(lit.has(key));
    }
    showKeys(store.view.keys);
    enable('#clear-keys', session.job.notes ?? session.keys);
    find('#clear-keys').title = `Go back to ${store.settings.second.name}`;
  });
}
