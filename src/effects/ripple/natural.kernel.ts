// `paintNatural` of natural.ts, four pixels at a time and without a mask. The arithmetic is the same, in the same order
// and in 64-bit floats, so the pixels are too. The constants are explained there.

const STEPS = 32;
const CALM_SUM: f64 = 10;
const STEEPEST: f64 = 44;
const SOBEL_GAIN: f64 = 8;

export let width: i32;
export let height: i32;
/** The grid's outer ring is zero, as is a row before it and a row after it. */
export let heights: usize;
export let picture: usize;
export let table: usize;
export let dither: usize;
export let target: usize;

export let bendX: f64;
export let bendY: f64;
export let lightX: f64;
export let lightY: f64;

function cellsAt(address: usize): v128 {
  return v128.load16x4_s(address);
}

/** Rounds two floats down, within 0 and `highest`, into 32-bit lanes 0 and 2. Adding 2^52 puts a whole number in the low bits. */
function wholeWithin(values: v128, highest: i32): v128 {
  const within = f64x2.pmin(f64x2.pmax(f64x2.splat(0), values), f64x2.splat(highest));
  return f64x2.add(f64x2.floor(within), f64x2.splat(4503599627370496));
}

/** Paints the two pixels from column `x`, whose Sobel sums are in the low lanes. Calm ones get a tilt of 0. */
function paintTwo(sumX: v128, sumY: v128, x: i32, y: i32): void {
  const slopeX = f64x2.convert_low_i32x4_s(sumX);
  const slopeY = f64x2.convert_low_i32x4_s(sumY);
  const squared = f64x2.add(f64x2.mul(slopeX, slopeX), f64x2.mul(slopeY, slopeY));
  const steepness = f64x2.sqrt(f64x2.pmax(squared, f64x2.splat(CALM_SUM * CALM_SUM)));
  const excess = f64x2.sub(steepness, f64x2.splat(CALM_SUM));
  const divisor = f64x2.mul(steepness, f64x2.add(excess, f64x2.splat(STEEPEST * SOBEL_GAIN)));
  const scale = f64x2.div(f64x2.mul(excess, f64x2.splat(STEEPEST)), divisor);
  const tiltX = f64x2.mul(slopeX, scale);
  const tiltY = f64x2.mul(slopeY, scale);

  const across = f64x2.add(f64x2.add(f64x2.splat(x), f64x2(0, 1)), f64x2.mul(tiltX, f64x2.splat(bendX)));
  const down = f64x2.add(f64x2.splat(y), f64x2.mul(tiltY, f64x2.splat(bendY)));
  const u = wholeWithin(f64x2.add(across, f64x2.splat(0.5)), width - 1);
  const v = wholeWithin(f64x2.add(down, f64x2.splat(0.5)), height - 1);
  const from = i32x4.add(i32x4.mul(v, i32x4.splat(width)), u);

  const lit = f64x2.add(
    f64x2.add(f64x2.splat(STEPS), f64x2.mul(tiltX, f64x2.splat(lightX))),
    f64x2.mul(tiltY, f64x2.splat(lightY)),
  );
  const level = i32x4.shl(
    wholeWithin(f64x2.add(lit, v128.load(dither + 8 * (((y & 3) << 2) | (x & 3)))), 2 * STEPS),
    8,
  );
  store<u8>(
    target + x,
    load<u8>(table + i32x4.extract_lane(level, 0) + load<u8>(picture + i32x4.extract_lane(from, 0))),
  );
  store<u8>(
    target + x,
    load<u8>(table + i32x4.extract_lane(level, 2) + load<u8>(picture + i32x4.extract_lane(from, 2))),
    1,
  );
}

export function paintRow(y: i32): void {
  const row = 2 * width;
  for (let x = 0; x < width; x += 4) {
    const cell = heights + y * row + 2 * x;
    const falling = i32x4.sub(cellsAt(cell + row + 2), cellsAt(cell - row - 2));
    const rising = i32x4.sub(cellsAt(cell - row + 2), cellsAt(cell + row - 2));
    const sumX = i32x4.add(i32x4.add(falling, rising), i32x4.shl(i32x4.sub(cellsAt(cell + 2), cellsAt(cell - 2)), 1));
    const sumY = i32x4.add(
      i32x4.sub(falling, rising),
      i32x4.shl(i32x4.sub(cellsAt(cell + row), cellsAt(cell - row)), 1),
    );
    paintTwo(sumX, sumY, x, y);
    const highX = i32x4.shuffle(sumX, sumX, 2, 3, 2, 3);
    const highY = i32x4.shuffle(sumY, sumY, 2, 3, 2, 3);
    paintTwo(highX, highY, x + 2, y);
  }
}
