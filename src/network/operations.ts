// The arithmetic of a transformer. It works on a panel: one row for each channel, with the values of eight tokens in it.
// So no sum ever runs across a vector, and the kernel rounds exactly as these plain versions do.

import { kernelNamed, plainArrays } from "../webassembly.js";

/** The tokens in a panel. */
export const LANES = 8;
const EPSILON = 1e-6;

const single = Math.fround;
const addProduct = (sum: number, a: number, b: number) => single(sum + single(a * b));

/** By Horner's rule, from the highest power down. */
const polynomial = (terms: readonly number[], x: number) => terms.reduce((sum, term) => addProduct(term, sum, x));

/** Taylor's series of 2 to the power of x. */
const POWER_OF_TWO = [0.0001540353, 0.0013333558, 0.009618129, 0.05550411, 0.2402265, Math.LN2, 1].map(single);
/** The tail of the normal distribution, from Abramowitz and Stegun, 26.2.17. */
const NORMAL_TAIL = [0.5307027, -0.726576, 0.7107069, -0.14224836, 0.1274148].map(single);
const TAIL_SCALE = single(0.2316419);
/** Lower powers of e would lead to denormal numbers, which are slow. */
const LOWEST_EXPONENT = -60;

const result = new Float32Array(1);
const resultBits = new Int32Array(result.buffer);

function exp(given: number): number {
  const exponent = single(Math.max(given, LOWEST_EXPONENT) * single(Math.LOG2E));
  const whole = Math.round(exponent) - Number(exponent % 2 === -1.5);
  result[0] = polynomial(POWER_OF_TWO, exponent - whole);
  resultBits[0] += whole << 23;
  return result[0];
}

/** `output = matrix * input + bias`. The matrix has `rows` rows of `depth` numbers, and `rows` is a multiple of 4. */
function multiply(
  matrix: Float32Array,
  bias: Float32Array,
  input: Float32Array,
  output: Float32Array,
  rows: number,
  depth: number,
): void {
  for (let row = 0; row < rows; row++) {
    for (let lane = 0; lane < LANES; lane++) {
      let sum = bias[row];
      for (let step = 0; step < depth; step++)
        sum = addProduct(sum, matrix[row * depth + step], input[LANES * step + lane]);
      output[LANES * row + lane] = sum;
    }
  }
}

/** Over the first `rows` of each token, after they are multiplied by `scale`. */
function softmax(values: Float32Array, rows: number, scale: number): void {
  const end = LANES * rows;
  for (let lane = 0; lane < LANES; lane++) {
    let most = values[lane];
    for (let at = lane; at < end; at += LANES) most = Math.max(most, values[at]);
    let total = 0;
    for (let at = lane; at < end; at += LANES) {
      values[at] = exp(single(single(values[at] - most) * single(scale)));
      total = single(total + values[at]);
    }
    for (let at = lane; at < end; at += LANES) values[at] *= single(1 / total);
  }
}

/** The exact GELU: each value times the normal distribution's share below it. */
function gelu(values: Float32Array, rows: number): void {
  for (let at = 0; at < LANES * rows; at++) {
    const x = values[at];
    const t = single(1 / addProduct(1, Math.abs(x), TAIL_SCALE));
    const tail = single(single(polynomial(NORMAL_TAIL, t) * t) * exp(single(x * x) * -0.5));
    values[at] = Math.max(x, 0) - single(Math.abs(x) * tail);
  }
}

export function layerNorm(input: Float32Array, gain: Float32Array, bias: Float32Array, output: Float32Array): void {
  const width = gain.length;
  for (let lane = 0; lane < LANES; lane++) {
    let sum = 0;
    let squares = 0;
    for (let at = lane; at < LANES * width; at += LANES) {
      sum += input[at];
      squares += input[at] * input[at];
    }
    const mean = sum / width;
    const scale = 1 / Math.sqrt(squares / width - mean * mean + EPSILON);
    for (let row = 0, at = lane; row < width; row++, at += LANES)
      output[at] = (input[at] - mean) * scale * gain[row] + bias[row];
  }
}

/** A residual connection with layer scale. */
export function addScaled(target: Float32Array, change: Float32Array, scales: Float32Array): void {
  for (let at = 0; at < LANES * scales.length; at++) target[at] += change[at] * scales[(at / LANES) | 0];
}

const startKernel = kernelNamed<{
  multiply(matrix: number, bias: number, input: number, output: number, rows: number, depth: number): void;
  softmax(values: number, rows: number, scale: number): void;
  gelu(values: number, rows: number): void;
}>("operations");

/** Arrays of the given lengths, and the operations that work on those arrays and on parts of them. */
export function workspace<Name extends string>(lengths: Readonly<Record<Name, number>>) {
  const layout = Object.fromEntries(
    Object.entries<number>(lengths).map(([name, length]) => [name, [Float32Array, length] as const]),
  );
  const kernel = startKernel(layout);
  const arrays = (kernel ?? plainArrays(layout)) as Readonly<Record<Name, Float32Array>>;
  const plain = { arrays, multiply, softmax, gelu };
  if (!kernel) return plain;
  const { run } = kernel;
  return {
    arrays,
    multiply: (matrix, bias, input, output, rows, depth) =>
      run.multiply(matrix.byteOffset, bias.byteOffset, input.byteOffset, output.byteOffset, rows, depth),
    softmax: (values, rows, scale) => run.softmax(values.byteOffset, rows, scale),
    gelu: (values, rows) => run.gelu(values.byteOffset, rows),
  } satisfies typeof plain;
}
