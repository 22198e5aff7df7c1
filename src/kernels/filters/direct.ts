// Direct forms. `past` holds the samples before the block, oldest first, and is moved on. Each
// function filters `count` samples from `at`, and its input and output may be one array.
import type { Samples } from '../../audio.js';
import { copy } from '../../dsp/streaming/copy.js';
import { raiseOrder } from '../../envelope/kinds/all-pole.js';
import { MAX_ALL_POLE_ORDER } from '../../limits.js';
import { KERNELS } from '../compiled/direct.js';
import { type Machine, simd } from '../machine.js';
import { flushDenormals, type Glide, type GlideKernels, putTimes } from './glide.js';

type Kernels = GlideKernels &
  Record<'fir' | 'allPole' | 'glidingDirect', (...addressesAndNumbers: number[]) => void>;

/** The gliding form takes new coefficients this often, in samples. The SIMD kernel has the same. */
const STEP = 16;
const predictor = /* @__PURE__ */ new Float64Array(MAX_ALL_POLE_ORDER);

/** The address of room for `count` values, with the past just before it. */
function afterPast(machine: Machine<Kernels>, past: Float64Array, count: number): number {
  const address = machine.reserve(past.length + count);
  machine.heap.set(past, address >>> 3);
  return address + 8 * past.length;
}

/** Σ c[first + i]·(the sample i + 1 before this one). */
function weighPast(c: Float64Array, first: number, past: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < past.length; i++) sum += c[first + i] * past[past.length - 1 - i];
  return sum;
}

function remember(past: Float64Array, sample: number): number {
  if (past.length) past.copyWithin(0, 1)[past.length - 1] = sample;
  return sample;
}

/** y[n] = Σ h[i]·x[n−i]. The past is the last h.length − 1 inputs. */
export function fir(
  h: Float64Array,
  past: Float64Array,
  input: Samples,
  output: Samples,
  at: number,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) {
    for (let n = at; n < at + count; n++)
      output[n] = weighPast(h, 1, past) + h[0] * remember(past, input[n]);
    return;
  }
  const x = afterPast(machine, past, count);
  copy(input, at, machine.heap, x >>> 3, count);
  const y = machine.reserve(count);
  machine.run.fir(machine.put(h), h.length, x, y, count);
  machine.take(y, output, at, count);
  machine.take(x + 8 * (count - past.length), past);
}

/** y[n] = x[n] + Σ aᵢ·y[n−i], with a1…ap. The past is the last p outputs. */
export function allPole(
  a: Float64Array,
  past: Float64Array,
  input: Samples,
  output: Samples,
  at: number,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (machine) {
    const y = afterPast(machine, past, count);
    machine.run.allPole(machine.put(a), a.length, machine.put(input, at, count), y, count);
    machine.take(y, output, at, count);
    machine.take(y + 8 * (count - past.length), past);
  } else {
    for (let n = at; n < at + count; n++)
      output[n] = remember(past, input[n] + weighPast(a, 0, past));
  }
  flushDenormals(past);
}

/** All of a ∗ b: the first `aCount` + `bCount` − 1 values of `out`. */
export function convolveWhole(
  a: Float64Array,
  aCount: number,
  b: Float64Array,
  bCount: number,
  out: Float64Array,
): void {
  if (aCount > bCount) return convolveWhole(b, bCount, a, aCount, out);
  const count = aCount + bCount - 1;
  const machine = simd<Kernels>(KERNELS);
  if (!machine) {
    out.fill(0, 0, count);
    for (let i = 0; i < aCount; i++) for (let j = 0; j < bCount; j++) out[i + j] += a[i] * b[j];
    return;
  }
  const start = machine.reserve(aCount + count) >>> 3;
  machine.heap.fill(0, start, start + aCount + count);
  copy(b, 0, machine.heap, start + aCount, bCount);
  const y = machine.reserve(count);
  machine.run.fir(machine.put(a, 0, aCount), aCount, 8 * (start + aCount), y, count);
  machine.take(y, out, 0, count);
}

export function glidingDirectPortable(
  inverse: boolean,
  glide: Glide,
  past: Float64Array,
  input: Samples,
  output: Samples,
  at: number,
  count: number,
): void {
  const { k, dk, offset, step } = glide;
  for (let n = 0, index = -1; n < count; n++) {
    if (index !== Math.floor((offset + n) / STEP)) {
      index = Math.floor((offset + n) / STEP);
      const t = (index * STEP * step + Math.min(1, (index + 1) * STEP * step)) / 2;
      for (let m = 0; m < k.length; m++) {
        predictor[m] = k[m] + t * dk[m];
        raiseOrder(predictor, m, predictor);
      }
    }
    const gain = glide.gain + (offset + n) * step * glide.gainRise;
    const predicted = weighPast(predictor, 0, past);
    const x = input[at + n];
    output[at + n] = inverse
      ? (remember(past, x) - predicted) / gain
      : remember(past, gain * x + predicted);
  }
  flushDenormals(past);
}

/**
 * g / A, or A / g. Gliding predictor coefficients would burst, so the reflection coefficients
 * glide, and become a predictor every few samples.
 */
export function glidingDirect(
  inverse: boolean,
  glide: Glide,
  past: Float64Array,
  input: Samples,
  output: Samples,
  at: number,
  count: number,
): void {
  const machine = simd<Kernels>(KERNELS);
  if (!machine) return glidingDirectPortable(inverse, glide, past, input, output, at, count);
  const { run } = machine;
  const order = past.length;
  const remembered = afterPast(machine, past, count);
  const other = machine.reserve(count);
  const x = inverse ? remembered : other;
  const y = inverse ? other : remembered;
  copy(input, at, machine.heap, x >>> 3, count);
  const t = putTimes(machine, glide, count);
  const k = machine.put(glide.k);
  const dk = machine.put(glide.dk);
  const work = machine.reserve(3 * order + 16);
  if (!inverse) run.applyGain(x, t, count, glide.gain, glide.gainRise, 0);
  run.glidingDirect(k, dk, order, x, y, count, glide.offset, glide.step, inverse ? 1 : 0, work);
  if (inverse) run.applyGain(y, t, count, glide.gain, glide.gainRise, 1);
  machine.take(y, output, at, count);
  machine.take(remembered + 8 * (count - order), past);
  flushDenormals(past);
}
