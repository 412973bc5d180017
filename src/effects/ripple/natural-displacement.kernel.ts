// natural-displacement.ts with the shade and the highlight of `sampledPainter`, two cells at a time. A calm cell gives zeros.

const CALM_SUM = 10.0;
const STEEPEST = 44.0;
const SOBEL_GAIN = 8.0;
const CAUSTIC_GAIN = 0.006;
const LARGEST_VALUE = 262143.0;

export let width: i32;
export let height: i32;
export let heights: usize;
export let slopesX: usize;
export let slopesY: usize;
export let lightX: f64;
export let lightY: f64;
export let bendX: f64;
export let bendY: f64;
export let shade: f64;
export let highlight: f64;
export let gloss: f64;
export let caustics: f64;

function heightAt(cell: i32): i32 {
  return load<i16>(heights + 2 * cell);
}

export function findSlopes(y: i32, left: i32, right: i32): void {
  const above = y > 0 ? -width : 0;
  const below = y < height - 1 ? width : 0;
  for (let x = left, cell = y * width + x; x < right; x++, cell++) {
    const west = x > 0 ? cell - 1 : cell;
    const east = x < width - 1 ? cell + 1 : cell;
    const falling = heightAt(east + below) - heightAt(west + above);
    const rising = heightAt(east + above) - heightAt(west + below);
    const slopeX = f64(falling + rising + 2 * (heightAt(east) - heightAt(west)));
    const slopeY = f64(falling - rising + 2 * (heightAt(cell + below) - heightAt(cell + above)));
    const squared = slopeX * slopeX + slopeY * slopeY;
    let scale = 0.0;
    if (squared > CALM_SUM * CALM_SUM) {
      const steepness = sqrt(squared);
      const excess = steepness - CALM_SUM;
      scale = (excess * STEEPEST) / (steepness * (excess + STEEPEST * SOBEL_GAIN));
    }
    store<f32>(slopesX + 4 * cell, f32(slopeX * scale));
    store<f32>(slopesY + 4 * cell, f32(slopeY * scale));
  }
}

function times(values: v128, factor: f64): v128 {
  return f64x2.mul(values, f64x2.splat(factor));
}

function plus(first: f64, values: v128): v128 {
  return f64x2.add(f64x2.splat(first), values);
}

function within(values: v128, limit: f64): v128 {
  return f64x2.pmin(f64x2.pmax(values, f64x2.splat(-limit)), f64x2.splat(limit));
}

function toFixed(values: v128): v128 {
  return i32x4.trunc_sat_f64x2_s_zero(within(f64x2.floor(plus(0.5, times(values, 256))), LARGEST_VALUE));
}

function pair(plane: usize, first: i32, second: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(plane + 4 * second, v128.load32_zero(plane + 4 * first), 1));
}

function curvatureAt(first: i32, second: i32): v128 {
  const across = f64x2.sub(pair(slopesX, first - 1, second - 1), pair(slopesX, first + 1, second + 1));
  return f64x2.sub(
    f64x2.add(across, pair(slopesY, first - width, second - width)),
    pair(slopesY, first + width, second + width),
  );
}

/** `lensRow` is the first cell of the row whose crests focus light here, or -1 for no caustics. */
export function storeRow(y: i32, left: i32, right: i32, lensRow: i32, towardX: i32, cells: usize): void {
  const zero = f64x2.splat(0);
  for (let x = left, cell = y * width + x; x < right; x += 2, cell += 2) {
    const slopeX = pair(slopesX, cell, cell + 1);
    const slopeY = pair(slopesY, cell, cell + 1);
    const lens = lensRow + max(1, min(width - 2, x + towardX));
    const curvature = lensRow < 0 ? zero : curvatureAt(lens, lensRow + max(1, min(width - 2, x + 1 + towardX)));
    let first = zero;
    let second = zero;
    if (v128.any_true(f64x2.ne(v128.or(v128.or(slopeX, slopeY), curvature), zero))) {
      const power = times(times(curvature, caustics), CAUSTIC_GAIN);
      const facing = within(f64x2.add(times(slopeX, lightX), times(slopeY, lightY)), 1);
      const glossy = times(f64x2.mul(facing, plus(1 - gloss, f64x2.mul(times(facing, gloss), facing))), highlight);
      const level = within(v128.bitselect(times(facing, shade), glossy, f64x2.lt(facing, zero)), 1);
      const gathered = f64x2.add(power, f64x2.mul(power, power));
      const focus = v128.bitselect(gathered, f64x2.div(power, plus(2, times(power, -4))), f64x2.gt(power, zero));
      const shaded = f64x2.sub(times(f64x2.pmin(level, zero), -0.5), focus);
      const lit = v128.and(f64x2.mul(level, plus(0.48, times(level, 0.3))), f64x2.gt(level, zero));
      const shifts = i32x4.shuffle(toFixed(times(slopeX, bendX)), toFixed(times(slopeY, bendY)), 0, 4, 1, 5);
      const lights = i32x4.shuffle(toFixed(shaded), toFixed(lit), 0, 4, 1, 5);
      first = i32x4.shuffle(shifts, lights, 0, 1, 4, 5);
      second = i32x4.shuffle(shifts, lights, 2, 3, 6, 7);
    }
    v128.store(cells + 16 * x, first);
    v128.store(cells + 16 * x, second, 16);
  }
}
