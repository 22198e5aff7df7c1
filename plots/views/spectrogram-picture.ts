// What the spectrograms of sounds and of tracks share: their options, their grid and their figure.

import type { FormantFrame } from '../../analysis/formants/options.js';
import { estimatorOptions } from '../../analysis/frames/frame-analyzer.js';
import type { PitchPoint } from '../../src/control/pitch.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import { SpecenvError } from '../../src/errors.js';
import { real, type Settings, toggle } from '../../src/options.js';
import { type Axis, drawFigure, LEVELS, type Panel } from '../drawing/figure.js';
import { createScale, secondsLabel } from '../drawing/scale.js';
import type { Series } from '../drawing/series.js';
import { LevelGrid } from '../level-grid.js';
import { figureOptions, frequencyAxis, frequencyOptions, sized } from '../options.js';
import { Thinned } from '../thinned.js';

const seconds = { unit: 's', min: -1e9, max: 1e9 };

export const spectrogramOptions = {
  fromSeconds: real({ about: 'the earliest time shown', ...seconds, otherwise: 'the start' }),
  toSeconds: real({ about: 'the latest time shown', ...seconds, otherwise: 'the end' }),
  at: real({ about: 'a moment to mark with a line', ...seconds }),
  pitch: toggle("draw a sound's pitch over its spectrogram; a voice's is always drawn"),
  formants: toggle('draw each formant as a path over the spectrogram'),
  frameSize: estimatorOptions.frameSize,
  window: estimatorOptions.window,
  ...channelOptions,
  ...frequencyOptions,
  ...figureOptions,
};

export type SpectrogramSettings = Settings<typeof spectrogramOptions>;

/** Whatever the length of the sound, the picture has no more cells or marks than these. */
const ROWS = 400;
const COLUMNS = 1200;
export const MOST_MARKS = 800;
/** Silence has resonances too, but they would only hide the picture. */
const FRAME_RANGE_DB = 35;
const FORMANT_RANGE_DB = 60;
/** A formant's path is broken where it moves by more than this share from one mark to the next. */
const LEAP = 0.15;

const topDbOf = ({ formants }: FormantFrame): number =>
  Math.max(...formants.map(({ levelDb }) => levelDb));

/** One formant after another over time, as a line with NaN at each break. */
function formantPaths(frames: FormantFrame[]): { x: number[]; y: number[] } {
  const topDb = Math.max(...frames.map(topDbOf));
  const count = Math.max(...frames.map(({ formants }) => formants.length));
  const x: number[] = [];
  const y: number[] = [];
  for (let i = 0; i < count; i++) {
    let lastHz = Number.NaN;
    for (const frame of frames) {
      const formant = frame.formants[i];
      const loud =
        topDbOf(frame) > topDb - FRAME_RANGE_DB && formant?.levelDb > topDb - FORMANT_RANGE_DB;
      const hz = loud ? formant.frequencyHz : Number.NaN;
      for (const value of Math.abs(hz / lastHz - 1) < LEAP ? [hz] : [Number.NaN, hz]) {
        x.push(frame.time);
        y.push(value);
      }
      lastHz = hz;
    }
  }
  return { x, y };
}

export class SpectrogramPicture {
  readonly y: Axis;
  readonly start: number;
  readonly grid: LevelGrid;
  private readonly pitches = new Thinned<PitchPoint>(MOST_MARKS);
  private readonly formants = new Thinned<FormantFrame>(MOST_MARKS);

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
    const { width = Infinity, height = Infinity } = settings;
    const columns = Math.min(COLUMNS, 2 * Math.round(0.6 * width));
    this.grid = new LevelGrid(Math.min(ROWS, height), columns, this.start, span / columns);
  }

  shows(time: number, margin = 0): boolean {
    return time >= this.start - margin && time <= (this.settings.toSeconds ?? Infinity) + margin;
  }

  addPitch(frame: PitchPoint): void {
    if (this.shows(frame.time)) this.pitches.add({ ...frame });
  }

  addFormants(frame: FormantFrame): void {
    if (this.shows(frame.time)) this.formants.add(frame);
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
    const { min, max } = this.y.scale;
    const cursor =
      at === undefined
        ? []
        : [{ x: [at, at], y: [min, max], colour: '#ffffff', dashes: '5 4', width: 1.2 }];
    return {
      x: { title: 'Time (s)', scale: createScale('linear', start, end) },
      y: this.y,
      image: { bitmap, levels },
      series: [...cursor, ...this.overlays()],
    };
  }

  draw(sourceEnd: number, caption: string): string {
    return drawFigure([this.panel(sourceEnd)], sized(this.settings, caption, { height: 460 }));
  }

  private overlays(): Series[] {
    const outline = '#000000';
    const series: Series[] = [];
    if (this.settings.formants) {
      const paths = formantPaths(this.formants.items);
      series.push({ label: 'formants', ...paths, colour: '#ffffff', width: 1.4, outline });
    }
    if (this.settings.pitch) {
      const voiced = this.pitches.items.filter(({ frequencyHz }) => frequencyHz > 0);
      const x = voiced.map(({ time }) => time);
      const y = voiced.map(({ frequencyHz }) => frequencyHz);
      series.push({ label: 'pitch', x, y, mark: 'dots', colour: '#56b4e9', width: 2.8, outline });
    }
    return series;
  }
}
