// The arithmetic of a transformer. It works on a panel, which is [channel][8 tokens]. The kernel keeps each token in a lane
// of its own, so it adds in the same order as these plain versions do, and gives the same bits.
//
// Matrix products are done in 16-bit integers, which is twice as fast as in floats. Each row of the matrix, and each token,
// is first scaled to a fixed length. The features then differ from the exact ones by about 0.2%.

import { kernelNamed, plainArrays } from "../webassembly.js";

/** The tokens in a panel. */
export const LANES = 8;
const EPSILON = 1e-6;

const single = Math.fround;
const addProduct = (sum: number, a: number, b: number) => single(sum + single(a * b));

/** Rounds a tie to the even neighbour, as the kernel does and `Math.round` does not. A float of 1.5 * 2^23 has no fraction. */
const roundToEven = (value: number) => single(value + 12_582_912) - 12_582_912;

/** Evaluates a polynomial by Horner's rule. The terms go from the highest power down. */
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
  const whole = roundToEven(exponent);
  result[0] = polynomial(POWER_OF_TWO, exponent - whole);
  resultBits[0] += whole << 23;
  return result[0];
}

/** A matrix in whole numbers. Each value is its level times the step of its row. */
export interface QuantisedMatrix {
  /** [row][depth] */
  readonly levels: Int16Array;
  /** [row] */
  readonly steps: Float32Array;
}

/** The length of a quantised vector. By the Cauchy-Schwarz inequality, the product of two of them fits in 31 bits. */
const QUANTISED_LENGTH = 32_000;

const stepOf = (squares: number) => single(single(Math.sqrt(Math.max(squares, single(1e-30)))) / QUANTISED_LENGTH);
const levelOf = (value: number, step: number) => roundToEven(single(value * single(1 / step)));

/** `depth` is a multiple of 4. */
function quantiseRows(matrix: Float32Array, { levels, steps }: QuantisedMatrix, rows: number, depth: number): void {
  for (let row = 0; row < rows; row++) {
    // The kernel sums every fourth square in each of its lanes.
    const squares = [0, 0, 0, 0];
    for (let at = row * depth; at < (row + 1) * depth; at++)
      squares[at & 3] = addProduct(squares[at & 3], matrix[at], matrix[at]);
    steps[row] = stepOf(single(single(squares[0] + squares[1]) + single(squares[2] + squares[3])));
    for (let at = row * depth; at < (row + 1) * depth; at++) levels[at] = levelOf(matrix[at], steps[row]);
  }
}

/** `output = matrix * input + bias`, where `input` and `output` are panels. `rows` is a multiple of 4. */
function multiply(
  { levels, steps }: QuantisedMatrix,
  bias: Float32Array,
  input: Float32Array,
  output: Float32Array,
  rows: number,
  depth: number,
): void {
  const token = new Int16Array(depth);
  for (let lane = 0; lane < LANES; lane++) {
    let squares = 0;
    for (let at = lane; at < LANES * depth; at += LANES) squares = addProduct(squares, input[at], input[at]);
    const tokenStep = stepOf(squares);
    for (let channel = 0; channel < depth; channel++)
      token[channel] = levelOf(input[LANES * channel + lane], tokenStep);
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let channel = 0; channel < depth; channel++) sum += levels[row * depth + channel] * token[channel];
      output[LANES * row + lane] = addProduct(bias[row], single(sum), single(steps[row] * tokenStep));
    }
  }
}

/** Takes the softmax of each token's first `rows` values, after they are multiplied by `scale`. */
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
  quantiseRows(matrix: number, levels: number, steps: number, rows: number, depth: number): void;
  multiply(...addressesAndSizes: number[]): void;
  softmax(values: number, rows: number, scale: number): void;
  gelu(values: number, rows: number): void;
}>("operations");

interface WorkspaceSizes<Name extends string> {
  /** The length of each array of floats. */
  readonly floats: Readonly<Record<Name, number>>;
  /** The values and the rows of all the matrices that are quantised at one time, and the largest depth of any. */
  readonly levels: number;
  readonly rows: number;
  readonly depth: number;
}

/** Arrays in the kernel's memory, and the operations that work on those arrays and on parts of them. */
export function workspace<Name extends string>({ floats, levels, rows, depth }: WorkspaceSizes<Name>) {
  const layout = {
    ...Object.fromEntries(
      Object.entries<number>(floats).map(([name, length]) => [name, [Float32Array, length] as const]),
    ),
    levels: [Int16Array, levels],
    steps: [Float32Array, rows],
    tokenLevels: [Int16Array, LANES * depth],
  } as const;
  const kernel = startKernel(layout);
  const arrays = (kernel ?? plainArrays(layout)) as Readonly<Record<Name, Float32Array>> & QuantisedMatrix;
  const plain = { arrays, quantiseRows, multiply, softmax, gelu };
  if (!kernel) return plain;
  const { run, tokenLevels } = kernel;
  return {
    arrays,
    quantiseRows: (matrix, { levels, steps }, rows, depth) =>
      run.quantiseRows(matrix.byteOffset, levels.byteOffset, steps.byteOffset, rows, depth),
    multiply: ({ levels, steps }, bias, input, output, rows, depth) =>
      run.multiply(
        levels.byteOffset,
        steps.byteOffset,
        bias.byteOffset,
        input.byteOffset,
        tokenLevels.byteOffset,
        output.byteOffset,
        rows,
        depth,
      ),
    softmax: (values, rows, scale) => run.softmax(values.byteOffset, rows, scale),
    gelu: (values, rows) => run.gelu(values.byteOffset, rows),
  } satisfies typeof plain;
}
