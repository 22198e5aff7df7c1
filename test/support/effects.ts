// Measures of effects, written apart from the product's code.
import { createEffect, effect } from '../../synthesis/effects/effects.js';
import { lfilter, mono, peak, sine } from './signals.js';

/** An effect's channels for a unit impulse. */
export const responseOf = (name, options, sampleRate = 48000) =>
  effect(mono(Float64Array.of(1), sampleRate), name, options).channels;

/** Two resonators in series, an octave wide. */
export function band(x, hz, sampleRate) {
  const omega = (2 * Math.PI * hz) / sampleRate;
  const alpha = Math.sin(omega) / 2 / Math.SQRT2;
  const a = [1, (-2 * Math.cos(omega)) / (1 + alpha), (1 - alpha) / (1 + alpha)];
  const b = [alpha / (1 + alpha), 0, -alpha / (1 + alpha)];
  return lfilter(b, a, lfilter(b, a, x));
}

/** RT60 from a straight line through the backward-integrated energy, from −5 to −35 dB. */
export function decayTime(h, sampleRate) {
  const total = h.reduce((sum, v) => sum + v * v, 0);
  let [left, count, sx, sy, sxx, sxy] = [total, 0, 0, 0, 0, 0];
  for (let n = 0; left > total * 10 ** -3.5; left -= h[n++] ** 2) {
    const level = 10 * Math.log10(left / total);
    if (level > -5) continue;
    count++;
    sx += n;
    sy += level;
    sxx += n * n;
    sxy += n * level;
  }
  return (-60 * (count * sxx - sx * sx)) / (count * sxy - sx * sy) / sampleRate;
}

/**
 * The largest second difference of a low tone while options jump to and fro, beside the largest
 * with either set held. A click makes it thousands.
 */
export function roughnessOfChange(name, before, after, fixed = {}) {
  const tone = sine(24_000, 110, 48000).map((v, n) => v * Math.sin((Math.PI * n) / 24_000) ** 2);
  const roughness = (first, changes) => {
    const processor = createEffect(
      name,
      { sampleRate: 48000, channelCount: 1 },
      { ...fixed, ...first },
    );
    const y = new Float64Array(tone.length);
    const cuts = [0, 9001, 9500, 14_003, tone.length];
    for (let i = 0; i < 4; i++) {
      if (i > 0) processor.set(changes[i % 2]);
      processor.process([tone.subarray(cuts[i], cuts[i + 1])], [y.subarray(cuts[i], cuts[i + 1])]);
    }
    return peak(lfilter([1, -2, 1], [1], y));
  };
  const held = Math.max(roughness(before, [{}, {}]), roughness(after, [{}, {}]));
  return roughness(before, [before, after]) / held;
}
