// The filter bank's frames and bands, and its one workspace with every array that a kernel sees.
// Frames are taken under a Hann window, and put together again under the synthesis window that
// makes a perfect overlap with it at any hop (Griffin and Lim, 1984).
import { lagCosines } from '../../../analysis/estimators/filter-bank/harmonic-blur.js';
import {
  bankCentres,
  bankFrameSize,
  FRAME_SECONDS,
  HOPS_IN_FRAME,
} from '../../../analysis/estimators/filter-bank/layout.js';
import type { SignalFormat } from '../../../src/audio.js';
import { bandRows, bandTable, bandWidths, barkBandCentres } from '../../../src/dsp/bands.js';
import { ringLength } from '../../../src/dsp/short-time/overlap-add.js';
import { SpecenvError } from '../../../src/errors.js';
import {
  AIM,
  type BandKernels,
  type BandTable32,
  BandWeights,
  KERNELS,
  layRows,
  type Row,
  type Rows,
} from '../../../src/kernels/spectra/band-weights.js';
import { fftSizeFor } from '../../../src/kernels/spectra/fft.js';
import {
  laySpectrum,
  layTransform,
  type Spectrum32,
  type Transform32,
} from '../../../src/kernels/spectra/transform32.js';
import { fillTwiddles } from '../../../src/kernels/spectra/twiddles.js';
import { type Allocator, createWorkspace } from '../../../src/kernels/workspace.js';
import type { CrossSettings } from '../options.js';

/** The longest frame, in seconds, that keeps the latency under 15 ms. */
const LIVE_FRAME_SECONDS = 0.0148;

/** Voiced sound has most of its power below the one, and an "s" or a "t" above the other. */
const VOICED_HZ = 1500;
const HISS_HZ = 3000;

/** The places in `sums`. */
export const RANGE = { all: 0, voiced: 1, hiss: 2 };

export interface ChannelArrays {
  frame: Float32Array;
  spectrum: Spectrum32;
  ring: Float32Array;
}

type ByBand = Record<'present' | 'gains' | 'fullness' | 'steady' | 'spare', Float32Array>;

interface Arrays extends ByBand {
  transform: Transform32;
  window: Float32Array;
  synthesisWindow: Float32Array;
  /** A value at each bin: its power, and later its gain. */
  bins: Float32Array;
  table: BandTable32;
  means: Rows;
  /** Weights that give the power of all the bands, of the voiced ones, and of those of a hiss. */
  ranges: Rows;
  sums: Float32Array;
  fades: Float32Array;
  aim: Float32Array;
  blur: { cosines: Rows; weights: Float32Array; correlations: Float32Array };
  modulator: ChannelArrays[];
  /** The carrier's channels, for each pass. */
  passes: ChannelArrays[][];
  /** The modulator's bands, for each frame from the newest to the one before the second pass's. */
  history: Float32Array[];
}

export interface BankPlan extends Arrays {
  sampleRate: number;
  frameSize: number;
  hop: number;
  centres: number[];
  /** How many frames the second pass runs behind the first, or 0 where there is none. */
  behind: number;
  /** Σw², which is Σ(w·x)² for a signal of power 1. */
  windowEnergy: number;
  kernels: BandWeights;
}

function framing({ frameSize, hop, live }: CrossSettings, sampleRate: number): [number, number] {
  const size = frameSize ?? bankFrameSize(sampleRate, live ? LIVE_FRAME_SECONDS : FRAME_SECONDS);
  if (hop === undefined || 2 * hop <= size) return [size, hop ?? Math.floor(size / HOPS_IN_FRAME)];
  throw new SpecenvError(
    'bad-option',
    `the filter bank needs a \`hop\` of at most half the \`frameSize\` of ${size}, not ${hop}`,
  );
}

/** Fills the two windows, and returns the first's energy. */
function fillWindows({ window, synthesisWindow }: Arrays, hop: number): number {
  const overlap = new Float64Array(hop);
  for (let n = 0; n < window.length; n++) {
    window[n] = Math.sin((Math.PI * (n + 0.5)) / window.length) ** 2;
    overlap[n % hop] += window[n] ** 2;
  }
  for (let n = 0; n < window.length; n++) synthesisWindow[n] = window[n] / overlap[n % hop];
  return overlap.reduce((a, b) => a + b);
}

export function planBank(format: SignalFormat, settings: CrossSettings): BankPlan {
  const { sampleRate, channelCount } = format;
  const [frameSize, hop] = framing(settings, sampleRate);
  const { bands, live } = settings;
  const centres = bands ? barkBandCentres(bands, sampleRate) : bankCentres(sampleRate);
  const size = fftSizeFor(Math.max(32, frameSize));
  const behind = live ? 0 : Math.ceil(frameSize / hop) - 1;
  const table = bandTable(centres, sampleRate, size);
  const means = bandRows(table);
  const widths = bandWidths(centres, sampleRate);
  const within = (lowHz: number, highHz: number): Row => ({
    first: 0,
    weights: widths.map((width, i) => (centres[i] >= lowHz && centres[i] < highHz ? width : 0)),
  });
  const ranges = [within(0, Infinity), within(0, VOICED_HZ), within(HISS_HZ, Infinity)];
  const cosines = lagCosines(bands ? [0] : centres).map((weights) => ({ first: 0, weights }));

  function lay(allocate: Allocator): Arrays {
    const byBand = (): Float32Array => allocate.f32(centres.length);
    const channels = (length: number, span: number): ChannelArrays[] =>
      Array.from({ length }, () => ({
        frame: allocate.f32(frameSize),
        spectrum: laySpectrum(allocate, size),
        ring: allocate.f32(ringLength(span)),
      }));
    return {
      transform: layTransform(allocate, size),
      window: allocate.f32(frameSize),
      synthesisWindow: allocate.f32(frameSize),
      bins: allocate.f32(size / 2 + 1),
      table: { starts: allocate.i32(table.starts.length), shares: allocate.f32(size / 2 + 1) },
      means: layRows(allocate, means),
      ranges: layRows(allocate, ranges),
      sums: allocate.f32(ranges.length),
      aim: allocate.f32(AIM.length),
      blur: {
        cosines: layRows(allocate, cosines),
        weights: allocate.f32(cosines[0].weights.length),
        correlations: allocate.f32(cosines.length),
      },
      modulator: channels(1, 1),
      passes: Array.from({ length: live ? 1 : 2 }, () => channels(channelCount, frameSize + hop)),
      history: Array.from({ length: behind + 2 }, byBand),
      present: byBand(),
      gains: byBand(),
      fullness: byBand(),
      fades: allocate.f32(2 * centres.length),
      steady: byBand(),
      spare: byBand(),
    };
  }

  const { run, arrays } = createWorkspace<BandKernels, Arrays>(KERNELS, lay);
  fillTwiddles(arrays.transform.table);
  arrays.table.starts.set(table.starts);
  arrays.table.shares.set(table.shares);
  const windowEnergy = fillWindows(arrays, hop);
  const kernels = new BandWeights(run, arrays.transform);
  return { ...arrays, sampleRate, frameSize, hop, centres, behind, windowEnergy, kernels };
}
