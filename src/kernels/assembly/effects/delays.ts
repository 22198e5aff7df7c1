// The loops of the delay effects, two 64-bit values at a time. src/kernels/effects/delays.ts says
// what each computes.

/** In memory, since V8 would build a constant vector again on every turn of a loop. */
const TINY_AT = memory.data<f64>([1e-100]);
const WALLS: usize = 6;
const LINES: usize = 30;

// @inline
function audible(x: v128, tiny: v128): v128 {
  return v128.andnot(x, f64x2.lt(f64x2.abs(x), tiny));
}

// @inline
function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Each output of the low-pass is found from the one two before it, so a pair waits only once. */
export function comb(past: usize, next: usize, x: usize, y: usize, count: i32, shape: usize): void {
  const feedback = v128.load64_splat(shape);
  const direct = v128.load64_splat(shape, 8);
  const delayed = v128.load64_splat(shape, 16);
  const pole = load<f64>(shape, 24);
  const kept = f64x2.gt(v128.load64_splat(shape, 32), f64x2.splat(0));
  const tiny = v128.load64_splat(TINY_AT);
  const own = f64x2.splat(1 - pole);
  const handedOn = f64x2.splat(pole * (1 - pole));
  const carried = f64x2.splat(pole * pole);
  let low = v128.load(shape, 40);
  let last = v128.load64_splat(shape, 56);
  const bytes = (<usize>count) << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    const d = v128.load(past + at);
    const fresh = plusProduct(f64x2.mul(own, d), handedOn, f64x2.shuffle(last, d, 1, 2));
    const before = low;
    low = plusProduct(fresh, carried, low);
    last = d;
    const w = audible(plusProduct(v128.load(x + at), feedback, low), tiny);
    const sum = plusProduct(f64x2.mul(direct, w), delayed, d);
    const out = f64x2.add(sum, v128.and(v128.load(y + at), kept));
    if (at + 8 === bytes) {
      v128.store64_lane(next + at, w, 0);
      v128.store64_lane(y + at, out, 0);
      low = f64x2.shuffle(before, low, 1, 2);
      last = f64x2.shuffle(d, d, 0, 0);
    } else {
      v128.store(next + at, w);
      v128.store(y + at, out);
    }
  }
  v128.store(shape, audible(low, tiny), 40);
  v128.store64_lane(shape, last, 1, 56);
}

export function addTaps(starts: usize, gains: usize, y: usize, count: i32): void {
  const bytes = (<usize>count) << 3;
  const a = load<usize>(starts);
  const b = load<usize>(starts, 4);
  const c = load<usize>(starts, 8);
  const d = load<usize>(starts, 12);
  const first = v128.load64_splat(gains);
  const second = v128.load64_splat(gains, 8);
  const third = v128.load64_splat(gains, 16);
  const fourth = v128.load64_splat(gains, 24);
  // An odd count's last vector reaches one value further.
  const beyond = load<f64>(y + bytes);
  for (let at: usize = 0; at < bytes; at += 16) {
    let sum = plusProduct(v128.load(y + at), first, v128.load(a + at));
    sum = plusProduct(sum, second, v128.load(b + at));
    sum = plusProduct(sum, third, v128.load(c + at));
    v128.store(y + at, plusProduct(sum, fourth, v128.load(d + at)));
  }
  store<f64>(y + bytes, beyond);
}

/** The waves that reach two neighbouring walls on one line each, after the lines' low-passes. */
// @inline
function arriving(rings: usize, routes: usize, filters: usize, now: u32, mask: u32): v128 {
  const first = rings + ((load<u32>(routes) + ((now - load<u32>(routes, 4)) & mask)) << 3);
  const second = rings + ((load<u32>(routes, 8) + ((now - load<u32>(routes, 12)) & mask)) << 3);
  const wave = v128.load64_lane(second, v128.load64_zero(first), 1);
  const held = f64x2.mul(v128.load(filters, 8 * LINES), v128.load(filters, 16 * LINES));
  const low = audible(plusProduct(held, v128.load(filters), wave), v128.load64_splat(TINY_AT));
  v128.store(filters, low, 16 * LINES);
  return low;
}

// @inline
function send(place: usize, ringBytes: usize, wave: v128): void {
  v128.store64_lane(place, wave, 0);
  v128.store64_lane(place + ringBytes, wave, 1);
}

export function scatter(
  rings: usize,
  ringLength: u32,
  mask: u32,
  routes: usize,
  filters: usize,
  now: u32,
  x: usize,
  pressures: usize,
  rowLength: u32,
  count: i32,
): void {
  const ringBytes = (<usize>ringLength) << 3;
  const rowBytes = (<usize>rowLength) << 3;
  const step = 8 * WALLS;
  for (const end = x + ((<usize>count) << 3); x < end; x += 8, pressures += 8, now++) {
    for (let wall: usize = 0; wall < WALLS; wall += 2) {
      const route = routes + 8 * wall;
      const filter = filters + 8 * wall;
      const a = arriving(rings, route, filter, now, mask);
      const b = arriving(rings, route + step, filter + step, now, mask);
      const c = arriving(rings, route + 2 * step, filter + 2 * step, now, mask);
      const d = arriving(rings, route + 3 * step, filter + 3 * step, now, mask);
      const e = arriving(rings, route + 4 * step, filter + 4 * step, now, mask);
      const sum = f64x2.add(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)), e);
      const source = f64x2.mul(v128.load(filter, 24 * LINES), v128.load64_splat(x));
      const pressure = plusProduct(source, f64x2.splat(0.4), sum);
      const shared = plusProduct(pressure, f64x2.splat(-0.5), source);
      const place = rings + wall * ringBytes + ((now & mask) << 3);
      send(place, ringBytes, f64x2.sub(shared, a));
      send(place + WALLS * ringBytes, ringBytes, f64x2.sub(shared, b));
      send(place + 2 * WALLS * ringBytes, ringBytes, f64x2.sub(shared, c));
      send(place + 3 * WALLS * ringBytes, ringBytes, f64x2.sub(shared, d));
      send(place + 4 * WALLS * ringBytes, ringBytes, f64x2.sub(shared, e));
      send(pressures + wall * rowBytes, rowBytes, pressure);
    }
  }
}
