// What the spectrograms of sounds and of tracks share: their options, their grid and their figure.
import { estimatorOptions } from '../analysis/frame-analyzer.js';
import { channelOptions } from '../src/dsp/mixdown.js';
import { SpecenvError } from '../src/errors.js';
import { real, type Settings, toggle } from '../src/options.js';
import { type Axis, drawFigure, LEVELS, type Panel } from './figure.js';
import { LevelGrid } from './level-grid.js';
import { figureOptions, frequencyAxis, frequencyOptions, sized } from './options.js';
import { createScale, secondsLabel } from './scale.js';
import type { Series } from './series.js';
import { Thinned } from './thinned.js';

const seconds = { unit: 's', min: -1e9, max: 1e9 };

export const spectrogramOptions = {
  fromSeconds: real({ about: 'the earliest time shown', ...seconds, otherwise: 'the start' }),
  toSeconds: real({ about: 'the latest time shown', ...seconds, otherwise: 'the end' }),
  at: real({ about: 'a moment to mark with a line', ...seconds }),
  pitch: toggle("draw a sound's pitch over its spectrogram"),
  formants: toggle('draw the formants over the spectrogram'),
  frameSize: estimatorOptions.frameSize,
  window: estimatorOptions.window,
  ...channelOptions,
  ...frequencyOptions,
  ...figureOptions,
};

export type SpectrogramSettings = Settings<typeof spectrogramOptions>;

/** Frequencies to mark at one time. */
export interface Marks {
  time: number;
  frequencies: number[];
}

/** Whatever the length of the sound, the picture has no more cells or marks than these. */
const ROWS = 400;
export const COLUMNS = 1200;
const MOST_MARKS = 1200;

export class SpectrogramPicture {
  readonly y: Axis;
  readonly start: number;
  readonly grid: LevelGrid;
  private readonly marks = {
    pitch: new Thinned<Marks>(MOST_MARKS),
    formants: new Thinned<Marks>(MOST_MARKS),
  };

  /** The source begins at `start`, and is thought to end at `end`. Time past that is not lost. */
  constructor(
    private readonly settings: SpectrogramSettings,
    sampleRate: number,
    start: number,
    end: number,
  ) {
    const { fromSeconds = start, toSeconds = end } = settings;
    this.y = frequencyAxis(settings, sampleRate, 'bark');
    this.start = Math.max(start, fromSeconds);
    const span = Math.max(Math.min(end, toSeconds) - this.start, 1e-9);
    this.grid = new LevelGrid(ROWS, COLUMNS, this.start, span / COLUMNS);
  }

  shows(time: number, margin = 0): boolean {
    return time >= this.start - margin && time <= (this.settings.toSeconds ?? Infinity) + margin;
  }

  mark(kind: 'pitch' | 'formants', marks: Marks): void {
    if (this.shows(marks.time)) this.marks[kind].add(marks);
  }

  /** The source turned out to end at `sourceEnd`. */
  panel(sourceEnd: number): Panel {
    const { start, settings } = this;
    const { at, toSeconds = Infinity, rangeDb = 80 } = settings;
    const end = Math.min(sourceEnd, toSeconds);
    if (end <= start) {
      throw new SpecenvError(
        'bad-option',
        `\`fromSeconds\` must be before \`toSeconds\` and the end, but the range is ${secondsLabel(start)} to ${secondsLabel(end)}`,
      );
    }
    const { bitmap, topDb } = this.grid.paint(end, rangeDb, LEVELS);
    const levels = { title: 'Level (dB)', scale: createScale('linear', topDb - rangeDb, topDb) };
    const dots = (label: 'pitch' | 'formants', colour: string): Series[] => {
      const { items } = this.marks[label];
      const x = items.flatMap(({ time, frequencies }) => frequencies.map(() => time));
      const y = items.flatMap(({ frequencies }) => frequencies);
      return settings[label]
        ? [{ label, x, y, mark: 'dots', colour, width: 2.4, outline: '#000000' }]
        : [];
    };
    const { min, max } = this.y.scale;
    const cursor =
      at === undefined
        ? []
        : [{ x: [at, at], y: [min, max], colour: '#ffffff', dashes: '5 4', width: 1.2 }];
    return {
      x: { title: 'Time (s)', scale: createScale('linear', start, end) },
      y: this.y,
      image: { bitmap, levels },
      series: [...cursor, ...dots('formants', '#ffffff'), ...dots('pitch', '#56b4e9')],
    };
  }

  draw(sourceEnd: number, caption: string): string {
    return drawFigure([this.panel(sourceEnd)], sized(this.settings, caption, { height: 460 }));
  }
}
