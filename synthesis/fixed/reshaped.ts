// A filter or a fixed curve under `formant`, `warp` and `depth`:
// ln |H′(f)| = depth·ln |H(W(f) / r)|, about its own level. While they hold still, that is one more
// fixed curve, whose points move with the detail. Under a contour it is a running filter.
import type { SignalFormat } from '../../src/audio.js';
import { highestOf, lowestOf, staysAt } from '../../src/control/contour.js';
import type { Processor } from '../../src/dsp/streaming/processor.js';
import { warpFrequencies } from '../../src/dsp/warp.js';
import { formantRatio } from '../../src/envelope/formant-shift.js';
import { Level } from '../../src/envelope/level.js';
import type { TrackSource } from '../../src/envelope/track.js';
import {
  coverBand,
  curveThrough,
  firstEnvelope,
  type Magnitude,
} from '../../src/filter/magnitude.js';
import type { UpdateSettings } from '../engines/options.js';
import type { FilterControlSettings } from '../moving/controls.js';
import { mismatchOfEngine, warnOfMismatch } from '../moving/fidelity.js';
import { RunningFilter } from '../moving/live-filter.js';
import { type Shape, Shaper } from '../moving/shaper.js';
import { createFixedEnvelope } from './fixed-envelope.js';

function reshape(
  { levelsAt, frequencies }: Magnitude,
  power: number,
  { depth, shift, lambda = 0 }: Shape,
  sampleRate: number,
  topHz: number,
): Magnitude {
  const warped = (hz: ArrayLike<number>, by: number): Float64Array =>
    warpFrequencies(hz, by, sampleRate, new Float64Array(hz.length));
  const shifted = frequencies.map((hz) => Math.min(hz * shift, sampleRate / 2));
  const pivot = ((1 - depth) * Math.log(power)) / 2;
  return {
    frequencies: coverBand(Array.from(warped(shifted, -lambda)), sampleRate),
    levelsAt: (hz) =>
      levelsAt(warped(hz, lambda).map((one) => Math.min(one / shift, topHz))).map(
        (level) => depth * level + pivot,
      ),
  };
}

/** `curve` has one frame, whose magnitude is `original`. */
export function createReshaped(
  curve: TrackSource,
  original: Magnitude,
  format: SignalFormat,
  settings: FilterControlSettings & UpdateSettings,
): Processor {
  const { sampleRate } = format;
  const { formant, warp, depth } = settings;
  const { layout, envelope } = firstEnvelope(curve);
  const power = new Level(layout).powerOf(envelope);
  const extremes = [lowestOf, highestOf].map((pick): [Shape, Magnitude] => {
    const shift = formantRatio(pick(formant));
    const shape = { depth: pick(depth), shift, lambda: pick(warp), floor: 0 };
    return [shape, reshape(original, power, shape, sampleRate, curve.frequencies?.at(-1) ?? 0)];
  });
  if ([formant, warp, depth].every((control) => staysAt(control, lowestOf(control)))) {
    const [[, wanted]] = extremes;
    return createFixedEnvelope(curveThrough(wanted, sampleRate), format, settings, wanted);
  }
  const running = new RunningFilter(curve, format, settings, false);
  const { engine, setup } = running;
  const shaper = new Shaper(layout, setup.layout);
  const found = extremes.map(([shape, wanted]) =>
    mismatchOfEngine(wanted, shaper.shape(envelope, power, shape), engine, setup, false),
  );
  warnOfMismatch(found, settings.onWarning);
  return running;
}
