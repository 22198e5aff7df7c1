// Complex arithmetic in place, two bins at a time, so each array needs a spare value.
import { both, cubic, ONE, ROUNDER, step } from '../shared/polynomials';

const TURN = memory.data<f64>([0.5 / Math.PI, Math.PI / 2]);
const SINE = memory.data<f64>([
  1,
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800,
  -1.0 / 1307674368000,
]);

/** (size, angle) ← size·(cos angle, sin angle), by series in a quarter of the angle, doubled twice. */
export function polarVectors(size: usize, angle: usize, count: i32): void {
  const rounder = both(ROUNDER);
  const one = both(ONE);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const turns = f64x2.mul(v128.load(angle + at), both(TURN));
    const whole = f64x2.sub(f64x2.add(turns, rounder), rounder);
    const r = f64x2.mul(f64x2.sub(turns, whole), both(TURN + 8));
    const z = f64x2.mul(r, r);
    const z2 = f64x2.mul(z, z);
    const s = f64x2.mul(r, step(cubic(SINE, z, z2), f64x2.mul(z2, z2), cubic(SINE + 32, z, z2)));
    const cosSquare = f64x2.sub(one, f64x2.mul(s, s));
    const halfSin = f64x2.mul(f64x2.add(s, s), f64x2.sqrt(cosSquare));
    const halfCos = f64x2.sub(f64x2.add(cosSquare, cosSquare), one);
    const scale = v128.load(size + at);
    const twice = f64x2.mul(f64x2.add(scale, scale), halfCos);
    v128.store(size + at, f64x2.sub(f64x2.mul(twice, halfCos), scale));
    v128.store(angle + at, f64x2.mul(twice, halfSin));
  }
}

/** (re, im) ← gain / (re + j·im). */
export function divideVectors(re: usize, im: usize, count: i32, gain: f64): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    const scale = f64x2.div(f64x2.splat(gain), step(f64x2.mul(a, a), b, b));
    v128.store(re + at, f64x2.mul(a, scale));
    v128.store(im + at, f64x2.neg(f64x2.mul(b, scale)));
  }
}
