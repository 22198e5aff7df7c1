// The layout in which an engine runs envelopes: their own if it takes that, or else one to fit them to.
import { resolveLambda } from '../../src/dsp/warp.js';
import type { TrackSummary } from '../../src/envelope/check.js';
import { fitTrack, warnOfFit } from '../../src/envelope/convert/convert.js';
import type { Fit } from '../../src/envelope/convert/fit.js';
import { type Layout, layoutOf } from '../../src/envelope/envelope.js';
import { isAllPole, type Kind, type TrackSource } from '../../src/envelope/track.js';
import type { Warn } from '../../src/errors.js';
import { MAX_ALL_POLE_ORDER } from '../../src/limits.js';
import type { Engine } from './engine.js';

/** A fit within this, in dB rms, leaves an error 120 dB down in the waveform. */
const EXACT_DB = 5e-6;
/** And within this, 80 dB down. */
const FIXED_DB = 4e-4;
// Each cepstral term costs the mlsa engine up to 16 allpasses a sample, and sharp poles would take
// thousands. So a fit has at most these many: if they make it exact, and for a moving or fixed track.
const EXACT_TERMS = 513;
const MOVING_TERMS = 257;
const FIXED_TERMS = 2049;
/** Cepstral terms for each pole, where envelopes cannot be looked at. The nth falls as rⁿ / n. */
const TERMS_PER_POLE = 4;
/** The terms in such a cepstrum lie between these, which bounds the work of a live filter. */
const FEWEST_RUNNING_TERMS = 64;
const MOST_RUNNING_TERMS = 192;

function kindFor(own: Kind, takes: Engine['takes']): Kind {
  if (takes === 'cepstrum') return takes;
  return takes === 'any' && !isAllPole(own) ? own : 'reflection';
}

/** A curve has no warping of its own, and sharp low poles take far fewer cepstral terms with one. */
function lambdasFor(own: Layout, takes: Engine['takes'], sampleRate: number): number[] {
  if (takes === 'all-pole') return [0];
  const free = takes === 'cepstrum' ? own.kind !== 'cepstrum' : own.kind === 'curve';
  if (!free) return [own.lambda];
  const scale = takes === 'cepstrum' ? 'mel' : 'bark';
  return [...new Set([own.lambda, resolveLambda(scale, sampleRate)])];
}

/** The layout for a track, with the order picked for accuracy. */
export function layoutForEngine(
  track: TrackSource,
  summary: TrackSummary,
  { takes }: Engine,
  sampleRate: number,
  warn: Warn,
): Layout {
  const own = layoutOf(track, summary.size);
  if (takes === 'any' && own.kind === 'curve') return { ...own, sampleRate };
  const kind = kindFor(own.kind, takes);
  const bestFit = (limits?: Parameters<typeof fitTrack>[3]): Fit & { lambda: number } =>
    lambdasFor(own, takes, sampleRate)
      .map((lambda) => ({
        lambda,
        ...fitTrack(track, summary, { kind, sampleRate, lambda }, limits),
      }))
      .sort((a, b) => a.size - b.size || a.errorDb - b.errorDb)[0];
  const cepstral = takes === 'cepstrum';
  let best = bestFit(cepstral ? { toleranceDb: EXACT_DB, mostSize: EXACT_TERMS } : {});
  if (cepstral && best.errorDb > EXACT_DB) {
    best = bestFit(
      summary.frameCount === 1
        ? { toleranceDb: FIXED_DB, mostSize: FIXED_TERMS }
        : { mostSize: MOVING_TERMS },
    );
  }
  warnOfFit(best, warn);
  return { kind, sampleRate, lambda: best.lambda, size: Math.max(1, best.size) };
}

/** The layout for envelopes that cannot be looked at beforehand. */
export function runningLayout(from: Layout, { takes }: Engine): Layout {
  const { sampleRate, size } = from;
  const kind = kindFor(from.kind, takes);
  if (kind === from.kind && !isAllPole(kind)) return from;
  const own = from.kind === 'curve' ? resolveLambda('bark', sampleRate) : from.lambda;
  if (kind === 'cepstrum') {
    const terms = from.kind === 'curve' ? size : TERMS_PER_POLE * size;
    return {
      kind,
      sampleRate,
      lambda: own,
      size: Math.min(MOST_RUNNING_TERMS, Math.max(FEWEST_RUNNING_TERMS, terms)),
    };
  }
  const lambda = takes === 'all-pole' ? 0 : own;
  const exact = isAllPole(from.kind) && lambda === own;
  const order = Math.max(32, lambda === own ? Math.min(size, 64) : 2 * size);
  return { kind, sampleRate, lambda, size: exact ? size : Math.min(order, MAX_ALL_POLE_ORDER / 2) };
}
