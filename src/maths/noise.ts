import { lerp } from "./scalar.js";

const GOLDEN = 0x9e3779b9;

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

function toUnit(scrambled: number, last: number): number {
  return (scramble((scrambled + last) | 0) >>> 0) / 0x1_0000_0000;
}

/** A number in [0, 1) fixed by three integers. With no state, any frame can be computed without those before it. */
export function random(seed: number, a: number, b = 0): number {
  return toUnit(scramble(scramble((seed + GOLDEN) | 0) + a), b);
}

/** A seed for one of several things that must not vary together. */
export function subSeed(seed: number, index: number): number {
  return scramble(scramble(seed + 0x7f4a7c15) + index);
}

/** A lattice coordinate, wrapped where `period` is not 0. */
function wrap(cell: number, period: number): number {
  return period === 0 ? cell : ((cell % period) + period) % period;
}

/** Smooth value noise in [0, 1). With a `period`, it tiles. */
export function noise(seed: number, x: number, y: number, period = 0): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const dx = x - column;
  const dy = y - row;
  const across = dx * dx * (3 - 2 * dx);
  const top = wrap(row, period);
  const bottom = wrap(row + 1, period);
  // These are the steps of `random`, with those that the corners share taken once.
  const start = scramble((seed + GOLDEN) | 0);
  const left = scramble((start + wrap(column, period)) | 0);
  const right = scramble((start + wrap(column + 1, period)) | 0);
  return lerp(
    lerp(toUnit(left, top), toUnit(right, top), across),
    lerp(toUnit(left, bottom), toUnit(right, bottom), across),
    dy * dy * (3 - 2 * dy),
  );
}

/** Octaves of noise, each twice as fine and half as strong. */
export function fractal(seed: number, x: number, y: number, octaves: number, period = 0): number {
  let sum = 0;
  let total = 0;
  for (let octave = 0; octave < octaves; octave++) {
    const scale = 1 << octave;
    sum += noise(seed + octave * 101, x * scale, y * scale, period * scale) / scale;
    total += 1 / scale;
  }
  return sum / total;
}

/** Much quicker than `% 1`. */
function fraction(value: number): number {
  return value - Math.floor(value);
}

export interface Cell {
  /** The vector from the cell's own point to the place asked for. */
  dx: number;
  dy: number;
  /** The distance to the cell's own point. */
  near: number;
  /** How much farther the next point is: 0 on a border. */
  gap: number;
  /** A random number that is the same all over the cell. */
  id: number;
}

/** Cellular (Worley) noise: one scattered point a lattice square. With a `period`, it tiles. */
export function cells(seed: number, x: number, y: number, period = 0): Cell {
  const found = { dx: 0, dy: 0, near: 9, gap: 0, id: 0 };
  let second = 9;
  for (let row = Math.floor(y) - 1; row <= Math.floor(y) + 1; row++) {
    for (let column = Math.floor(x) - 1; column <= Math.floor(x) + 1; column++) {
      const id = random(seed, wrap(column, period), wrap(row, period));
      const dx = x - column - 0.1 - 0.8 * fraction(id * 256);
      const dy = y - row - 0.1 - 0.8 * fraction(id * 65536);
      const distance = Math.sqrt(dx * dx + dy * dy);
      second = Math.min(second, Math.max(distance, found.near));
      if (distance >= found.near) continue;
      found.dx = dx;
      found.dy = dy;
      found.near = distance;
      found.id = id;
    }
  }
  found.gap = second - found.near;
  return found;
}
