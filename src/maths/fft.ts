// The fast Fourier transform, of many signals at once.

import { cos, sin, TURN } from "./trig.js";

/** Complex numbers in rows of `lanes` values. Each lane is a signal of its own, with one value in each row. */
export interface Signals {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
}

export function signalsOf(length: number): Signals {
  return { real: new Float32Array(length), imaginary: new Float32Array(length) };
}

/** The frequency that lies in a row after `forward`, in cycles for each sample. They are in bit-reversed order. */
export function frequencyAt(row: number, length: number): number {
  let index = 0;
  for (let bit = 1; bit < length; bit *= 2) index = 2 * index + Number((row & bit) !== 0);
  return (index < length / 2 ? index : index - length) / length;
}

/** `length` is a power of two. Neither direction scales, so a round trip multiplies by `length`. */
export function fourier(length: number) {
  const cosines = new Float64Array(length / 2).map((_, index) => cos((TURN * index) / length));
  const sines = new Float64Array(length / 2).map((_, index) => sin((TURN * index) / length));
  return {
    forward({ real, imaginary }: Signals, lanes: number): void {
      for (let half = length / 2; half >= 1; half /= 2) {
        for (let pair = 0; pair < length / 2; pair++) {
          const turn = ((pair & (half - 1)) * length) / (2 * half);
          const [cosine, sine] = [cosines[turn], sines[turn]];
          const start = (2 * pair - (pair & (half - 1))) * lanes;
          for (let a = start, b = start + half * lanes; a < start + lanes; a++, b++) {
            const across = real[a] - real[b];
            const up = imaginary[a] - imaginary[b];
            real[a] += real[b];
            imaginary[a] += imaginary[b];
            real[b] = across * cosine + up * sine;
            imaginary[b] = up * cosine - across * sine;
          }
        }
      }
    },
    inverse({ real, imaginary }: Signals, lanes: number): void {
      for (let half = 1; half < length; half *= 2) {
        for (let pair = 0; pair < length / 2; pair++) {
          const turn = ((pair & (half - 1)) * length) / (2 * half);
          const [cosine, sine] = [cosines[turn], sines[turn]];
          const start = (2 * pair - (pair & (half - 1))) * lanes;
          for (let a = start, b = start + half * lanes; a < start + lanes; a++, b++) {
            const across = real[b] * cosine - imaginary[b] * sine;
            const up = imaginary[b] * cosine + real[b] * sine;
            real[b] = real[a] - across;
            imaginary[b] = imaginary[a] - up;
            real[a] += across;
            imaginary[a] += up;
          }
        }
      }
    },
  };
}
