// The operations of operations.ts. The eight tokens of a panel are two vectors.

const ROW_BYTES = 32;

function splat(value: f32): v128 {
  return f32x4.splat(value);
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Adding 1.5 * 2^23 to a float rounds it to a whole number, and leaves that in its low bits. */
function rounded(value: v128): v128 {
  return f32x4.add(value, splat(12582912));
}

/** The quantisation step of a vector with this sum of squares. */
function stepOf(squares: v128): v128 {
  return f32x4.div(f32x4.sqrt(f32x4.pmax(squares, splat(1e-30))), splat(32000));
}

export function quantiseRows(matrix: usize, levels: usize, steps: usize, rows: i32, depth: i32): void {
  for (let row = 0; row < rows; row++, steps += 4) {
    const end = matrix + 4 * depth;
    let squares = splat(0);
    for (let at = matrix; at < end; at += 16) squares = addProduct(squares, v128.load(at), v128.load(at));
    squares = f32x4.add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
    const step = stepOf(f32x4.add(squares, v128.shuffle<f32>(squares, squares, 2, 3, 0, 1)));
    const inverse = f32x4.div(splat(1), step);
    v128.store32_lane(steps, step, 0);
    for (; matrix < end; matrix += 16, levels += 8) {
      const whole = rounded(f32x4.mul(v128.load(matrix), inverse));
      v128.store64_lane(levels, v128.shuffle<i16>(whole, whole, 0, 2, 4, 6, 0, 2, 4, 6), 0);
    }
  }
}

/** Quantises four tokens of a panel, and returns their steps. */
function quantiseTokens(input: usize, levels: usize, depth: i32): v128 {
  const end = input + depth * ROW_BYTES;
  let squares = splat(0);
  for (let at = input; at < end; at += ROW_BYTES) squares = addProduct(squares, v128.load(at), v128.load(at));
  const step = stepOf(squares);
  const inverse = f32x4.div(splat(1), step);
  for (let at = input; at < end; at += 2 * ROW_BYTES, levels += ROW_BYTES) {
    const first = rounded(f32x4.mul(v128.load(at), inverse));
    const second = rounded(f32x4.mul(v128.load(at, 32), inverse));
    v128.store(levels, v128.shuffle<i16>(first, second, 0, 8, 2, 10, 4, 12, 6, 14));
  }
  return step;
}

function addPairs(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

function storeRow(
  output: usize,
  bias: usize,
  step: usize,
  low: v128,
  high: v128,
  lowSteps: v128,
  highSteps: v128,
): void {
  const offset = v128.load32_splat(bias);
  const scale = v128.load32_splat(step);
  v128.store(output, addProduct(offset, f32x4.convert_i32x4_s(low), f32x4.mul(scale, lowSteps)));
  v128.store(output, addProduct(offset, f32x4.convert_i32x4_s(high), f32x4.mul(scale, highSteps)), 16);
}

/**
 * Four rows at a time, so that eight sums stay in registers. `scratch` takes the input's levels, with two channels of a
 * token side by side, since one instruction multiplies and adds such a pair.
 */
export function multiply(
  matrix: usize,
  steps: usize,
  bias: usize,
  input: usize,
  scratch: usize,
  output: usize,
  rows: i32,
  depth: i32,
): void {
  const lowSteps = quantiseTokens(input, scratch, depth);
  const highSteps = quantiseTokens(input + 16, scratch + 16, depth);
  const stride = <usize>(2 * depth);
  for (let row = 0; row < rows; row += 4, matrix += 3 * stride, bias += 16, steps += 16, output += 4 * ROW_BYTES) {
    let low0 = i32x4.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    const end = matrix + stride;
    let at = scratch;
    do {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      let weights = v128.load32_splat(matrix);
      low0 = addPairs(low0, weights, low);
      high0 = addPairs(high0, weights, high);
      weights = v128.load32_splat(matrix + stride);
      low1 = addPairs(low1, weights, low);
      high1 = addPairs(high1, weights, high);
      weights = v128.load32_splat(matrix + 2 * stride);
      low2 = addPairs(low2, weights, low);
      high2 = addPairs(high2, weights, high);
      weights = v128.load32_splat(matrix + 3 * stride);
      low3 = addPairs(low3, weights, low);
      high3 = addPairs(high3, weights, high);
      at += ROW_BYTES;
      matrix += 4;
    } while (matrix < end);
    storeRow(output, bias, steps, low0, high0, lowSteps, highSteps);
    storeRow(output + 32, bias + 4, steps + 4, low1, high1, lowSteps, highSteps);
    storeRow(output + 64, bias + 8, steps + 8, low2, high2, lowSteps, highSteps);
    storeRow(output + 96, bias + 12, steps + 12, low3, high3, lowSteps, highSteps);
  }
}

function exp(given: v128): v128 {
  const exponent = f32x4.mul(f32x4.pmax(given, splat(-60)), splat(<f32>Math.LOG2E));
  const whole = f32x4.nearest(exponent);
  const rest = f32x4.sub(exponent, whole);
  let sum = addProduct(splat(0.0013333558), splat(0.0001540353), rest);
  sum = addProduct(splat(0.009618129), sum, rest);
  sum = addProduct(splat(0.05550411), sum, rest);
  sum = addProduct(splat(0.2402265), sum, rest);
  sum = addProduct(splat(<f32>Math.LN2), sum, rest);
  sum = addProduct(splat(1), sum, rest);
  // The whole part of the power is added to the float's exponent.
  return i32x4.add(sum, i32x4.shl(rounded(whole), 23));
}

export function softmax(values: usize, rows: i32, scale: f32): void {
  const end = values + rows * ROW_BYTES;
  for (let first = values; first < values + ROW_BYTES; first += 16) {
    let most = v128.load(first);
    for (let at = first; at < end; at += ROW_BYTES) most = f32x4.pmax(most, v128.load(at));
    let total = splat(0);
    for (let at = first; at < end; at += ROW_BYTES) {
      const weight = exp(f32x4.mul(f32x4.sub(v128.load(at), most), splat(scale)));
      v128.store(at, weight);
      total = f32x4.add(total, weight);
    }
    const inverse = f32x4.div(splat(1), total);
    for (let at = first; at < end; at += ROW_BYTES) v128.store(at, f32x4.mul(v128.load(at), inverse));
  }
}

export function gelu(values: usize, rows: i32): void {
  for (let at = values; at < values + rows * ROW_BYTES; at += 16) {
    const x = v128.load(at);
    const size = f32x4.abs(x);
    const t = f32x4.div(splat(1), addProduct(splat(1), size, splat(0.2316419)));
    let sum = addProduct(splat(-0.726576), splat(0.5307027), t);
    sum = addProduct(splat(0.7107069), sum, t);
    sum = addProduct(splat(-0.14224836), sum, t);
    sum = addProduct(splat(0.1274148), sum, t);
    const tail = f32x4.mul(f32x4.mul(sum, t), exp(f32x4.mul(f32x4.mul(x, x), splat(-0.5))));
    v128.store(at, f32x4.sub(f32x4.pmax(x, splat(0)), f32x4.mul(size, tail)));
  }
}
