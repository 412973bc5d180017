// The painter of `smoothHills` in hills.ts, with two slices or two channels at a time.

export let profiles: usize;
export let crests: usize;
export let places: usize;
export let rises: usize;
export let colours: usize;
export let sums: usize;
export let slices: i32;
export let designHeight: f64;
export let designTop: f64;
export let zoom: f64;
export let relief: f64;
export let perRow: f64;

const SUBCOLUMNS = 3;
const RAMP_STEPS = 2048.0;

function profileOf(indices: usize, tap: i32): usize {
  return profiles + 8 * slices * load<i32>(indices + 4 * tap);
}

/** Each slice's crest, and its step on the ramp. */
function findCrests(indices: usize, weights: usize): void {
  const a = profileOf(indices, 0);
  const b = profileOf(indices, 1);
  const c = profileOf(indices, 2);
  const d = profileOf(indices, 3);
  const wa = v128.load64_splat(weights);
  const wb = v128.load64_splat(weights, 8);
  const wc = v128.load64_splat(weights, 16);
  const wd = v128.load64_splat(weights, 24);
  const count = f64x2.splat(f64(slices));
  const last = f64x2.splat(1 - 0.5 / f64(slices));
  let middle = f64x2(0.5, 1.5);
  for (let at: usize = 0, end: usize = 8 * slices; at < end; at += 16) {
    let crest = f64x2.add(f64x2.mul(wa, v128.load(a + at)), f64x2.mul(wb, v128.load(b + at)));
    crest = f64x2.add(f64x2.add(crest, f64x2.mul(wc, v128.load(c + at))), f64x2.mul(wd, v128.load(d + at)));
    v128.store(crests + at, crest);
    const units = f64x2.div(f64x2.sub(crest, f64x2.splat(designTop)), f64x2.splat(zoom));
    const rise = f64x2.sub(f64x2.sub(f64x2.splat(designHeight), units), v128.load(rises + at));
    const lifted = f64x2.add(middle, f64x2.mul(f64x2.mul(rise, f64x2.splat(relief)), f64x2.splat(perRow)));
    const position = f64x2.pmin(f64x2.pmax(f64x2.div(lifted, count), f64x2.splat(0)), last);
    v128.store(places + (at >> 1), i32x4.trunc_sat_f64x2_s_zero(f64x2.mul(position, f64x2.splat(RAMP_STEPS))));
    middle = f64x2.add(middle, f64x2.splat(2));
  }
}

function addTo(at: usize, share: v128, colour: usize): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(share, v128.load(colour))));
}

function addColumn(height: i32): i32 {
  let top = f64(height);
  // The pixel that `top` lies in, and its upper edge.
  let y = height - 1;
  let edge = f64(y);
  for (let slice = 0; slice < slices && y >= 0; slice++) {
    const crest = load<f64>(crests + 8 * slice);
    const colour = colours + 32 * load<i32>(places + 4 * slice);
    while (top > crest && y >= 0) {
      const fillsPixel = crest <= edge;
      const next = fillsPixel ? edge : crest;
      const share = f64x2.splat((top - next) / SUBCOLUMNS);
      addTo(sums + 32 * y, share, colour);
      addTo(sums + 32 * y + 16, share, colour + 16);
      top = next;
      if (!fillsPixel) break;
      y--;
      edge -= 1;
    }
  }
  return i32(top);
}

function blend(sum: usize, pixel: usize): void {
  const coverage = load<f64>(sum, 24);
  const under = coverage < 1 ? (f64(load<u8>(pixel, 3)) / 255) * (1 - coverage) : 0;
  const alpha = coverage + under;
  for (let channel = 0; channel < 3; channel++)
    store<u8>(
      pixel + channel,
      i32((load<f64>(sum + 8 * channel) + under * f64(load<u8>(pixel + channel))) / alpha + 0.5),
    );
  store<u8>(pixel, i32(255 * alpha + 0.5), 3);
}

export function paint(indices: usize, weights: usize, frame: usize, width: i32, height: i32): void {
  for (let x = 0; x < width; x++) {
    let top = height;
    for (let column = SUBCOLUMNS * x; column < SUBCOLUMNS * (x + 1); column++) {
      findCrests(indices + 16 * column, weights + 32 * column);
      top = min(top, addColumn(height));
    }
    for (let y = top; y < height; y++) blend(sums + 32 * y, frame + 4 * (y * width + x));
    memory.fill(sums + 32 * top, 0, 32 * (height - top));
  }
}
