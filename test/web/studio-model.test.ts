import { describe, expect, it } from 'vitest';
import { parseMidi } from '../../src/formats/melodies/midi.js';
import { parseOptions } from '../../src/options.js';
import { commandOf } from '../../web/studio/model/command.js';
import { CONTROLS, OPTIONS } from '../../web/studio/model/controls.js';
import { drawnFrom, melodyOf, withLine } from '../../web/studio/model/drawn-pitch.js';
import { jobOf } from '../../web/studio/model/job.js';
import { isOn, MODES, withChoices, withPreset } from '../../web/studio/model/modes.js';
import { FIRST_VIEW, firstSettings } from '../../web/studio/model/settings.js';
import { Store } from '../../web/studio/model/store.js';
import { overdub, Tape } from '../../web/studio/model/tape.js';
import { Limiter } from '../../web/studio/sound/limiter.js';
import { formatMidi } from '../../web/studio/work/parts.js';
import { extremesOf } from '../../web/studio/work/pictures.js';
import { db, mono, peak, rms, sine } from '../support/signals.js';

const file = (name, made = false) => ({
  id: name,
  name,
  made,
  blob: null,
  seconds: 3,
  sampleRate: 16000,
});
const settingsFor = (mode, choices = {}, more = {}) => {
  const settings = { ...firstSettings(file('a.wav'), file('b.wav')), mode, ...more };
  return { ...settings, ...withChoices(settings, choices) };
};
const lineFor = (...given) => commandOf(jobOf(settingsFor(...given))).line;
const note = (time, duration, frequencyHz = 440) => ({ time, duration, frequencyHz });

describe.each(Object.keys(MODES))('the mode %s', (mode) => {
  it('has presets that the library accepts, of which each is on alone', () => {
    const { presets } = MODES[mode];
    for (const preset of presets) {
      const settings = { ...settingsFor(mode), ...withPreset(settingsFor(mode), preset) };
      parseOptions(OPTIONS[mode], jobOf(settings).options);
      expect(presets.filter((each) => isOn(settings, each))).toEqual([preset]);
    }
  });

  it("has sliders within the library's ranges, and menus of its choices", () => {
    for (const { name, range = [], words = {} } of CONTROLS[mode]) {
      for (const value of [...range.slice(0, 2), ...Object.keys(words)]) {
        expect(OPTIONS[mode][name].accepts(value), `${name} ${value}`).toBe(true);
      }
    }
  });
});

describe('the command line', () => {
  it('leaves out what cannot work beside the other choices', () => {
    const choices = { pitch: 3, scale: 'C major', excitation: 'noise', stretch: 2, mix: 0.5 };
    expect(lineFor('voice', choices, { drawn: { 5: 100 } })).toBe(
      'specenv vocode a.wav -o vocoded.wav --stretch 2 --excitation noise',
    );
    expect(lineFor('cross', { bands: 8, order: 20 })).toMatch(/wav --order 20$/);
  });

  it('sweeps up to the amount, and keeps one excitation as the pitch passes 0', () => {
    expect(lineFor('morph', { amount: 0.3, sweep: true })).toMatch(/wav --amount 0,0.3$/);
    expect(lineFor('voice', {})).toMatch(/wav --pitch 0$/);
  });

  it('keeps names as text, and apart from flags, from each other and from the result', () => {
    const named = (a, b) =>
      commandOf(jobOf(settingsFor('cross', {}, { first: file(a), second: file(b) })));
    expect(named('-o $x.wav', 'Cross.wav').line).toBe(
      "specenv cross './-o $x.wav' Cross.wav -o new-cross.wav",
    );
    expect(named('a.wav', 'a.wav').toSave).toEqual([{ part: 'second', name: 'new-a.wav' }]);
  });
});

it('undoes a gesture as one step, and forgets the future after a change', () => {
  const store = new Store(settingsFor('cross'), FIRST_VIEW);
  const gesture = {};
  for (const key of [60, 61]) store.change({ chord: [key] }, gesture);
  store.change({ chord: [62] }, {});
  store.undo();
  expect(store.settings.chord).toEqual([61]);
  store.undo();
  expect([store.settings.chord, store.canUndo, store.canRedo]).toEqual([[], false, true]);
  store.change({ chord: [63] }, gesture);
  expect([store.canUndo, store.canRedo]).toEqual([true, false]);
});

it('drops the zoom and the loop with the sound that they were on', () => {
  const span = { from: 1, to: 2 };
  const store = new Store(settingsFor('cross'), { ...FIRST_VIEW, zoom: span, loop: span });
  store.change({ second: file('c.wav') });
  expect([store.view.zoom, store.view.loop]).toEqual([span, span]);
  store.change({ first: file('c.wav') });
  expect([store.view.zoom, store.view.loop]).toEqual([undefined, undefined]);
});

it('draws pitch straight in semitones, with rests around each stroke', () => {
  const at = (time, frequencyHz) => ({ time, frequencyHz });
  const drawn = withLine(withLine({}, at(0.06, 1600), at(0.02, 100)), at(0.04, 0), at(0.04, 0));
  const melody = melodyOf(drawn);
  expect(melody.map(({ frequencyHz }) => frequencyHz)).toEqual([0, 100, 200, 0, 800, 1600, 0]);
  expect(melody.map(({ time }) => time)).toEqual([0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07]);
  expect(drawnFrom(melody, 1)).toEqual(drawn);
});

it('tapes keys as notes, which wrap round the loop and replace what they cover', () => {
  const tape = new Tape();
  tape.write(new Map([[69, 0.5]]), 2.5);
  tape.write(new Map(), 3.25);
  const played = (time, duration) => ({ ...note(time, duration), velocity: 0.5 });
  expect(overdub([note(0, 4, 110)], tape.notes, { from: 1, to: 3 })).toEqual([
    note(0, 1, 110),
    played(1, 0.25),
    note(1.25, 1.25, 110),
    played(2.5, 0.5),
    note(3, 1, 110),
  ]);
});

it('writes notes as MIDI, to the millisecond', () => {
  const notes = [note(0, 0.5), note(0.5, 1.25), { ...note(0.75, 0.125, 880), velocity: 64 / 127 }];
  expect(parseMidi(formatMidi(notes))).toEqual(notes.map((each) => ({ velocity: 1, ...each })));
});

it("finds each column's extremes in a part of a sound", () => {
  const ramp = mono(
    Float64Array.from({ length: 100 }, (_, n) => n),
    100,
  );
  expect([...extremesOf(ramp, { from: 0.25, to: 0.75, width: 2 })]).toEqual([25, 50, 50, 75]);
});

describe('the limiter', () => {
  const limited = (samples) => {
    const output = new Float32Array(samples.length);
    new Limiter(16000).process([samples], [output]);
    return output;
  };

  it('changes nothing below its limits', () => {
    const tone = Float32Array.from(sine(8000, 200, 16000, 0.3));
    expect(limited(tone)).toEqual(tone);
  });

  it('holds a sudden howl to −1 dBFS at once and −9 dBFS rms soon, and then lets go', () => {
    const howl = Float32Array.from(sine(64000, 1000, 16000), (x, n) => x * (n < 8000 ? 30 : 0.1));
    howl[100] = Number.NaN;
    const output = limited(howl);
    expect(db(peak(output))).toBeCloseTo(-1, 1);
    expect(db(rms(output.subarray(4000, 8000)))).toBeCloseTo(-9, 0);
    expect(peak(output.subarray(60000))).toBeCloseTo(0.1, 3);
  });
});
