// `drawPixel` of sampler.ts, four pixels at a time. Each pixel has one 32-bit lane, which holds a value or two 16-bit
// channels. Pixels that read past an edge or across a change of alpha are left to the plain code.

export let values: usize;
export let row: usize;
export let skipped: usize;
export let texture: usize;
export let textureWidth: i32;
export let textureHeight: i32;
export let clamps: bool;
export let wraps: bool;
export let rounded: bool;
export let baseShade: i32;
export let shadeColour: i32;
export let highlightColour: i32;

function clamped(values: v128, lowest: i32, highest: i32): v128 {
  return i32x4.min_s(i32x4.max_s(values, i32x4.splat(lowest)), i32x4.splat(highest));
}

/** Takes one period off those that are beyond the first. */
function wrapped(values: v128, period: i32): v128 {
  return i32x4.sub(values, v128.and(i32x4.splat(period), i32x4.ge_s(values, i32x4.splat(period))));
}

function zipLow(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 4, 1, 5);
}

function zipHigh(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 2, 6, 3, 7);
}

/** Each pixel's value in both halves of its lane, to go with `redBlue` and `greenAlpha`. */
function doubled(values: v128): v128 {
  return v128.or(v128.and(values, i32x4.splat(0xffff)), i32x4.shl(values, 16));
}

function redBlue(pixels: v128): v128 {
  return v128.and(pixels, i16x8.splat(255));
}

function greenAlpha(pixels: v128): v128 {
  return i16x8.shr_u(pixels, 8);
}

/** Goes `share` 256ths of the way, rounded. */
function mixed(from: v128, to: v128, share: v128): v128 {
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.shl(i16x8.sub(to, from), 7), share));
}

function lit(colour: v128, shadeTo: v128, shade: v128, highlightTo: v128, highlight: v128): v128 {
  const shaded = i16x8.min_s(i16x8.max_s(mixed(colour, shadeTo, shade), i16x8.splat(0)), i16x8.splat(255));
  return mixed(shaded, highlightTo, highlight);
}

function weighted(values: v128, weight: v128): v128 {
  const scaled = i32x4.shr_s(i32x4.add(i32x4.mul(values, weight), i32x4.splat(128)), 8);
  return v128.bitselect(values, scaled, i32x4.eq(weight, i32x4.splat(256)));
}

/** The pixels at two addresses, and then their neighbours on the right. */
function pairs(first: usize, second: usize): v128 {
  return zipLow(v128.load64_zero(first), v128.load64_zero(second));
}

/** `feather` and `land` are 0 without a mask. Lists in `skipped` the first column of each four not drawn, and returns their count. */
export function drawRow(y: i32, width: i32, feather: usize, land: usize): i32 {
  const lastU = (textureWidth - 1) << 8;
  const lastV = (textureHeight - 1) << 8;
  const half = rounded ? 128 : 0;
  const kept = i32x4.splat(rounded ? ~255 : ~0);
  const stride = 4 * textureWidth;
  const alphaBits = i32x4.splat(0xff000000);
  const shadeTo = i32x4.splat(shadeColour);
  const highlightTo = i32x4.splat(highlightColour);
  let count = 0;
  for (let x = 0; x < width; x += 4) {
    const at = values + 16 * x;
    const evenShifts = zipLow(v128.load(at), v128.load(at, 32));
    const oddShifts = zipLow(v128.load(at, 16), v128.load(at, 48));
    const evenLights = zipHigh(v128.load(at), v128.load(at, 32));
    const oddLights = zipHigh(v128.load(at, 16), v128.load(at, 48));
    let u = zipLow(evenShifts, oddShifts);
    let v = zipHigh(evenShifts, oddShifts);
    let shade = zipLow(evenLights, oddLights);
    let highlight = zipHigh(evenLights, oddLights);
    let weight = i32x4.splat(256);
    if (feather) {
      weight = i32x4.extend_low_i16x8_u(v128.load8x8_u(feather + x));
      weight = i32x4.add(weight, i32x4.shr_u(weight, 7));
      u = weighted(u, weight);
      v = weighted(v, weight);
      shade = weighted(shade, weight);
      highlight = weighted(highlight, weight);
    }
    u = v128.and(i32x4.add(i32x4.add(u, i32x4(0, 256, 512, 768)), i32x4.splat((x << 8) + half)), kept);
    v = v128.and(i32x4.add(v, i32x4.splat((y << 8) + half)), kept);
    if (wraps) {
      u = wrapped(u, textureWidth << 8);
      v = wrapped(v, textureHeight << 8);
    }
    const insideU = clamped(u, 0, lastU);
    const insideV = clamped(v, 0, lastV);

    const texel = i32x4.add(i32x4.mul(i32x4.shr_u(insideV, 8), i32x4.splat(textureWidth)), i32x4.shr_u(insideU, 8));
    const first = texture + 4 * i32x4.extract_lane(texel, 0);
    const second = texture + 4 * i32x4.extract_lane(texel, 1);
    const third = texture + 4 * i32x4.extract_lane(texel, 2);
    const fourth = texture + 4 * i32x4.extract_lane(texel, 3);
    const evenTop = pairs(first, third);
    const oddTop = pairs(second, fourth);
    const evenBottom = pairs(first + stride, third + stride);
    const oddBottom = pairs(second + stride, fourth + stride);
    const a = zipLow(evenTop, oddTop);
    const b = zipHigh(evenTop, oddTop);
    const c = zipLow(evenBottom, oddBottom);
    const d = zipHigh(evenBottom, oddBottom);
    const alphaChange = v128.and(v128.or(v128.or(v128.xor(a, b), v128.xor(a, c)), v128.xor(a, d)), alphaBits);
    const isOutside = !clamps && v128.any_true(v128.or(v128.xor(u, insideU), v128.xor(v, insideV)));
    if (isOutside || v128.any_true(alphaChange)) {
      store<i32>(skipped + 4 * count++, x);
      continue;
    }

    const across = doubled(v128.and(insideU, i32x4.splat(255)));
    const down = doubled(v128.and(insideV, i32x4.splat(255)));
    let rb = mixed(mixed(redBlue(a), redBlue(c), down), mixed(redBlue(b), redBlue(d), down), across);
    let ga = mixed(mixed(greenAlpha(a), greenAlpha(c), down), mixed(greenAlpha(b), greenAlpha(d), down), across);
    if (feather) {
      const isLand = i32x4.eq(weight, i32x4.splat(0));
      rb = v128.bitselect(redBlue(v128.load(land + 4 * x)), rb, isLand);
      ga = v128.bitselect(greenAlpha(v128.load(land + 4 * x)), ga, isLand);
    }

    const isClear = i32x4.eq(i32x4.shr_u(ga, 16), i32x4.splat(0));
    shade = v128.and(clamped(i32x4.add(shade, i32x4.splat(baseShade)), -256, 256), i32x4.splat(0xffff));
    highlight = clamped(highlight, 0, 256);
    if (v128.any_true(v128.or(shade, highlight))) {
      rb = lit(rb, redBlue(shadeTo), doubled(shade), redBlue(highlightTo), doubled(highlight));
      ga = lit(ga, greenAlpha(shadeTo), shade, greenAlpha(highlightTo), highlight);
    }
    v128.store(row + 4 * x, v128.andnot(v128.or(rb, i16x8.shl(ga, 8)), isClear));
  }
  return count;
}
