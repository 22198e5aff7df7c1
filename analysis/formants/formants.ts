// The formants of a track. An all-pole envelope's poles are its own. Any other is fitted by a
// detailed all-pole model on the formants' band, which the tracker reads as it does a sound's.
import { RootFinder } from '../../src/dsp/numerics/roots.js';
import { checkTrack } from '../../src/envelope/check.js';
import { Fitter } from '../../src/envelope/convert/fit.js';
import { createFrameReader } from '../../src/envelope/convert/frame-reader.js';
import {
  createEnvelope,
  DB_PER_NEPER,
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
import { parseOptions } from '../../src/options.js';
import { warnOfTrack } from './doubts.js';
import {
  ALL_POLE_BANDWIDTH_HZ,
  ALL_POLE_CEILING_HZ,
  type FormantFrame,
  type FormantOptions,
  type FormantSettings,
  formantOptions,
  LOWEST_FORMANT_HZ,
  type Resonance,
} from './options.js';
import { detailFor, FormantTracker } from './tracker.js';

export { type FormantFrame, type FormantOptions, formantOptions, type Resonance };

const FIT_SIZE = 1024;

/** Takes checked frames in order, and adds to `frames` as it decides them, with no levels yet. */
interface Finder {
  frames: FormantFrame[];
  add(frame: Frame): void;
  end(): void;
}

function ownPoles(layout: Layout, settings: FormantSettings): Finder {
  const { count, ceilingHz = ALL_POLE_CEILING_HZ } = settings;
  const { maxBandwidthHz = ALL_POLE_BANDWIDTH_HZ } = settings;
  const { size, sampleRate, lambda } = layout;
  const read = createFrameReader(layout);
  const envelope = createEnvelope(layout);
  const predictor = new Predictor(layout);
  const polynomial = new Float64Array(size + 1).fill(1);
  const roots = new RootFinder(size);
  const frames: FormantFrame[] = [];
  const add = (frame: Frame): void => {
    const a = predictor.coefficients(read(frame, envelope).values);
    for (let i = 0; i < size; i++) polynomial[i + 1] = -a[i];
    const found: Resonance[] = [];
    for (let i = roots.solve(polynomial) - 1; i >= 0; i--) {
      // A pole p on the warped axis lies at (p + λ) / (1 + λp) on the plain one.
      const [x, y] = [roots.re[i], roots.im[i]];
      const angle = Math.atan2(y, x + lambda) - Math.atan2(lambda * y, 1 + lambda * x);
      const radius = Math.hypot(y, x + lambda) / Math.hypot(lambda * y, 1 + lambda * x);
      const frequencyHz = (angle * sampleRate) / (2 * Math.PI);
      const bandwidthHz = (Math.abs(Math.log(radius)) * sampleRate) / Math.PI;
      const inside = frequencyHz > LOWEST_FORMANT_HZ && frequencyHz < ceilingHz;
      if (y > 0 && inside && bandwidthHz <= maxBandwidthHz) {
        found.push({ frequencyHz, bandwidthHz, levelDb: 0 });
      }
    }
    found.sort((one, other) => one.frequencyHz - other.frequencyHz);
    frames.push({ time: frame.time, formants: found.slice(0, count) });
  };
  return { frames, add, end() {} };
}

function trackedPoles(from: Layout, settings: FormantSettings): Finder {
  const { rate, order } = detailFor(from.sampleRate, settings);
  const layout: Layout = { kind: 'lpc', sampleRate: rate, lambda: 0, size: order };
  const read = createFrameReader(from);
  const envelope = createEnvelope(from);
  const levels = new Float64Array(FIT_SIZE / 2 + 1);
  const sampler = new Sampler(from, evenFrequencies(levels.length, rate));
  const fitter = new Fitter(layout, FIT_SIZE);
  const detail = createEnvelope(layout);
  const tracker = new FormantTracker(rate, order, settings);
  const add = (frame: Frame): void => {
    sampler.logMagnitudes(read(frame, envelope), levels);
    fitter.fit(levels, detail);
    let power = 0;
    for (let n = 0; n < levels.length; n += 4) power += Math.exp(2 * levels[n]);
    tracker.add(frame.time, detail.values, power);
  };
  return { frames: tracker.frames, add, end: () => tracker.end() };
}

/** A function from each batch of frames, and then from nothing, to the formants now decided. */
function createFinder(
  layout: Layout,
  settings: FormantSettings,
): (batch?: Iterable<Frame>) => FormantFrame[] {
  const finder = (isAllPole(layout.kind) ? ownPoles : trackedPoles)(layout, settings);
  const read = createFrameReader(layout);
  const envelope = createEnvelope(layout);
  const frequencies = new Float64Array(settings.count);
  const levels = new Float64Array(settings.count);
  const sampler = new Sampler(layout, frequencies);
  const waiting: Frame[] = [];
  const withLevels = (found: FormantFrame): FormantFrame => {
    frequencies.set(found.formants.map((formant) => formant.frequencyHz));
    sampler.tune(frequencies);
    sampler.logMagnitudes(read(waiting.shift() as Frame, envelope), levels);
    found.formants.forEach((formant, i) => {
      formant.levelDb = DB_PER_NEPER * levels[i];
    });
    return found;
  };
  return (batch) => {
    const done: FormantFrame[] = [];
    const collect = (): number => done.push(...finder.frames.splice(0).map(withLevels));
    for (const frame of batch ?? []) {
      waiting.push(frame);
      finder.add(frame);
      collect();
    }
    if (!batch) finder.end();
    collect();
    return done;
  };
}

/**
 * The formants of each frame of a track of any kind. A frame may have fewer than `count`. An all-pole
 * track gives its raw poles, so for a sound's formants use `trackFormants`.
 */
export function findFormants(track: TrackSource, options?: FormantOptions): FormantFrame[] {
  const layout = layoutOf(track, checkTrack(track).size);
  const settings = parseOptions(formantOptions, options);
  warnOfTrack(track, layout, settings.onWarning);
  const find = createFinder(layout, settings);
  return find(track.frames).concat(find());
}

/** `findFormants` for a track that is still being analysed. */
export async function* findFormantsStream(
  track: TrackStream,
  options?: FormantOptions,
): AsyncGenerator<FormantFrame[]> {
  const settings = parseOptions(formantOptions, options);
  let find: ReturnType<typeof createFinder> | undefined;
  for await (const frames of track.batches) {
    if (frames.length === 0) continue;
    if (!find) {
      const layout = layoutOf(track, valuesOf(frames[0]).length);
      warnOfTrack(track, layout, settings.onWarning);
      find = createFinder(layout, settings);
    }
    yield find(frames);
  }
  if (find) yield find();
}
