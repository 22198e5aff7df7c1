// Formants: the narrow resonances of an envelope. A pole at radius r and angle θ is one of
//
//   frequency θ·fs / 2π     and     bandwidth −ln r·fs / π.
//
// An all-pole envelope's poles are its own. Any other envelope is first fitted by linear prediction
// on the formants' band alone (Makhoul's selective linear prediction, 1975), tilted upwards
// so that no pole is spent on the slope of the voice's source.
import { RootFinder } from '../../src/dsp/numerics/roots.js';
import { checkTrack } from '../../src/envelope/check.js';
import { Fitter } from '../../src/envelope/convert/fit.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import {
  createEnvelope,
  DB_PER_NEPER,
  type Envelope,
  type Layout,
  layoutOf,
} from '../../src/envelope/envelope.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { evenFrequencies, Sampler } from '../../src/envelope/sampler.js';
import {
  type Frame,
  isAllPole,
  type TrackSource,
  type TrackStream,
  valuesOf,
} from '../../src/envelope/track.js';
import { type Given, integer, parseOptions, real, type Settings } from '../../src/options.js';

export const formantOptions = {
  count: integer({ about: 'the most formants in a frame', min: 1, max: 32, default: 5 }),
  ceilingHz: real({
    about: 'the top of the band where formants are sought',
    unit: 'Hz',
    min: 500,
    max: 24_000,
    default: 5500,
  }),
  maxBandwidthHz: real({
    about: 'the widest resonance that counts as a formant',
    unit: 'Hz',
    min: 1,
    max: 24_000,
    default: 700,
  }),
};

export type FormantOptions = Given<typeof formantOptions>;

/** One resonance, and the envelope's level there. */
export interface Resonance {
  frequencyHz: number;
  bandwidthHz: number;
  levelDb: number;
}

/** The formants at `time` in seconds, lowest first. */
export interface FormantFrame {
  time: number;
  formants: Resonance[];
}

const LOWEST_HZ = 90;
const FIT_SIZE = 1024;
/** Real voices need the tilt. It is left out where the lower half fits far better without. */
const TILT_PREFERENCE = 3;
const JUDGED_SHARE = 0.5;
const TILT_CORNER_HZ = 50;
const HZ_PER_POLE_PAIR = 1000;
/** The edge of the fitted band bends the poles near it, so it lies this far above the ceiling. */
const HEADROOM = 1.2;

/** A function from an envelope to predictor coefficients, and the axis that they lie on. */
interface PoleSource {
  layout: Layout;
  coefficients(envelope: Envelope): Float64Array;
}

function ownPoles(layout: Layout): PoleSource {
  const predictor = new Predictor(layout);
  return { layout, coefficients: ({ values }) => predictor.coefficients(values) };
}

function fittedPoles(from: Layout, ceilingHz: number): PoleSource {
  const topHz = Math.min(HEADROOM * ceilingHz, from.sampleRate / 2);
  const size = 2 * Math.ceil(topHz / HZ_PER_POLE_PAIR);
  const layout: Layout = { kind: 'lpc', sampleRate: 2 * topHz, lambda: 0, size };
  const frequencies = evenFrequencies(FIT_SIZE / 2 + 1, 2 * topHz);
  const tilt = frequencies.map((hz) => Math.log(Math.hypot(hz, TILT_CORNER_HZ)));
  const sampler = new Sampler(from, frequencies);
  const fitter = new Fitter(layout, FIT_SIZE);
  const levels = new Float64Array(frequencies.length);
  const plain = createEnvelope(layout);
  const tilted = createEnvelope(layout);
  const model = Sampler.atBins(layout, FIT_SIZE);
  const modelled = new Float64Array(frequencies.length);
  const judged = Math.round(JUDGED_SHARE * levels.length);
  /** Returns the variance of the fit's error. */
  const errorOfFit = (fitted: Envelope): number => {
    fitter.fit(levels, fitted);
    model.logMagnitudes(fitted, modelled);
    let sum = 0;
    let squares = 0;
    for (let n = 0; n < judged; n++) {
      sum += levels[n] - modelled[n];
      squares += (levels[n] - modelled[n]) ** 2;
    }
    return squares / judged - (sum / judged) ** 2;
  };
  return {
    layout,
    coefficients(envelope) {
      sampler.logMagnitudes(envelope, levels);
      const plainError = errorOfFit(plain);
      for (let n = 0; n < levels.length; n++) levels[n] += tilt[n];
      return (TILT_PREFERENCE * plainError < errorOfFit(tilted) ? plain : tilted).values;
    },
  };
}

/** Finds the formants of one checked frame after another. */
function createFormantFinder(
  layout: Layout,
  { count, ceilingHz, maxBandwidthHz }: Settings<typeof formantOptions>,
): (frame: Frame) => FormantFrame {
  const source = isAllPole(layout.kind) ? ownPoles(layout) : fittedPoles(layout, ceilingHz);
  const { size, sampleRate, lambda } = source.layout;
  const read = createFrameReader(layout);
  const envelope = createEnvelope(layout);
  const polynomial = new Float64Array(size + 1).fill(1);
  const roots = new RootFinder(size);
  const frequencies = new Float64Array(count);
  const levels = new Float64Array(count);
  const sampler = new Sampler(layout, frequencies);

  return (frame) => {
    const a = source.coefficients(read(frame, envelope));
    for (let i = 0; i < size; i++) polynomial[i + 1] = -a[i];
    const found: Resonance[] = [];
    for (let i = roots.solve(polynomial) - 1; i >= 0; i--) {
      // A pole p on the warped axis lies at (p + λ) / (1 + λp) on the plain one.
      const [x, y] = [roots.re[i], roots.im[i]];
      const angle = Math.atan2(y, x + lambda) - Math.atan2(lambda * y, 1 + lambda * x);
      const radius = Math.hypot(y, x + lambda) / Math.hypot(lambda * y, 1 + lambda * x);
      const frequencyHz = (angle * sampleRate) / (2 * Math.PI);
      const bandwidthHz = (Math.abs(Math.log(radius)) * sampleRate) / Math.PI;
      if (
        y > 0 &&
        frequencyHz > LOWEST_HZ &&
        frequencyHz < ceilingHz &&
        bandwidthHz <= maxBandwidthHz
      ) {
        found.push({ frequencyHz, bandwidthHz, levelDb: 0 });
      }
    }
    const lowest = found.sort((one, other) => one.frequencyHz - other.frequencyHz).slice(0, count);
    frequencies.set(lowest.map((formant) => formant.frequencyHz));
    sampler.tune(frequencies);
    sampler.logMagnitudes(envelope, levels);
    const formants = lowest.map((formant, i) => ({
      ...formant,
      levelDb: DB_PER_NEPER * levels[i],
    }));
    return { time: frame.time, formants };
  };
}

/** The formants of each frame of a track of any kind. A frame may have fewer than `count`. */
export function findFormants(track: TrackSource, options?: FormantOptions): FormantFrame[] {
  const layout = layoutOf(track, checkTrack(track).size);
  const find = createFormantFinder(layout, parseOptions(formantOptions, options));
  return Array.from(track.frames, (frame) => find(frame));
}

/** `findFormants` for a track that is still being analysed. */
export async function* findFormantsStream(
  track: TrackStream,
  options?: FormantOptions,
): AsyncGenerator<FormantFrame[]> {
  const settings = parseOptions(formantOptions, options);
  let find: ((frame: Frame) => FormantFrame) | undefined;
  for await (const frames of track.batches) {
    yield frames.map((frame) => {
      find ??= createFormantFinder(layoutOf(track, valuesOf(frame).length), settings);
      return find(frame);
    });
  }
}
