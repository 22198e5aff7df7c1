// From settings to envelopes, one frame at a time and with no garbage: the framer, the window, the
// rule for silence, and an estimator.
import { Framer } from '../../src/dsp/short-time/framer.js';
import {
  createWindow,
  energyOf,
  WINDOWS,
  type WindowName,
} from '../../src/dsp/short-time/window.js';
import { lambdaOption, resolveLambda } from '../../src/dsp/warp.js';
import {
  createEnvelope,
  type Envelope,
  type Layout,
  SILENCE,
  setFlat,
} from '../../src/envelope/envelope.js';
import { SpecenvError } from '../../src/errors.js';
import { multiply } from '../../src/kernels/vector.js';
import { MAX_ALL_POLE_ORDER, MAX_FRAME_SIZE } from '../../src/limits.js';
import { choice, type Given, integer, namedOrOwn, real } from '../../src/options.js';
import type { Estimator, EstimatorSetup, Method, Slice, WindowingEstimator } from '../estimator.js';
import { checkRegularization, regularizationOptions } from '../estimators/discrete-cepstrum.js';
import { METHODS, type MethodName } from '../methods.js';
import { OffsetRemover } from './offset.js';
import { preemphasized } from './preemphasis.js';

/** Below this the squares of a frame's samples would lose their digits, so it counts as silent. */
const LEAST_POWER = 1e-250;
const MOST_POWER = 1e250;
/** Taking the mean from a constant leaves no more than this share of its power, as rounding. */
const ROUNDING = 1e-24;
export const LEAST_FRAME_SIZE = 4;

const group = 'Analysis';

export const estimatorOptions = {
  method: namedOrOwn<MethodName, Method>(METHODS, 'create', {
    about: 'how to estimate each envelope',
    otherwise: 'lpc',
    group,
  }),
  order: integer({
    about: `how much detail: poles (at most ${MAX_ALL_POLE_ORDER}), cepstral terms after c0, or a curve's points less one`,
    min: 1,
    max: 8192,
    otherwise: 'from the sample rate',
    group,
  }),
  frameSize: integer({
    about: 'the length of each frame',
    unit: 'samples',
    min: LEAST_FRAME_SIZE,
    max: MAX_FRAME_SIZE,
    otherwise: 'a power of two near 25 ms; 50 ms for the methods that find peaks, and 60 for auto',
    group,
  }),
  hop: integer({
    about: 'the step from frame to frame',
    unit: 'samples',
    min: 1,
    max: 16 * MAX_FRAME_SIZE,
    otherwise: 'a quarter of the frame, and at most 5 ms for the pitched methods',
    group,
  }),
  window: choice(WINDOWS, {
    about: 'the window on each frame (auto picks its own)',
    otherwise: 'hann, or rectangular for unwarped burg and covariance',
    group,
  }),
  lambda: {
    ...lambdaOption(
      'frequency warping, which gives low frequencies more detail',
      '0, or mel for mel-cepstrum',
    ),
    group,
  },
  preemphasis: real({
    about:
      'analyses x[n] − this·x[n−1], which evens out a falling spectrum, and undoes that in the result; 0.97 is usual',
    min: 0,
    max: 0.999,
    otherwise: 'none, or 0.97 for robust with no order',
    group,
  }),
  ...regularizationOptions,
};

export type EstimatorOptions = Given<typeof estimatorOptions>;

/** A cepstrum's level is summed on a grid that grows without end as λ nears ±1. */
function levelWork({ kind, lambda }: Layout): number {
  return kind === 'cepstrum' ? 600 / (1 - Math.abs(lambda)) : 0;
}

export class FrameAnalyzer {
  readonly framer: Framer;
  readonly layout: Layout;
  /** The last frame's envelope, and the frame itself. */
  readonly envelope: Envelope;
  readonly slice: Slice;
  /** The settings in force, for a track's record. */
  readonly record: {
    method: string;
    frameSize: number;
    hop: number;
    window: WindowName;
    preemphasis?: number;
  };
  /** The estimator's, for each frame. */
  readonly work: number;
  private readonly estimator: Estimator;
  private readonly window: Float64Array;
  private readonly applyWindow: typeof multiply;
  private readonly windowEnergy: number;
  private readonly offset: OffsetRemover | undefined;

  /** The options have been checked. */
  constructor(
    sampleRate: number,
    options: EstimatorOptions,
    allPoleKind: EstimatorSetup['allPoleKind'] = 'lpc',
  ) {
    const { method: asked = 'lpc', order, regularization } = options;
    const method: Method = typeof asked === 'string' ? METHODS[asked] : asked;
    const preemphasis = options.preemphasis ?? (order ? 0 : method.preemphasis);
    const lambda = resolveLambda(options.lambda ?? method.lambda ?? 0, sampleRate);
    const frameSize =
      options.frameSize ??
      method.frameSize?.(sampleRate) ??
      2 ** Math.round(Math.log2(sampleRate / 40));
    const hop = options.hop ?? method.hop?.(sampleRate, frameSize) ?? frameSize >> 2;
    const window = options.window ?? method.window?.(lambda) ?? 'hann';
    if (order !== undefined && order >= frameSize) {
      throw new SpecenvError(
        'bad-option',
        `\`order\` must be below \`frameSize\`, but they are ${order} and ${frameSize}`,
      );
    }
    if (typeof asked === 'string') checkRegularization(asked, regularization);
    const setup = { sampleRate, frameSize, hop, order, lambda, regularization, allPoleKind };
    const estimator = method.create(setup);
    this.work = (estimator.work ?? 0) + levelWork(estimator.layout);
    this.window = createWindow(window, frameSize);
    this.estimator = preemphasis ? preemphasized(estimator, preemphasis, this.window) : estimator;
    this.layout = this.estimator.layout;
    this.envelope = createEnvelope(this.layout);
    this.framer = new Framer(frameSize, hop);
    this.windowEnergy = energyOf(this.window);
    this.offset = method.removesOffset ? new OffsetRemover(this.window) : undefined;
    const { takeFrame }: WindowingEstimator = this.estimator;
    this.applyWindow = (!this.offset && takeFrame) || multiply;
    this.slice = {
      time: 0,
      samples: method.removesOffset ? new Float64Array(frameSize) : this.framer.frame,
      windowed: new Float64Array(frameSize),
      power: 0,
    };
    this.record = {
      method: typeof asked === 'string' ? asked : 'custom',
      frameSize,
      hop,
      window,
      ...(preemphasis && { preemphasis }),
    };
  }

  /** Estimates the framer's frame, which must be whole, and moves it on. */
  next(): Envelope {
    const { framer, slice, envelope } = this;
    slice.time = (framer.index * framer.hop) / this.layout.sampleRate;
    slice.power = this.applyWindow(framer.frame, this.window, slice.windowed) / this.windowEnergy;
    if (!(slice.power < MOST_POWER)) {
      throw new SpecenvError(
        'bad-audio',
        `the samples near ${slice.time.toFixed(4)} s are too large to analyse, or are not numbers`,
      );
    }
    if (this.offset) {
      this.offset.remove(framer.frame, slice.windowed, slice.samples);
      const left = multiply(slice.samples, this.window, slice.windowed) / this.windowEnergy;
      slice.power = left > ROUNDING * slice.power ? left : 0;
    }
    if (slice.power > LEAST_POWER) this.estimator.estimate(slice, envelope);
    else {
      slice.power = 0;
      setFlat(this.layout, envelope, SILENCE);
    }
    framer.advance();
    return envelope;
  }

  reset(): void {
    this.framer.reset();
    this.estimator.reset?.();
  }
}
