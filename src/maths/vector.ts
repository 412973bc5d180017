import { magnitude } from "./scalar.js";

export type Vector = readonly [number, number, number];

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The unit vector along `a`, or `fallback` where `a` has no direction. */
export function unit(a: Vector, fallback: Vector): Vector {
  const length = magnitude(...a);
  return length < 1e-9 ? fallback : [a[0] / length, a[1] / length, a[2] / length];
}
