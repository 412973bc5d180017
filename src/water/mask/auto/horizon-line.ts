// Finds the horizon line of level water. It is a nearly level line along which the colour changes. Below it lie either
// waves, or a mirror image of what stands above it.

import { clamp, smoothstep } from "../../../maths/scalar.js";
import { boxBlurred } from "../../../raster/planes.js";
import type { Rect } from "../../../raster/rect.js";
import { colourSteps, foaminess, type Measures, stepsOf, tintOf } from "./measures.js";

/** The slopes that are tried, in rows for each column. A horizon may tilt by about three degrees. */
const TILTS = [0, -0.006, 0.006, -0.013, 0.013, -0.022, 0.022, -0.034, 0.034, -0.05, 0.05];
/** A step in colour of this many levels gives an edge strength of 0.5. */
const HALF_EDGE = 14;
/** An edge this strong is the horizon or a shore, so what looks like foam above it is cloud. */
const CRISP = 0.68;

export interface HorizonLine {
  /** The row at the middle column, and its change for each column. */
  readonly row: number;
  readonly tilt: number;
  /** How well what lies below it mirrors what lies above, from 0 to 1. */
  readonly mirroring: number;
  readonly score: number;
  /** How many rows of water lie above the line. Breakers or moorings can make a clearer line than the true horizon does. */
  readonly beyond: number;
}

type Line = Pick<HorizonLine, "row" | "tilt">;

export function rowAt({ row, tilt }: Line, x: number, width: number): number {
  return row + Math.round(tilt * (x - width / 2));
}

/** The mean of `values` along each line of one tilt, over the columns of `part`. */
function meansAlong(values: Float32Array, { width, height }: Measures, tilt: number, part: Rect): Float32Array {
  const means = new Float32Array(height);
  for (let x = part.x; x < part.x + part.width; x++) {
    const shift = rowAt({ row: 0, tilt }, x, width);
    for (let row = 0; row < height; row++)
      means[row] += values[clamp(row + shift, 0, height - 1) * width + x] / part.width;
  }
  return means;
}

function meanOf(values: Float32Array, from: number, to: number): number {
  const part = values.subarray(Math.max(0, Math.round(from)), Math.max(0, Math.round(to)));
  return part.reduce((sum, value) => sum + value, 0) / Math.max(1, part.length);
}

/**
 * The vertical gradient, with what is constant along a row taken out. It changes sign in a mirror image, and is 0 for
 * upright posts and level bands.
 */
function mirrorMarks(measures: Measures): Float32Array {
  const steps = stepsOf(boxBlurred(measures.light, measures, 2, 2), measures, "down", 3);
  const bands = boxBlurred(steps, measures, 60, 0);
  return steps.map((step, cell) => (step - bands[cell]) / (Math.abs(step - bands[cell]) + 12));
}

function mirroringAt(marks: Float32Array, { width, height }: Measures, line: Line): number {
  let agreement = 0;
  let [above, below] = [0, 0];
  for (let x = 0; x < width; x += 3) {
    const row = rowAt(line, x, width);
    for (let away = 4; away <= Math.min(row, height - 1 - row, height / 3); away += 2) {
      const upper = marks[(row - away) * width + x];
      const lower = marks[(row + away) * width + x];
      agreement -= upper * lower;
      above += upper * upper;
      below += lower * lower;
    }
  }
  // Near the top or the bottom there are too few rows to compare, and they may match by chance.
  const room = smoothstep(0.04, 0.25, Math.min(line.row, height - line.row) / height);
  return Math.max(0, (room * agreement) / (Math.sqrt(above * below) + 35));
}

function rowsOfWaterAbove(measures: Measures, edge: Line, part: Rect): number {
  const { height, light, level, clutter, roughAcross, roughDown } = measures;
  const warm = tintOf(measures.warm, measures);
  const watery = level.map((levelness, cell) => {
    const foam = foaminess(light[cell] + 25, warm[cell]) * smoothstep(0.9, 1.4, roughAcross[cell]);
    const waves =
      smoothstep(1.1, 1.7, roughDown[cell]) * smoothstep(6, 4, clutter[cell]) * smoothstep(0.04, -0.04, warm[cell]);
    return smoothstep(0.25, 0.55, levelness) * Math.max(foam, waves);
  });
  const shares = meansAlong(watery, measures, edge.tilt, part);
  // A sharp edge alone makes the rows beside it look like waves, so the first few do not count.
  let row = edge.row - 4;
  while (row > Math.max(2, edge.row - 0.2 * height) && meanOf(shares, row - 2, row + 1) > 0.3) row--;
  return row < edge.row - 8 ? edge.row - row : 0;
}

/** The best line through a part of the grid. */
export function findHorizonLine(measures: Measures, part: Rect = { ...measures, x: 0, y: 0 }): HorizonLine {
  const { height, level, clutter, roughAcross } = measures;
  const edges = colourSteps(measures, "down", 10, 0).map((step) => step / (step + HALF_EDGE));
  const waves = level.map((levelness, cell) => smoothstep(0.1, 0.6, levelness) * smoothstep(5.5, 3, clutter[cell]));
  const roughs = roughAcross.map((roughness) => smoothstep(0.5, 1.5, roughness));
  const marks = mirrorMarks(measures);
  let best = { row: 0, tilt: 0, mirroring: 0, score: -1, strength: 1 };
  for (const tilt of TILTS) {
    const [edge, wavy, rough] = [edges, waves, roughs].map((values) => meansAlong(values, measures, tilt, part));
    for (
      let row = Math.ceil(Math.max(part.y, 0.04 * height));
      row < Math.min(part.y + part.height, 0.93 * height);
      row++
    ) {
      const below = (values: Float32Array, share: number) => meanOf(values, row + 3, row + 3 + share * height);
      const above = (values: Float32Array, share: number) => meanOf(values, row - 2 - share * height, row - 2);
      const strength = Math.max(edge[row], edge[row - 1], edge[row + 1]);
      const sharpness = 0.5 * strength + edge[row] - below(edge, 0.06);
      const wavesBelow = (0.1 + 0.6 * below(wavy, 0.1) + 0.4 * below(wavy, 0.35)) * (1 - 0.55 * above(wavy, 0.07));
      const ofWaves = 2.2 * sharpness * wavesBelow + 0.25 * (below(wavy, 0.1) - above(wavy, 0.07));
      // A mirror image is softer than what it mirrors.
      const softening = Math.max(0, above(rough, 0.2) - below(rough, 0.2));
      const mirroring = mirroringAt(marks, measures, { row, tilt });
      const ofMirror = Math.max(0, mirroring - 0.1) * (0.8 + 2 * strength + 12 * softening);
      const score = ofWaves + ofMirror + 0.4 * softening - 2 * Math.abs(tilt);
      if (score > best.score) best = { row, tilt, mirroring, score, strength };
    }
  }
  return { ...best, beyond: best.strength < CRISP ? rowsOfWaterAbove(measures, best, part) : 0 };
}
