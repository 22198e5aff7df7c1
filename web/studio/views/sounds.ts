// The cards of the sounds: which is heard, and the opening of any file.
import { commandOf } from '../model/command.js';
import { MODES } from '../model/modes.js';
import { type Role, SLOTS, type Slot, withSound } from '../model/settings.js';
import { reworded } from '../model/wording.js';
import type { Performer } from '../performer.js';
import type { Session } from '../session.js';
import { keep } from '../work/backstage.js';
import { dismiss, say } from './notice.js';
import { create, download, enable, find, noteName, radios, write } from './page.js';

/** A larger file takes a noticeable time to open. */
const SLOW_BYTES = 2 ** 20;

function factsOf(seconds: number, sampleRate: number, channelCount: number): string {
  const layout = ['mono', 'stereo'][channelCount - 1] ?? `${channelCount} channels`;
  return `${seconds.toFixed(1)} s · ${sampleRate / 1000} kHz · ${layout}`;
}

function namesOf({ store: { settings }, job, deck }: Session, slot: Slot): [string, string] {
  if (slot === 'first' && deck.microphone) return ['Microphone', 'Stop to keep the take'];
  if (slot === 'second' && job.notes) {
    const { carrier, chord, notes, midi } = settings;
    if (carrier === 'chord') return [chord.map(noteName).join(' '), 'Built-in synthesiser'];
    return [
      midi?.name ?? `${notes.length} note${notes.length > 1 ? 's' : ''}`,
      'Built-in synthesiser',
    ];
  }
  const { name, seconds, sampleRate, channelCount } = settings[slot];
  return [name, factsOf(seconds, sampleRate, channelCount)];
}

function acceptFiles({ store, backstage }: Session): void {
  /** Anything but a sound finds its own place. */
  async function open(slot: Slot, file: File): Promise<void> {
    const notice = `Opening ${file.name}…`;
    if (file.size > SLOW_BYTES) say(notice);
    try {
      const kept = await keep(file.name, file, false);
      const { mode, first } = store.settings;
      const patch = await backstage.run('openData', kept, { mode, first });
      store.change(patch ?? withSound(slot, await backstage.openSound(kept)));
      if (patch?.mode === 'voice') store.look({ picture: 'pitch' });
    } finally {
      dismiss(notice);
    }
  }
  const input = find<HTMLInputElement>('#file');
  let asking: Slot = 'first';
  const ask = (slot: Slot) => (): void => {
    asking = slot;
    input.click();
  };
  input.onchange = () => {
    dismiss();
    if (input.files?.[0]) open(asking, input.files[0]);
    input.value = '';
  };
  for (const slot of SLOTS) find(`#${slot} .open`).onclick = ask(slot);
  find('#open-curve').onclick = ask('first');

  const slotOf = ({ target }: Event): Slot =>
    (target as Element).closest?.('#second, #keyboard') ? 'second' : 'first';
  const aim = (aimed?: Slot): void => {
    for (const slot of SLOTS) find(`#${slot}`).classList.toggle('target', slot === aimed);
  };
  addEventListener('dragleave', () => aim());
  addEventListener('dragover', (event) => {
    event.preventDefault();
    aim(slotOf(event));
  });
  addEventListener('drop', async (event) => {
    event.preventDefault();
    aim();
    const [one, other, ...more] = event.dataTransfer?.files ?? [];
    if (one) dismiss();
    if (one) await open(other ? 'first' : slotOf(event), one);
    if (other) await open('second', other);
    if (more.length > 0) say('Only the first two files were opened.');
  });
}

export function showSounds(session: Session, performer: Performer): void {
  const { store, backstage, deck } = session;
  const showHeard = radios<Role>('heard', (heard) => store.look({ heard }));
  acceptFiles(session);
  find('#microphone').onclick = () => performer.toggleMicrophone();
  find('#swap').onclick = () => {
    const { first, second } = store.settings;
    store.change({ ...withSound('first', second), ...withSound('second', first) });
  };
  find('#download').onclick = async () => {
    const { job } = session;
    download(commandOf(job).output, await backstage.run('resultFile', job));
  };

  store.watch(() => {
    const { job, sounds, ready, failure, warnings } = session;
    const live = deck.microphone !== undefined;
    for (const slot of SLOTS) {
      const [title, part] = MODES[job.mode].slots[slot] ?? ['', ''];
      const [name, facts] = namesOf(session, slot);
      const heading = find(`#${slot} .title`);
      if (heading.textContent !== title + part)
        heading.replaceChildren(title, create('span', {}, part));
      write(`#${slot} .name`, name);
      write(`#${slot} .facts`, facts);
      find(`#${slot} .open`).ariaLabel = `Open the ${title.toLowerCase()}`;
    }
    const { result } = sounds;
    const facts = result && factsOf(result.seconds, result.sampleRate, result.channels.length);
    write('#result .name', live ? 'Live' : commandOf(job).output);
    write(
      '#result .facts',
      (ready ? facts : !live && 'Working…') || (ready ? 'No result' : 'As you speak'),
    );
    const said = (failure ? [failure] : warnings).map((message) => reworded(message, job.mode));
    write('#warnings', ready ? [...new Set(said)].join('\n') : '');
    find('#warnings').classList.toggle('failed', failure !== '');
    find('#result').ariaBusy = String(!ready);
    find('#swap').title = job.second
      ? 'Swap the two sounds'
      : `Swap with ${store.settings.second.name}`;
    find('#microphone').ariaLabel = live ? 'Stop and keep the take' : 'Record from the microphone';
    for (const radio of document.querySelectorAll<HTMLInputElement>('#sounds [type=radio]')) {
      radio.hidden = live && radio.value !== 'result';
    }
    for (const button of ['#swap', '#first .open']) enable(button, !live);
    enable('#download', !live && !(ready && failure));
    document.body.classList.toggle('live', live);
    document.body.dataset.heard = store.view.heard;
    showHeard(store.view.heard);
  });
}
