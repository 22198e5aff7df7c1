// From poles and zeros to second-order sections. The sharpest poles take the zeros nearest to them,
// so that no section has much gain. The sections then stand in reversed Leja order: any run of them
// from either end is spread round the circle, which keeps rounding noise from being amplified.
import type { Complex } from '../dsp/numerics/roots.js';
import type { Section, SosFilter } from './filter.js';
import type { PolesAndZeros } from './poles.js';

/** c0 + c1 z⁻¹ + c2 z⁻², and the root that stands for it. */
interface Factor {
  c: [number, number, number];
  root: Complex;
}

const radius = ({ re, im }: Complex): number => Math.hypot(re, im);
const distance = (p: Complex, q: Complex): number => Math.hypot(p.re - q.re, p.im - q.im);

/** `order` roots as quadratics, and last a linear factor if it is odd. Infinity is a delay. */
function factorsOf(roots: Complex[], delay: number, order: number): Factor[] {
  const factors = roots
    .filter(({ im }) => im > 0)
    .map((root): Factor => ({ c: [1, -2 * root.re, root.re ** 2 + root.im ** 2], root }));
  const reals = roots.filter(({ im }) => im === 0).map(({ re }) => re);
  reals.sort((p, q) => Math.abs(q) - Math.abs(p));
  for (let n = 0; n < delay; n++) reals.push(Infinity);
  while (2 * factors.length + reals.length < order + (order % 2)) reals.push(0);
  const linear = (root: number): number[] => (root === Infinity ? [0, 1] : [1, -root]);
  for (let i = 0; i < reals.length; i += 2) {
    const [p, q] = [linear(reals[i]), linear(reals[i + 1])];
    factors.push({
      c: [p[0] * q[0], p[0] * q[1] + p[1] * q[0] + 0, p[1] * q[1] + 0],
      root: { re: reals[i] === Infinity ? 0 : reals[i], im: 0 },
    });
  }
  return factors;
}

function sectionOf({ c: b }: Factor, { c: a }: Factor): Section {
  return { b0: b[0], b1: b[1], b2: b[2], a1: a[1], a2: a[2] };
}

/**
 * Reorders the indices of `count` roots, of which each stands for a conjugate pair, so that each is
 * as far as it can be from all before it. `score` is scratch space.
 */
export function lejaOrder(
  re: ArrayLike<number>,
  im: ArrayLike<number>,
  indices: Int32Array,
  count: number,
  score: Float64Array,
): void {
  for (let i = 0; i < count; i++) score[indices[i]] = re[indices[i]] ** 2 + im[indices[i]] ** 2;
  for (let placed = 0; placed < count; placed++) {
    let best = placed;
    for (let i = placed; i < count; i++) if (score[indices[i]] > score[indices[best]]) best = i;
    const chosen = indices[best];
    indices[best] = indices[placed];
    indices[placed] = chosen;
    const scale = 1 / (score[chosen] + 1e-300);
    for (let i = placed + 1; i < count; i++) {
      const j = indices[i];
      const across = (re[j] - re[chosen]) ** 2 + 1e-12;
      const apart = (across + (im[j] - im[chosen]) ** 2) * (across + (im[j] + im[chosen]) ** 2);
      score[j] = placed === 0 ? apart : score[j] * scale * apart;
    }
  }
}

/** Every section has b0 = 1 unless it holds a delay. With an odd order the first is first-order. */
export function toSections({ poles, zeros, gain, delay }: PolesAndZeros): SosFilter {
  const order = Math.max(poles.length, zeros.length + delay);
  const above = factorsOf(zeros, delay, order);
  const below = factorsOf(poles, 0, order);
  const first = order % 2 ? [sectionOf(above.splice(-1)[0], below.splice(-1)[0])] : [];

  below.sort((p, q) => radius(q.root) - radius(p.root));
  const pairs = below.map((pole) => {
    const distances = above.map(({ root }) => (radius(root) ? distance(root, pole.root) : 1e300));
    const [zero] = above.splice(distances.indexOf(Math.min(...distances)), 1);
    const { re, im } = radius(pole.root) ? pole.root : zero.root;
    // A root outside the circle shapes the magnitude as its mirror image inside does.
    const mirror = Math.max(1, re * re + im * im);
    return { section: sectionOf(zero, pole), re: re / mirror, im: im / mirror };
  });

  const indices = Int32Array.from(pairs.keys());
  const [re, im] = [pairs.map((pair) => pair.re), pairs.map((pair) => pair.im)];
  lejaOrder(re, im, indices, pairs.length, new Float64Array(pairs.length));
  const rest = Array.from(indices.reverse(), (index) => pairs[index].section);
  return { form: 'sos', gain, sections: [...first, ...rest] };
}
