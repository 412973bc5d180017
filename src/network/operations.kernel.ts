// The operations of operations.ts. The eight tokens of a panel are two vectors.

const ROW_BYTES = 32;

function splat(value: f32): v128 {
  return f32x4.splat(value);
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Four rows at a time, so that eight sums stay in registers. */
export function multiply(matrix: usize, bias: usize, input: usize, output: usize, rows: i32, depth: i32): void {
  const stride = <usize>(4 * depth);
  for (let row = 0; row < rows; row += 4, matrix += 3 * stride, bias += 16, output += 4 * ROW_BYTES) {
    let low0 = v128.load32_splat(bias);
    let low1 = v128.load32_splat(bias, 4);
    let low2 = v128.load32_splat(bias, 8);
    let low3 = v128.load32_splat(bias, 12);
    let high0 = low0;
    let high1 = low1;
    let high2 = low2;
    let high3 = low3;
    const end = matrix + stride;
    let at = input;
    do {
      const low = v128.load(at);
      const high = v128.load(at, 16);
      let weight = v128.load32_splat(matrix);
      low0 = addProduct(low0, weight, low);
      high0 = addProduct(high0, weight, high);
      weight = v128.load32_splat(matrix + stride);
      low1 = addProduct(low1, weight, low);
      high1 = addProduct(high1, weight, high);
      weight = v128.load32_splat(matrix + 2 * stride);
      low2 = addProduct(low2, weight, low);
      high2 = addProduct(high2, weight, high);
      weight = v128.load32_splat(matrix + 3 * stride);
      low3 = addProduct(low3, weight, low);
      high3 = addProduct(high3, weight, high);
      at += ROW_BYTES;
      matrix += 4;
    } while (matrix < end);
    v128.store(output, low0);
    v128.store(output, high0, 16);
    v128.store(output, low1, 32);
    v128.store(output, high1, 48);
    v128.store(output, low2, 64);
    v128.store(output, high2, 80);
    v128.store(output, low3, 96);
    v128.store(output, high3, 112);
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
  // Adding 1.5 * 2^23 leaves a whole number in the low bits, from where it is shifted into the exponent.
  return i32x4.add(sum, i32x4.shl(f32x4.add(whole, splat(12582912)), 23));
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
