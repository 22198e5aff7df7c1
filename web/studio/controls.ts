// The controls of cross-synthesis. Their ranges, choices, defaults and hints are the options' own.
import { numberLabel } from '../../plots/drawing/scale.js';
import { crossOptions } from '../../workflows/cross/options.js';
import { type Choices, SLIDERS, STRUCTURE } from './job.js';
import { create, find } from './page.js';

type Name = keyof Choices;

interface Look {
  label: string;
  /** What it reads when the option is left out. On a slider that is one step below the least. */
  unset?: string;
  min?: number;
  max?: number;
  step?: number;
  show?(value: number): string;
}

const percent = (value: number): string => `${Math.round(100 * value)}%`;

const LOOKS: Record<Name, Look> = {
  method: { label: 'Method', unset: 'filter bank' },
  order: { label: 'Order', unset: 'auto', min: 2, max: 96, step: 1 },
  lambda: { label: 'Warping λ', unset: 'auto', min: 0, max: 0.9, step: 0.02 },
  engine: { label: 'Engine', unset: 'auto' },
  formant: {
    label: 'Formant shift',
    step: 0.5,
    show: (value) => `${value > 0 ? '+' : ''}${numberLabel(value)} st`,
  },
  depth: { label: 'Depth', step: 0.05, show: percent },
  flatten: { label: 'Flatten carrier', step: 0.05, show: percent },
  mix: { label: 'Mix', step: 0.05, show: percent },
};

interface Control {
  element: HTMLElement;
  show(value: unknown): void;
}

function menu(name: Name, change: (value: unknown) => void): Control {
  const { label, unset = '' } = LOOKS[name];
  const choices = (crossOptions[name].choices ?? []).map((word) => new Option(word));
  const select = create('select', { id: name }, new Option(unset, ''), ...choices);
  select.onchange = () => change(select.value || undefined);
  return {
    element: create('div', {}, create('label', { htmlFor: name }, label), select),
    show(value) {
      select.value = String(value ?? '');
    },
  };
}

function slider(name: Name, change: (value: unknown) => void): Control {
  const declared = crossOptions[name];
  const { label, unset, step = 1, show = numberLabel } = LOOKS[name];
  const { min = declared.min ?? 0, max = declared.max ?? 1 } = LOOKS[name];
  const least = unset ? min - step : min;
  const range = { min: String(least), max: String(max), step: String(step) };
  const input = create('input', { id: name, type: 'range', ...range });
  const reading = create('span', { className: 'reading', ariaHidden: 'true' });
  input.oninput = () => {
    const value = input.valueAsNumber;
    change(value < min || value === declared.default ? undefined : value);
  };
  input.ondblclick = () => change(undefined);
  return {
    element: create('div', {}, create('label', { htmlFor: name }, label), reading, input),
    show(given) {
      const value = Number(given ?? declared.default ?? least);
      input.valueAsNumber = value;
      input.style.setProperty('--filled', percent((value - least) / (max - least)));
      reading.textContent = input.ariaValueText = value < min && unset ? unset : show(value);
    },
  };
}

/** Fills the panel. `onChange` is given the options that differ from their defaults. */
export function buildControls(onChange: (choices: Choices) => void): void {
  let choices: Choices = {};
  const controls = new Map<Name, Control>();
  const show = (): void => {
    for (const [name, control] of controls) control.show(choices[name]);
  };
  const settle = (next: Choices): void => {
    choices = next;
    show();
    onChange(choices);
  };
  const change = (name: Name, value: unknown): void => {
    const next = { ...choices, [name]: value };
    // The filter bank has no order, warping or engine. As in the command, any of them means LPC.
    if (name === 'method' && !value) for (const each of STRUCTURE) next[each] = undefined;
    if (STRUCTURE.some((each) => next[each] !== undefined)) next.method ??= 'lpc';
    settle(next);
  };
  for (const [group, names] of Object.entries({ structure: STRUCTURE, sliders: SLIDERS })) {
    for (const name of names) {
      const { choices: words, about } = crossOptions[name];
      const control = (words ? menu : slider)(name, (value) => change(name, value));
      Object.assign(control.element, { className: 'control', title: about });
      controls.set(name, control);
      find(`#${group}`).append(control.element);
    }
  }
  find('#reset').onclick = () => settle({});
  show();
}
