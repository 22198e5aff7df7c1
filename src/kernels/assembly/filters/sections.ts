// Second-order sections in series, in transposed direct form II, in place:
//
//   y = b0·x + s1    s1 = b1·x + s2 − a1·y    s2 = b2·x − a2·y
//
// Up to eight sections run at once with their state in registers: the first half in one lane, and
// the second half in the other, a few samples behind. Types stand in for compile-time numbers:
// the size of `Depth` is the sections in each lane, and that of `Zeros` says what numerators hold.

const NO_ZEROS = 1;
const ANY_ZEROS = 4;
/** How far the second lane follows the first. */
const LAG = 12;
/** State is checked this often, and cleared well before it could become denormal. */
const CHUNK = 512;
const TINY = 1e-100;

/** For each pair of sections, seven vectors: b0, b1, b2, a1, a2, s1, s2. */
const PACKED = memory.data(4 * 112, 16);
const IDLE = memory.data(LAG * 8, 16);

function input<Zeros>(x: v128, at: usize): v128 {
  return sizeof<Zeros>() === ANY_ZEROS ? f64x2.mul(x, v128.load(at)) : x;
}

function first<Zeros>(x: v128, y: v128, s2: v128, at: usize): v128 {
  const fed = sizeof<Zeros>() === NO_ZEROS ? s2 : f64x2.add(s2, f64x2.mul(x, v128.load(at, 16)));
  return f64x2.add(fed, f64x2.mul(y, v128.load(at, 48)));
}

function second<Zeros>(x: v128, y: v128, at: usize): v128 {
  const back = f64x2.mul(y, v128.load(at, 64));
  return sizeof<Zeros>() === NO_ZEROS ? back : f64x2.add(back, f64x2.mul(x, v128.load(at, 32)));
}

function keep(state: v128, at: usize, live: v128): void {
  const audible = v128.andnot(state, f64x2.lt(f64x2.abs(state), f64x2.splat(TINY)));
  v128.store(at, v128.bitselect(audible, v128.load(at), live));
}

/** Filters `count` samples at `p` in one lane and at `q` in the other. An idle lane keeps its state. */
function pass<Depth, Zeros>(c: usize, p: usize, q: usize, count: i32): void {
  const live = i64x2(p === IDLE ? 0 : -1, q === IDLE ? 0 : -1);
  let s1 = v128.load(c, 80);
  let s2 = v128.load(c, 96);
  let t1 = v128.load(c, 192);
  let t2 = v128.load(c, 208);
  let u1 = v128.load(c, 304);
  let u2 = v128.load(c, 320);
  let v1 = v128.load(c, 416);
  let v2 = v128.load(c, 432);
  for (const end = p + ((<usize>count) << 3); p < end; p += 8, q += 8) {
    let x = v128.load_lane<f64>(q, v128.load_zero<f64>(p), 1);
    let y = f64x2.add(inline.always(input<Zeros>(x, PACKED)), s1);
    s1 = inline.always(first<Zeros>(x, y, s2, PACKED));
    s2 = inline.always(second<Zeros>(x, y, PACKED));
    if (sizeof<Depth>() > 1) {
      x = y;
      y = f64x2.add(inline.always(input<Zeros>(x, PACKED + 112)), t1);
      t1 = inline.always(first<Zeros>(x, y, t2, PACKED + 112));
      t2 = inline.always(second<Zeros>(x, y, PACKED + 112));
    }
    if (sizeof<Depth>() > 2) {
      x = y;
      y = f64x2.add(inline.always(input<Zeros>(x, PACKED + 224)), u1);
      u1 = inline.always(first<Zeros>(x, y, u2, PACKED + 224));
      u2 = inline.always(second<Zeros>(x, y, PACKED + 224));
      x = y;
      y = f64x2.add(inline.always(input<Zeros>(x, PACKED + 336)), v1);
      v1 = inline.always(first<Zeros>(x, y, v2, PACKED + 336));
      v2 = inline.always(second<Zeros>(x, y, PACKED + 336));
    }
    v128.store_lane<f64>(p, y, 0);
    v128.store_lane<f64>(q, y, 1);
  }
  keep(s1, c + 80, live);
  keep(s2, c + 96, live);
  keep(t1, c + 192, live);
  keep(t2, c + 208, live);
  keep(u1, c + 304, live);
  keep(u2, c + 320, live);
  keep(v1, c + 416, live);
  keep(v2, c + 432, live);
}

function stagger<Depth, Zeros>(x: usize, length: i32): void {
  const lag = min(LAG, length);
  memory.fill(IDLE, 0, LAG * 8);
  pass<Depth, Zeros>(PACKED, x, IDLE, lag);
  for (let at = lag; at < length; at += CHUNK) {
    const p = x + ((<usize>at) << 3);
    pass<Depth, Zeros>(PACKED, p, p - LAG * 8, min(CHUNK, length - at));
  }
  pass<Depth, Zeros>(PACKED, IDLE, x + ((<usize>(length - lag)) << 3), lag);
}

function group<Zeros>(x: usize, length: i32, depth: i32): void {
  if (depth === 4) stagger<u32, Zeros>(x, length);
  else if (depth === 2) stagger<u16, Zeros>(x, length);
  else stagger<u8, Zeros>(x, length);
}

function slot(section: i32, depth: i32): usize {
  return PACKED + <usize>((section % depth) * 112 + (section / depth) * 8);
}

/** `sections` holds b0, b1, b2, a1, a2 for each of `count` sections, and `state` s1, s2. */
export function runSections(
  sections: usize,
  count: i32,
  state: usize,
  x: usize,
  length: i32,
): void {
  for (let done = 0; done < count; done += 8) {
    const used = min(8, count - done);
    const depth = used > 4 ? 4 : used > 2 ? 2 : 1;
    let scaled = false;
    let zeros = false;
    memory.fill(PACKED, 0, 4 * 112);
    for (let i = 0; i < 2 * depth; i++) store<f64>(slot(i, depth), 1);
    for (let i = 0; i < used; i++) {
      const from = sections + <usize>((done + i) * 40);
      const to = slot(i, depth);
      store<f64>(to, load<f64>(from));
      store<f64>(to, load<f64>(from, 8), 16);
      store<f64>(to, load<f64>(from, 16), 32);
      store<f64>(to, -load<f64>(from, 24), 48);
      store<f64>(to, -load<f64>(from, 32), 64);
      store<f64>(to, load<f64>(state + <usize>((done + i) * 16)), 80);
      store<f64>(to, load<f64>(state + <usize>((done + i) * 16), 8), 96);
      scaled = scaled || load<f64>(from) !== 1;
      zeros = zeros || load<f64>(from, 8) !== 0 || load<f64>(from, 16) !== 0;
    }
    if (scaled) group<u32>(x, length, depth);
    else if (zeros) group<u16>(x, length, depth);
    else group<u8>(x, length, depth);
    for (let i = 0; i < used; i++) {
      store<f64>(state + <usize>((done + i) * 16), load<f64>(slot(i, depth), 80));
      store<f64>(state + <usize>((done + i) * 16), load<f64>(slot(i, depth), 96), 8);
    }
  }
}

/** x ← gain·x. */
export function scaleSamples(x: usize, length: i32, gain: f64): void {
  const factor = f64x2.splat(gain);
  for (const end = x + ((<usize>length) << 3); x < end; x += 16) {
    v128.store(x, f64x2.mul(v128.load(x), factor));
  }
}
