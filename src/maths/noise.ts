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

/** For each of some seeds, the lattice square that it was last asked about, and the values at that square's corners. */
const SLOTS = 256;
const knownSquares = new Int32Array(4 * SLOTS).fill(-1);
const knownValues = new Float64Array(4 * SLOTS);

/** These are the steps of `random`, with those that the corners share taken once. */
function hashCorners(at: number, seed: number, column: number, row: number, period: number): void {
  knownSquares[at] = seed;
  knownSquares[at + 1] = column;
  knownSquares[at + 2] = row;
  knownSquares[at + 3] = period;
  const start = scramble((seed + GOLDEN) | 0);
  const left = scramble((start + wrap(column, period)) | 0);
  const right = scramble((start + wrap(column + 1, period)) | 0);
  const top = wrap(row, period);
  const bottom = wrap(row + 1, period);
  knownValues[at] = toUnit(left, top);
  knownValues[at + 1] = toUnit(right, top);
  knownValues[at + 2] = toUnit(left, bottom);
  knownValues[at + 3] = toUnit(right, bottom);
}

/** Smooth value noise in [0, 1). With a `period`, it tiles. */
export function noise(seed: number, x: number, y: number, period = 0): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const at = 4 * (seed & (SLOTS - 1));
  const isKnown =
    knownSquares[at] === (seed | 0) &&
    knownSquares[at + 1] === column &&
    knownSquares[at + 2] === row &&
    knownSquares[at + 3] === period;
  if (!isKnown) hashCorners(at, seed | 0, column, row, period);
  const dx = x - column;
  const dy = y - row;
  const across = dx * dx * (3 - 2 * dx);
  return lerp(
    lerp(knownValues[at], knownValues[at + 1], across),
    lerp(knownValues[at + 2], knownValues[at + 3], across),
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

/** The nine points round the square that each seed was last asked about. Neighbouring pixels ask about the same one. */
const neighbourhoods = Array.from({ length: 8 }, () => ({
  seed: Number.NaN,
  column: 0,
  row: 0,
  period: 0,
  points: new Float64Array(27),
}));

/** For each of nine squares: its number, and where in it its point lies across and down. */
function pointsRound(seed: number, column: number, row: number, period: number): Float64Array {
  const known = neighbourhoods[seed & 7];
  if (known.seed === seed && known.column === column && known.row === row && known.period === period)
    return known.points;
  known.seed = seed;
  known.column = column;
  known.row = row;
  known.period = period;
  for (let square = 0; square < 9; square++) {
    const id = random(seed, wrap(column - 1 + (square % 3), period), wrap(row - 1 + Math.floor(square / 3), period));
    known.points[3 * square] = id;
    known.points[3 * square + 1] = 0.8 * fraction(id * 256);
    known.points[3 * square + 2] = 0.8 * fraction(id * 65536);
  }
  return known.points;
}

/** Cellular (Worley) noise: one scattered point a lattice square. With a `period`, it tiles. */
export function cells(seed: number, x: number, y: number, period = 0): Cell {
  const middle = Math.floor(x) | 0;
  const centre = Math.floor(y) | 0;
  const points = pointsRound(seed, middle, centre, period);
  // Distances are squared until the end.
  let least = 81;
  let second = 81;
  let nearest = 0;
  let dx = 0;
  let dy = 0;
  for (let row = centre - 1, at = 0; row <= centre + 1; row++) {
    for (let column = middle - 1; column <= middle + 1; column++, at += 3) {
      const across = x - column - 0.1 - points[at + 1];
      const down = y - row - 0.1 - points[at + 2];
      const distance = across * across + down * down;
      if (distance >= second) continue;
      second = Math.max(distance, least);
      if (distance >= least) continue;
      least = distance;
      nearest = at;
      dx = across;
      dy = down;
    }
  }
  const near = Math.sqrt(least);
  return { dx, dy, near, gap: Math.sqrt(second) - near, id: points[nearest] };
}
