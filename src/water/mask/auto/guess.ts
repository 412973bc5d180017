// Finds the level water below a horizon line. Cells with a clear score serve as samples of this picture's water and
// land, and a graph cut decides the other cells.

import { clamp, smoothstep } from "../../../maths/scalar.js";
import { boxBlurred } from "../../../raster/planes.js";
import { cut } from "../cut.js";
import { connected } from "../flood-fill.js";
import { LAND, likeness, WATER } from "../likeness.js";
import type { Certainty } from "../method.js";
import type { HorizonLine } from "./horizon-line.js";
import { type Measures, tintOf } from "./measures.js";
import { scoresOf } from "./scores.js";

/** The true edge may lie this many rows from the line. */
const EDGE_SLACK = 4;
/** A cell with at least this score is a sample of water. */
const SURELY_WATER = 2;
const SURELY_LAND = -0.4;
/** A horizon line with less than the first score means no water. From the second score on, the guess is sure. */
const LEAST_SCORE = 0.55;
const SURE_SCORE = 0.75;
const LEAST_AREA = 0.03;

export interface Guess {
  readonly wet: Uint8Array;
  readonly certainty: Certainty;
}

/** Planks, roads and fields have a horizon line too. They are told from water by having no ripples, or a colour of their own. */
function certaintyOfGuess(measures: Measures, edge: HorizonLine, wet: Uint8Array): Certainty {
  const area = wet.reduce((sum, isWet) => sum + isWet, 0);
  if (edge.score < LEAST_SCORE || area < LEAST_AREA * wet.length) return "none";
  const meanOf = (valueAt: (cell: number) => number) =>
    wet.reduce((sum, isWet, cell) => (isWet ? sum + valueAt(cell) : sum), 0) / area;
  const [warm, green] = [measures.warm, measures.green].map((plane) => tintOf(plane, measures));
  const ripples = meanOf(
    (cell) => smoothstep(0.2, 0.5, measures.level[cell]) * smoothstep(0.45, 0.75, measures.roughAcross[cell]),
  );
  const earthy = meanOf((cell) => smoothstep(0.1, 0.3, warm[cell] + Math.min(warm[cell], green[cell])));
  const looksWet = edge.mirroring > 0.35 || (ripples > 0.4 && earthy < 0.6 && edge.row < 0.82 * measures.height);
  return edge.score >= SURE_SCORE && looksWet ? "sure" : "unsure";
}

export function guessWater(
  measures: Measures,
  appearance: Float32Array,
  edge: HorizonLine,
  strokes?: Uint8Array,
): Guess {
  const { scores, depth, starts } = scoresOf(measures, edge, strokes);
  const broad = boxBlurred(scores, measures, 3, 2);
  const samples = Uint8Array.from(scores, (score, cell) => {
    if (depth[cell] < EDGE_SLACK) return 0;
    if (Math.min(score, broad[cell]) > SURELY_WATER) return WATER;
    return Math.max(score, broad[cell] - 1) < SURELY_LAND ? LAND : 0;
  });
  const likely = likeness(appearance, samples, measures).map((learnt, cell) => {
    // A bright reflection looks unlike the samples of water. But no edge separates it from them, so its score can
    // overrule that.
    const like = Math.max(learnt, -smoothstep(3, 1, broad[cell]));
    // Evidence for land weighs more, since water that stays still is a smaller fault than a boat that moves.
    const pull = clamp(scores[cell] * (scores[cell] < 0 ? 0.42 : 0.17), -2, 0.8) + 0.7 * like - 0.05;
    return pull * smoothstep(-1, EDGE_SLACK, depth[cell]) - smoothstep(1, -EDGE_SLACK, depth[cell]);
  });
  const all = cut(measures, appearance, likely, strokes ?? new Uint8Array(scores.length));
  const wet = connected(all, measures, (cell) => starts[cell] === 1);
  return { wet, certainty: certaintyOfGuess(measures, edge, wet) };
}
