// How much each cell below the horizon line looks like water. Water has the colours of the sky, of what it mirrors or of
// its own far part, and it changes gradually. What stands in it or before it is cluttered, warmer, or behind an edge.

import { clamp, smoothstep } from "../../../maths/scalar.js";
import { boxBlurred } from "../../../raster/planes.js";
import { WATER } from "../likeness.js";
import { geodesicDistances } from "./geodesic.js";
import { type HorizonLine, rowAt } from "./horizon-line.js";
import { colourSteps, foaminess, type Measures, tintOf } from "./measures.js";

/** The farthest water is the reference for colour and texture. It is this share of the rows below the horizon line. */
const FAR_SHARE = 0.18;
/** That reference is averaged over this many columns to each side. */
const USUAL_REACH = 50;

/** The most that each kind of evidence adds to a cell's score, or takes from it. */
const WEIGHTS = {
  start: 3.8,
  waves: 1,
  mirrored: 1.5,
  rougher: 1.3,
  flat: 1.2,
  upright: 2,
  grainy: 2,
  warmer: 2,
  sandy: 1.6,
  leafy: 2.8,
  parted: 1.5,
  partedAndWarmer: 1.8,
  farOff: 2.2,
};

/** From 0 to 1, how well the picture round each cell correlates with that round the cell which it would mirror. */
function mirroredCells(measures: Measures, sourceOf: (cell: number) => number): Float32Array {
  const soft = boxBlurred(measures.light, measures, 1, 2);
  const broad = boxBlurred(soft, measures, 9);
  const contrast = soft.map((value, cell) => (value - broad[cell]) / (Math.abs(value - broad[cell]) + 15));
  const source = contrast.map((_, cell) => contrast[sourceOf(cell)]);
  const meanProduct = (a: Float32Array, b: Float32Array) =>
    boxBlurred(
      a.map((value, cell) => value * b[cell]),
      measures,
      14,
      7,
    );
  const [covariances, variances, sourceVariances] = [
    meanProduct(contrast, source),
    meanProduct(contrast, contrast),
    meanProduct(source, source),
  ];
  return covariances.map((value, cell) =>
    smoothstep(0.1, 0.5, value / (Math.sqrt(variances[cell] * sourceVariances[cell]) + 0.01)),
  );
}

/** For each column, a weighted mean of the values in and near it. The whole picture counts a little too. */
function usualByColumn(values: Float32Array, weights: Float32Array, width: number): Float32Array {
  const [sums, totals] = [new Float32Array(width), new Float32Array(width)];
  for (let cell = 0; cell < values.length; cell++) {
    sums[cell % width] += values[cell] * weights[cell];
    totals[cell % width] += weights[cell];
  }
  const [sum, total] = [sums, totals].map((row) => {
    const mean = row.reduce((all, value) => all + value, 0) / width;
    return boxBlurred(row, { width, height: 1 }, USUAL_REACH, 0).map((value) => value + 0.3 * mean);
  });
  return sum.map((value, x) => value / (total[x] + 1e-6));
}

export interface Scores {
  /** Above 0 for water, and below for land. 2 is fairly sure. */
  readonly scores: Float32Array;
  /** Rows below the horizon line. */
  readonly depth: Float32Array;
  /** 1 for the cells just below the horizon line. Water counts only if it is connected to one of them. */
  readonly starts: Uint8Array;
}

/** `strokes` has `WATER` where the user says that there is some. */
export function scoresOf(measures: Measures, edge: HorizonLine, strokes?: Uint8Array): Scores {
  const { width, height, light, level, clutter, roughAcross, roughDown } = measures;
  const each = (valueAt: (cell: number, x: number) => number) => light.map((_, cell) => valueAt(cell, cell % width));
  const depth = each((cell, x) => (cell - x) / width - rowAt(edge, x, width));
  const sourceOf = (cell: number) =>
    clamp(Math.floor(cell / width) - 2 * depth[cell], 0, height - 1) * width + (cell % width);
  const isMirror = smoothstep(0.12, 0.3, edge.mirroring);
  const mirrored = mirroredCells(measures, sourceOf).map((agreement) => agreement * (0.3 + 0.7 * isMirror));

  const [warm, green] = [measures.warm, measures.green].map((plane) => tintOf(plane, measures));
  const farRows = Math.max(6, FAR_SHARE * (height - edge.row));
  const wavy = each((cell) =>
    depth[cell] > 2 && depth[cell] < farRows + 2
      ? 0.02 + smoothstep(0.2, 0.6, level[cell]) * smoothstep(5, 2.5, clutter[cell])
      : 0,
  );
  // A beach may reach the horizon line too, so the cooler parts count for more.
  const allWarm = usualByColumn(warm, wavy, width).reduce((sum, value) => sum + value) / width;
  const inFar = wavy.map(
    (weight, cell) => weight * (0.1 + smoothstep(0.08, 0, warm[cell] - allWarm)) + (strokes?.[cell] === WATER ? 4 : 0),
  );
  const inSky = each((cell) =>
    depth[cell] + edge.beyond < -2
      ? 0.01 + smoothstep(60, 220, light[cell]) * smoothstep(1.6, 0.8, roughAcross[cell])
      : 0,
  );
  const [farWarm, farGreen, farRough] = [warm, green, roughAcross].map((plane) => usualByColumn(plane, inFar, width));
  const [skyWarm, skyGreen] = [warm, green].map((plane) => usualByColumn(plane, inSky, width));
  const sourceWarm = boxBlurred(warm, measures, 3, 8);

  const foam = each((cell, x) => foaminess(light[cell], warm[cell] - Math.max(0, skyWarm[x])));
  // The cost of crossing each cell. A step in colour costs something only if it is larger than those of the far water's
  // waves.
  const barriers = (steps: Float32Array, least: number) => {
    const usual = usualByColumn(steps, inFar, width);
    return each((cell, x) => {
      const cost =
        Math.max(0, steps[cell] - Math.max(least, 1.4 * usual[x])) / 40 +
        0.1 * Math.max(0, 0.35 - level[cell]) * smoothstep(0.6, 1.2, roughAcross[cell]);
      return depth[cell] + edge.beyond < 3 ? Infinity : cost * (1 - mirrored[cell]) * (1 - 0.5 * foam[cell]);
    });
  };
  const starts = Uint8Array.from(inFar, (weight, cell) => Number(weight > 0.4 || (weight > 0 && mirrored[cell] > 0.5)));
  const geodesic = geodesicDistances(
    each((cell) => (starts[cell] ? 0 : Infinity)),
    barriers(colourSteps(measures, "across", 1, 1), 5),
    barriers(colourSteps(measures, "down", 5, 1), 8),
    measures,
  );

  const broadLevel = boxBlurred(level, measures, 4, 2);
  const scores = each((cell, x) => {
    const usual = Math.max(farWarm[x], skyWarm[x]);
    const warmer = warm[cell] - usual - isMirror * Math.max(0, sourceWarm[sourceOf(cell)] + 0.08 - usual);
    const sandy = smoothstep(0.02, 0.12, warmer) * smoothstep(0, 0.12, warm[cell]);
    const leafy = smoothstep(
      0.03,
      0.15,
      Math.min(green[cell], warm[cell]) - Math.max(0, skyGreen[x], 0.5 * farGreen[x]),
    );
    const rougher = smoothstep(0.2, 1.2, roughAcross[cell] - farRough[x]);
    const waves = smoothstep(0.4, 0.7, broadLevel[cell]) * smoothstep(0.6, 1.1, roughDown[cell]);
    const flat = smoothstep(0.9, 0.4, roughDown[cell]);
    const upright = smoothstep(0.45, 0, level[cell]) * smoothstep(3, 5.5, clutter[cell]);
    const grainy = smoothstep(0.3, 0.08, broadLevel[cell]) * smoothstep(1.2, 2, roughAcross[cell]);
    const parted = smoothstep(0.05, 0.8, geodesic[cell]);
    const unexplained = (1 - mirrored[cell]) * (1 - foam[cell]);
    const texture =
      WEIGHTS.waves * waves -
      unexplained *
        (WEIGHTS.rougher * rougher * (1 - waves) +
          WEIGHTS.flat * flat +
          WEIGHTS.upright * upright +
          WEIGHTS.grainy * grainy);
    const colour =
      WEIGHTS.warmer * smoothstep(0, 0.25, warmer) * (1 - foam[cell]) * (1 - 0.5 * waves * (1 - parted)) +
      (WEIGHTS.sandy * sandy + WEIGHTS.leafy * leafy) * (1 - waves);
    const distance =
      parted * (WEIGHTS.parted + WEIGHTS.partedAndWarmer * smoothstep(0, 0.2, warmer)) +
      WEIGHTS.farOff * smoothstep(0, 5, geodesic[cell]) * (1 - 0.5 * waves);
    return WEIGHTS.start + WEIGHTS.mirrored * mirrored[cell] + texture - colour - distance;
  });
  return { scores, depth: depth.map((rows) => rows + edge.beyond), starts };
}
