// The shared 32-bit parts, as a module that lanes.test.ts can call.
import {
  angleTurns,
  cosTurns,
  exp2,
  log2,
  sinTurns,
} from '../../../src/kernels/assembly/shared/lanes';

export { realFft32, realIfft32 } from '../../../src/kernels/assembly/shared/fft32';

/** Five functions of the four values at `x` and the four at `y`. */
export function functions(x: usize, y: usize, out: usize): void {
  v128.store(out, exp2(v128.load(x)));
  v128.store(out, log2(f32x4.abs(v128.load(x))), 16);
  v128.store(out, cosTurns(v128.load(y)), 32);
  v128.store(out, sinTurns(v128.load(y)), 48);
  v128.store(out, angleTurns(v128.load(x), v128.load(y)), 64);
}
