// The curve that the user draws: levels at points evenly spaced along the Bark axis, joined by
// straight lines in dB. A pointer paints them, and the arrow keys pick one and move it.
import { createScale, numberLabel, valuesAlong } from '../../plots/drawing/scale.js';
import { drawEnvelope } from '../../src/envelope/draw.js';
import { evaluate } from '../../src/envelope/evaluate.js';
import type { Track } from '../../src/envelope/track.js';
import { create, find, onDrag } from './page.js';

const POINTS = 49;
export const CURVE_SCALE = createScale('linear', -54, 18);

const vowel = (...peaks: [number, number][]): ((rate: number) => Track) => {
  return (sampleRate) => {
    const formants = peaks
      .filter(([frequencyHz]) => frequencyHz < sampleRate / 2)
      .map(([frequencyHz, levelDb]) => ({
        frequencyHz,
        levelDb,
        bandwidthHz: 90 + frequencyHz / 25,
      }));
    return drawEnvelope({ formants }, sampleRate);
  };
};
const lines = (...points: [number, number][]): ((rate: number) => Track) => {
  const drawing = { points: points.map(([frequencyHz, levelDb]) => ({ frequencyHz, levelDb })) };
  return (sampleRate) => drawEnvelope(drawing, sampleRate);
};

const PRESETS = {
  Ah: vowel([730, 9], [1090, 6], [2440, -2]),
  Ee: vowel([270, 6], [2290, 4], [3010, 2]),
  Oo: vowel([300, 8], [870, 0], [2240, -18]),
  Telephone: lines([100, -42], [350, 0], [3200, 3], [5000, -48]),
  Flat: lines([0, 0]),
};

export class Curve {
  levels: Float64Array;
  /** The point that the arrow keys move. */
  chosen = POINTS >> 2;
  private frequencies: Float64Array;

  constructor(
    private readonly surface: HTMLElement,
    private sampleRate: number,
    private readonly onChange: () => void,
  ) {
    this.frequencies = this.axis();
    this.levels = this.sample(PRESETS.Ah(sampleRate));
    for (const [name, preset] of Object.entries(PRESETS)) {
      const onclick = (): void => {
        this.levels = this.sample(preset(this.sampleRate));
        this.changed();
      };
      find('#presets').append(create('button', { onclick }, name));
    }
    onDrag(surface, (x, y, first) => {
      this.paint(Math.round(x * (POINTS - 1)), CURVE_SCALE.value(1 - y), first);
    });
    surface.onkeydown = (event) => this.press(event);
    this.describe();
  }

  track(): Track {
    const points = Array.from(this.frequencies, (frequencyHz, i) => ({
      frequencyHz,
      levelDb: this.levels[i],
    }));
    return drawEnvelope({ points }, this.sampleRate);
  }

  /** Keeps its shape in Hz on the axis of another sound. */
  fit(sampleRate: number): void {
    if (sampleRate === this.sampleRate) return;
    const drawn = this.track();
    this.sampleRate = sampleRate;
    this.frequencies = this.axis();
    this.levels = this.sample(drawn);
    this.describe();
  }

  private axis(): Float64Array {
    return valuesAlong(createScale('bark', 0, this.sampleRate / 2), POINTS).map(Math.round);
  }

  private sample(track: Track): Float64Array {
    return evaluate(track, this.frequencies).map(allowed);
  }

  /** A quick stroke passes over some points, which take the levels on its way. */
  private paint(index: number, level: number, first: boolean): void {
    const from = first ? index : this.chosen;
    const start = this.levels[from];
    for (let i = Math.min(from, index); i <= Math.max(from, index); i++) {
      const t = from === index ? 1 : (i - from) / (index - from);
      this.levels[i] = allowed(start + t * (level - start));
    }
    this.chosen = index;
    this.changed();
  }

  private press(event: KeyboardEvent): void {
    const across = { ArrowLeft: -1, ArrowRight: 1, Home: -POINTS, End: POINTS }[event.key];
    const up = { ArrowUp: 3, ArrowDown: -3, PageUp: 12, PageDown: -12 }[event.key];
    if (!across && !up) return;
    event.preventDefault();
    const index = Math.min(POINTS - 1, Math.max(0, this.chosen + (across ?? 0)));
    if (up || event.shiftKey) this.paint(index, this.levels[this.chosen] + (up ?? 0), false);
    this.chosen = index;
    this.describe();
  }

  private changed(): void {
    this.describe();
    this.onChange();
  }

  private describe(): void {
    const level = this.levels[this.chosen];
    const text = `${numberLabel(level)} dB at ${this.frequencies[this.chosen]} Hz`;
    this.surface.ariaValueNow = String(level);
    this.surface.ariaValueText = find('#point').textContent = text;
  }
}

function allowed(levelDb: number): number {
  return Math.round(10 * Math.min(CURVE_SCALE.max, Math.max(CURVE_SCALE.min, levelDb))) / 10;
}
