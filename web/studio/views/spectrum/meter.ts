// The spectrum and the envelope at the middle of a slice of sound, in dB along the Bark axis.
// Both have the power of the slice, so they overlay.
import {
  type EstimatorOptions,
  FrameAnalyzer,
} from '../../../../analysis/frames/frame-analyzer.js';
import { createScale, valuesAlong } from '../../../../plots/drawing/scale.js';
import { binsToRows } from '../../../../plots/level-grid.js';
import { createWindow, energyOf } from '../../../../src/dsp/short-time/window.js';
import { DB_PER_NEPER } from '../../../../src/envelope/envelope.js';
import { Sampler } from '../../../../src/envelope/sampler.js';
import { fftSizeFor, powerSpectrum } from '../../../../src/kernels/spectra/fft.js';
import { SLICE_SIZE } from '../../sound/output.js';

const COLUMNS = 600;
const FRAME_SECONDS = 0.04;
/** Below the picture, but near enough that a sound rises from it at once. */
const FLOOR_DB = -120;

function middleOf(slice: Float32Array, frame: Float64Array): void {
  const start = (slice.length - frame.length) >> 1;
  for (let n = 0; n < frame.length; n++) frame[n] = slice[start + n] ?? 0;
}

export class Meter {
  readonly spectrum = new Float64Array(COLUMNS);
  readonly envelope = new Float64Array(COLUMNS);
  private readonly fresh = new Float64Array(COLUMNS);
  private readonly analyzer: FrameAnalyzer;
  private readonly sampler: Sampler;
  private readonly window: Float64Array;
  private readonly frame: Float64Array;
  private readonly power: Float64Array;
  private readonly toColumns: ReturnType<typeof binsToRows>;

  /** The axis ends at `topHz`, whatever this sound's rate. */
  constructor(
    private readonly sampleRate: number,
    private readonly topHz: number,
    options: EstimatorOptions,
  ) {
    const scale = createScale('bark', 0, topHz);
    const size = Math.min(SLICE_SIZE, fftSizeFor(FRAME_SECONDS * sampleRate));
    const hann = createWindow('hann', size);
    const norm = Math.sqrt(energyOf(hann));
    this.analyzer = new FrameAnalyzer(sampleRate, options);
    this.sampler = new Sampler(this.analyzer.layout, valuesAlong(scale, COLUMNS));
    this.window = hann.map((weight) => weight / norm);
    this.frame = new Float64Array(size);
    // Zeros past half the sample rate give the columns there something to read.
    const bins = Math.max(size, Math.ceil((topHz * size) / sampleRate) + 2);
    this.power = new Float64Array(bins);
    this.toColumns = binsToRows(scale, COLUMNS, sampleRate / size);
  }

  /** `share` is how far the display moves towards this slice: below 1 it is steadier. */
  measure(slice: Float32Array, share: number): void {
    const { frame, fresh, analyzer, power } = this;
    const follow = (shown: Float64Array, toDb: (value: number) => number): void => {
      for (let i = 0; i < COLUMNS; i++) {
        shown[i] += share * (Math.max(FLOOR_DB, toDb(fresh[i])) - shown[i]);
      }
    };
    middleOf(slice, frame);
    for (let n = 0; n < frame.length; n++) frame[n] *= this.window[n];
    powerSpectrum(frame, power.subarray(0, frame.length / 2 + 1));
    this.toColumns(power, fresh);
    follow(this.spectrum, (value) => 10 * Math.log10(Math.abs(value)));

    middleOf(slice, analyzer.framer.frame);
    this.sampler.logMagnitudes(analyzer.next(), fresh);
    const end = createScale('bark', 0, this.topHz).position(this.sampleRate / 2);
    fresh.fill(-Infinity, Math.ceil(end * COLUMNS));
    follow(this.envelope, (value) => value * DB_PER_NEPER);
  }
}
