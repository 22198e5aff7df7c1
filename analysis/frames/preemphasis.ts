// Pre-emphasis round any estimator: the frame passes through 1 − μ·D(z), and the envelope that is
// found is divided by the same. D is z⁻¹, or the allpass of a warped envelope, so the division is
// exact: one more pole at μ, or μⁿ / n on each cepstral term, or a factor at each point of a curve.

import { createEnvelope, type Envelope, type Layout } from '../../src/envelope/envelope.js';
import { drawIn } from '../../src/envelope/kinds/all-pole.js';
import { checkOrder } from '../../src/envelope/kinds/order.js';
import { Predictor } from '../../src/envelope/kinds/predictor.js';
import { Level } from '../../src/envelope/level.js';
import { isAllPole } from '../../src/envelope/track.js';
import { multiply } from '../../src/kernels/vector.js';
import type { Estimator, Slice } from '../estimator.js';

type Undo = (found: Envelope, envelope: Envelope) => void;

/** The signal is taken to have held its first value before the frame, so that it starts no click. */
function emphasize(x: Float64Array, mu: number, lambda: number, out: Float64Array): void {
  for (let n = 0, state = (1 + lambda) * x[0]; n < x.length; n++) {
    const delayed = state - lambda * x[n];
    state = x[n] + lambda * delayed;
    out[n] = x[n] - mu * delayed;
  }
}

function addPole(from: Layout, to: Layout, mu: number): Undo {
  const [reader, writer] = [new Predictor(from), new Predictor(to)];
  const [longer, k] = [new Float64Array(to.size), new Float64Array(to.size)];
  return ({ values }, envelope) => {
    const a = reader.coefficients(values);
    for (let i = 0; i < k.length; i++)
      longer[i] = (i < a.length ? a[i] : 0) - mu * (i ? a[i - 1] : -1);
    drawIn(longer, k, envelope.values);
    writer.write(k, envelope.values);
    envelope.gain = 1;
  };
}

function undoer(from: Layout, to: Layout, mu: number): Undo {
  if (isAllPole(from.kind)) return addPole(from, to, mu);
  const { frequencies, sampleRate } = from;
  const terms = Float64Array.from({ length: from.size }, (_, i) => {
    if (!frequencies) return i ? mu ** i / i : 0;
    const omega = (2 * Math.PI * frequencies[i]) / sampleRate;
    return 1 / Math.hypot(1 - mu * Math.cos(omega), mu * Math.sin(omega));
  });
  return ({ values }, envelope) => {
    for (let i = 0; i < terms.length; i++) {
      envelope.values[i] = frequencies ? values[i] * terms[i] : values[i] + terms[i];
    }
  };
}

/** `window` is the one that the slices have, and `mu` is above 0 and below 1. */
export function preemphasized(inner: Estimator, mu: number, window: Float64Array): Estimator {
  const own = inner.layout;
  const layout = isAllPole(own.kind) ? { ...own, size: own.size + 1 } : own;
  checkOrder(layout.kind, layout.size, ', with the pole that undoes `preemphasis`');
  const undo = undoer(own, layout, mu);
  const found = createEnvelope(own);
  const [before, after] = [new Level(own), new Level(layout)];
  const [samples, windowed] = [window.slice(), window.slice()];
  const windowEnergy = multiply(window, samples.fill(1), windowed);
  const emphasized: Slice = { time: 0, samples, windowed, power: 0 };
  return {
    layout,
    reset: () => inner.reset?.(),
    estimate(slice, envelope) {
      emphasize(slice.samples, mu, own.lambda, samples);
      emphasized.time = slice.time;
      emphasized.power = multiply(samples, window, windowed) / windowEnergy;
      inner.estimate(emphasized.power > 0 ? emphasized : slice, found);
      undo(found, envelope);
      // This share is 1, but for an estimator that measures the power under a window of its own.
      const share = before.powerOf(found) / (emphasized.power || slice.power);
      after.setPower(envelope, share * slice.power);
    },
  };
}
