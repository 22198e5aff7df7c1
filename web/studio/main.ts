// Starts the studio with the demo sounds, and joins the page's elements to its actions.
import { Backstage } from './backstage.js';
import { buildControls } from './controls.js';
import {
  durationOf,
  fileNames,
  type Job,
  leaderOf,
  ROLES,
  type Role,
  SOURCES,
  type Sound,
  type Source,
} from './job.js';
import { download, find, say } from './page.js';
import { Studio } from './studio.js';

// Whatever fails, and wherever, the user reads why on the page.
addEventListener('error', ({ message }) => say(message, 'error'));
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  say(event.reason?.message ?? String(event.reason), 'error');
});
find('#dismiss').onclick = () => say();

// A file dropped beside a card would otherwise replace the page.
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  if (!event.defaultPrevented) say('Drop the file on the modulator or on the carrier.');
  event.preventDefault();
});

const backstage = new Backstage((fraction) => {
  find('#progress').style.width = `${fraction < 1 ? 100 * fraction : 0}%`;
});

async function demo(source: Source, name: string): Promise<Sound> {
  return backstage.load(source, name, await (await fetch(name)).blob());
}

const [modulator, carrier] = await Promise.all([
  demo('modulator', 'voice.wav'),
  demo('carrier', 'strings.wav'),
]);
const studio = new Studio(backstage, { modulator, carrier });

function onChoice<Value extends string>(name: string, choose: (value: Value) => void): void {
  for (const radio of document.querySelectorAll<HTMLInputElement>(`[name=${name}]`)) {
    radio.onchange = () => choose(radio.value as Value);
  }
}

onChoice<Role>('heard', (role) => studio.listen(role));
onChoice<Job['mode']>('mode', (mode) => {
  studio.mode = mode;
  studio.update();
});
onChoice<Source>('filtered', (source) => {
  studio.filtered = source;
  studio.update();
});
buildControls((choices) => {
  studio.choices = choices;
  studio.update();
});

const togglePlay = (): void => studio.play(!studio.playback);
const position = find<HTMLInputElement>('#position');
find('#play').onclick = togglePlay;
find('#microphone').onclick = () => studio.toggleMicrophone();
position.onchange = () =>
  studio.seek(position.valueAsNumber * durationOf(studio.sounds[leaderOf(studio.job)]));

addEventListener('keydown', (event) => {
  const { key, target, ctrlKey, metaKey, altKey, repeat } = event;
  if (ctrlKey || metaKey || altKey || repeat || target instanceof HTMLSelectElement) return;
  const role = /^[1-3]$/.test(key) && ROLES[Number(key) - 1];
  if (role) studio.listen(role);
  if (key !== ' ' || target instanceof HTMLButtonElement) return;
  event.preventDefault();
  togglePlay();
});

async function save(
  name: string,
  made: Promise<{ value: Blob; warnings: string[] }>,
): Promise<void> {
  say(`Making ${name}…`);
  const { value, warnings } = await made;
  download(name, value);
  say(warnings.join('; '));
}

for (const role of ROLES) {
  const { picture } = studio.lanes[role];
  picture.onclick = ({ offsetX }) => {
    const sound = studio.sounds[role];
    if (sound) studio.seek((offsetX / picture.clientWidth) * durationOf(sound));
    studio.listen(role);
  };
}
for (const source of SOURCES) {
  const lane = studio.lanes[source];
  lane.accept((file) => studio.load(source, file.name, file));
  find('.save', lane.card).onclick = () => {
    const name = studio.sounds[source].name.replace(/(\.\w+)?$/, '.wav');
    save(name, backstage.run('sourceFile', source));
  };
}
find('#save-sound').onclick = () =>
  save(fileNames(studio.job).sound, backstage.run('resultFile', studio.job));
find('#save-envelope').onclick = () =>
  save(fileNames(studio.job).envelope, backstage.run('envelopeFile', studio.job));
find('#copy').onclick = async () => {
  await navigator.clipboard.writeText(find('#command').textContent ?? '');
  const needs = studio.job.mode === 'draw' ? 'the sound and the downloaded curve' : 'both sounds';
  say(`Copied. Run it in the folder that holds ${needs}.`);
};
document.body.inert = false;
