// What the spectrograms of sounds and of tracks share: their options, their grid and their figure.

import { findFormants } from '../../analysis/formants/formants.js';
import { estimatorOptions } from '../../analysis/frame-analyzer.js';
import type { PitchFrame } from '../../src/control/pitch.js';
import { channelOptions } from '../../src/dsp/mixdown.js';
import type { Frame, TrackHeader } from '../../src/envelope/track.js';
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
  pitch: toggle("draw a sound's pitch over its spectrogram"),
  formants: toggle('draw the formants over the spectrogram'),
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
const MOST_MARKS = 800;
const FORMANT_RANGE_DB = 50;

export class SpectrogramPicture {
  readonly y: Axis;
  readonly start: number;
  readonly grid: LevelGrid;
  private readonly pitches = new Thinned<PitchFrame>(MOST_MARKS);
  private readonly envelopes = new Thinned<Frame>(MOST_MARKS);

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

  addPitch(frame: PitchFrame): void {
    if (this.shows(frame.time)) this.pitches.add({ ...frame });
  }

  /** An envelope whose formants may be drawn. */
  addEnvelope(frame: Frame): void {
    if (this.settings.formants && this.shows(frame.time)) this.envelopes.add(frame);
  }

  /** The source turned out to end at `sourceEnd`. `header` describes the envelopes. */
  panel(sourceEnd: number, header: TrackHeader | undefined): Panel {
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
      series: [...cursor, ...this.overlays(header)],
    };
  }

  draw(sourceEnd: number, header: TrackHeader | undefined, caption: string): string {
    return drawFigure(
      [this.panel(sourceEnd, header)],
      sized(this.settings, caption, { height: 460 }),
    );
  }

  private overlays(header: TrackHeader | undefined): Series[] {
    const frames = this.envelopes.items;
    const formants = (
      header && frames.length > 0 ? findFormants({ ...header, frames }) : []
    ).flatMap(({ time, formants }) => formants.map((formant) => ({ time, ...formant })));
    // Silence has resonances too, but they would only hide the picture.
    const floor =
      formants.reduce((most, { levelDb }) => Math.max(most, levelDb), -Infinity) - FORMANT_RANGE_DB;
    const marks = {
      formants: formants.filter(({ levelDb }) => levelDb > floor),
      pitch: this.pitches.items.filter(({ frequencyHz }) => frequencyHz > 0),
    };
    return (['formants', 'pitch'] as const)
      .filter((label) => this.settings[label])
      .map((label) => ({
        label,
        x: marks[label].map(({ time }) => time),
        y: marks[label].map(({ frequencyHz }) => frequencyHz),
        mark: 'dots',
        colour: label === 'pitch' ? '#56b4e9' : '#ffffff',
        width: label === 'pitch' ? 2.8 : 2.3,
        outline: '#000000',
      }));
  }
}
