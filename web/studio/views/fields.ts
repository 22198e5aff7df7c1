// One control as a slider, a menu or a switch. Its default and its choices are the option's own.
import { numberLabel } from '../../../plots/drawing/scale.js';
import { MODE_NAMES } from '../../../src/control/scale.js';
import type { Option } from '../../../src/options.js';
import type { Control } from '../model/controls.js';
import type { Choices } from '../model/settings.js';
import { create, icon, NOTE_NAMES, write } from './page.js';

type Value = Choices[string];
/** Left out, a value is the default. */
export type Change = (value: Value, gesture?: object) => void;

interface Inputs {
  parts: HTMLElement[];
  /** `resting` is where a slider stands while its value is picked automatically. */
  show(value: Value, resting: number | undefined): void;
}

export interface Field {
  element: HTMLElement;
  show(choices: Choices, resting: number | undefined): void;
}

const item = (text: string, value = text): HTMLOptionElement => create('option', { value }, text);

function slider(control: Control, usual: unknown, change: Change): Inputs {
  const { name, label, range: [min, max, step] = [0, 1, 1], unsetAt, unset = '' } = control;
  const { show = numberLabel } = control;
  const least = unsetAt === 'low' ? min - step : min;
  const most = unsetAt === 'high' ? max + step : max;
  const range = { min: String(least), max: String(most), step: String(step) };
  const input = create('input', { id: name, type: 'range', ...range });
  const reading = create('span', { className: 'reading', ariaHidden: 'true' });
  const reset = create('button', { ariaLabel: `Reset ${label}`, title: 'Reset' }, icon('undo'));
  let gesture = {};
  input.oninput = () => {
    const value = input.valueAsNumber;
    change(value < min || value > max || value === usual ? undefined : value, gesture);
  };
  input.onchange = () => {
    gesture = {};
  };
  input.ondblclick = reset.onclick = () => {
    change(undefined);
    input.focus();
  };
  const percent = (value: number): string => `${(100 * (value - least)) / (most - least)}%`;
  return {
    parts: [create('div', { className: 'row' }, reset, reading), input],
    show(given, resting) {
      const rest = Number(usual ?? resting ?? (unsetAt === 'high' ? most : least));
      const value = Number(given ?? rest);
      input.valueAsNumber = value;
      input.style.setProperty('--from', percent(Math.min(value, rest)));
      input.style.setProperty('--to', percent(Math.max(value, rest)));
      input.ariaValueText = (given ?? usual) === undefined ? unset : show(value);
      write(reading, input.ariaValueText);
    },
  };
}

function menu({ name, unset = '', words }: Control, declared: Option, change: Change): Inputs {
  const offered = (declared.choices ?? []).filter((word) => !words || word in words);
  const items = offered.map((word) => item(words?.[word] ?? word, word));
  const select = create('select', { id: name }, ...items);
  if (declared.default === undefined) select.prepend(item(unset, ''));
  select.onchange = () => change((select.value !== declared.default && select.value) || undefined);
  return {
    parts: [select],
    show(value) {
      select.value = String(value ?? declared.default ?? '');
    },
  };
}

function scaleMenus({ name }: Control, change: Change): Inputs {
  const keys = NOTE_NAMES.map((note) => item(note));
  const key = create('select', { ariaLabel: 'Key', className: 'short' }, ...keys);
  const modes = MODE_NAMES.map((mode) => item(mode));
  const mode = create('select', { id: name }, item('None', ''), ...modes);
  key.onchange = mode.onchange = () =>
    change(mode.value ? `${key.value} ${mode.value}` : undefined);
  return {
    parts: [create('div', { className: 'row' }, key, mode)],
    show(value) {
      const [note, ...words] = String(value ?? key.value).split(' ');
      [key.value, mode.value] = [note, words.join(' ')];
    },
  };
}

function toggle({ name }: Control, change: Change): Inputs {
  const input = create('input', { id: name, type: 'checkbox' });
  input.onchange = () => change(input.checked || undefined);
  return {
    parts: [input],
    show(value) {
      input.checked = value === true;
    },
  };
}

export function createField(control: Control, declared: Option | undefined, change: Change): Field {
  const { name, label, hint = '', range, idle } = control;
  let inputs: Inputs;
  if (range) inputs = slider(control, declared?.default, change);
  else if (declared?.choices) inputs = menu(control, declared, change);
  else inputs = (name === 'scale' ? scaleMenus : toggle)(control, change);
  const note = create('span', { className: 'hint', id: `${name}-hint` });
  const title = create('label', { htmlFor: name, title: declared?.about ?? '' }, label);
  const element = create('div', { className: 'control' }, title, ...inputs.parts, note);
  const fields = element.querySelectorAll<HTMLInputElement>('input, select');
  for (const field of fields) field.setAttribute('aria-describedby', note.id);
  return {
    element,
    show(choices, resting) {
      const reason = idle?.(choices);
      inputs.show(reason ? undefined : choices[name], resting);
      element.classList.toggle('set', !reason && choices[name] !== undefined);
      for (const field of fields) field.disabled = Boolean(reason);
      write(note, reason || hint);
    },
  };
}
