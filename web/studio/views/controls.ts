// The mode, its presets and its panel of controls.
import { FrameAnalyzer } from '../../../analysis/frames/frame-analyzer.js';
import { SpecenvError } from '../../../src/errors.js';
import { CONTROLS, OPTIONS } from '../model/controls.js';
import { estimatorOf, type Job } from '../model/job.js';
import { isOn, MODES, withChoices, withPreset } from '../model/modes.js';
import type { Mode } from '../model/settings.js';
import type { Session } from '../session.js';
import { createField } from './fields.js';
import { create, enable, find, radios, write } from './page.js';

/** Where the sliders of the order and the warping stand, so that one step is a small change. */
function restingOf(job: Job): Record<string, number | undefined> {
  const { order: _order, lambda: _lambda, ...options } = job.options;
  try {
    const { layout } = new FrameAnalyzer(job.first.sampleRate, estimatorOf({ ...job, options }));
    return { order: layout.size, lambda: layout.lambda };
  } catch (error) {
    if (error instanceof SpecenvError) return {};
    throw error;
  }
}

/** Fills the page for one mode, and gives the function that keeps it current. */
function build(session: Session, mode: Mode): () => void {
  const { store } = session;
  const { blurb, presets } = MODES[mode];
  const buttons = presets.map((preset) => {
    const onclick = (): void => {
      store.change(withPreset(store.settings, preset));
      store.look({ heard: 'result' });
      session.play(true);
    };
    return create('button', { onclick }, preset.name);
  });
  const fields = CONTROLS[mode].map((control) => {
    const field = createField(control, OPTIONS[mode][control.name], (value, gesture) => {
      const choices = { ...store.settings.choices[mode], [control.name]: value };
      store.change(withChoices(store.settings, choices), gesture);
      // A control changes nothing in the other sounds.
      if (store.view.heard !== 'result') store.look({ heard: 'result' });
    });
    return { ...control, ...field };
  });
  const elements = (advanced: boolean): HTMLElement[] =>
    fields.filter((field) => Boolean(field.advanced) === advanced).map(({ element }) => element);
  write('#blurb', blurb);
  find('#presets').replaceChildren(...buttons);
  find('#controls').replaceChildren(...elements(false));
  find('#advanced').replaceChildren(...elements(true));

  let resting: ReturnType<typeof restingOf> = {};
  let restingFor = '';
  return () => {
    const { settings } = store;
    const choices = settings.choices[mode];
    const key = `${choices.method} ${settings.first.sampleRate}`;
    if (key !== restingFor) [resting, restingFor] = [restingOf(session.job), key];
    for (const field of fields) field.show(choices, resting[field.name]);
    for (const [i, preset] of presets.entries()) {
      buttons[i].ariaPressed = String(isOn(settings, preset));
    }
    enable('#reset', Object.keys(choices).length);
  };
}

export function showControls(session: Session): void {
  const { store } = session;
  const showMode = radios<Mode>('mode', (mode) => store.change({ mode }));
  find('#reset').onclick = () => store.change(withChoices(store.settings, {}));
  let shown: typeof store.settings | undefined;
  let show = (): void => {};
  store.watch(() => {
    const { settings } = store;
    if (settings === shown) return;
    if (settings.mode !== shown?.mode) show = build(session, settings.mode);
    shown = settings;
    showMode(settings.mode);
    document.body.dataset.mode = settings.mode;
    show();
  });
}
