// Finds the level water below a horizon line. The cells that are surely water or land teach what each looks like in this
// picture, and a graph cut settles the rest.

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
/** The score from which a cell is taken as a sample. */
const SURELY_WATER = 2;
const SURELY_LAND = -0.4;
/** The scores of a horizon line from which there may be water, and from which there is. */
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
    // A bright reflection is like no other water, but it is reached with no edge on the way, so its score is good.
    const like = Math.max(learnt, -smoothstep(3, 1, broad[cell]));
    // Signs of land count for more, since still water is a smaller fault than a moving boat.
    const pull = clamp(scores[cell] * (scores[cell] < 0 ? 0.42 : 0.17), -2, 0.8) + 0.7 * like - 0.05;
    return pull * smoothstep(-1, EDGE_SLACK, depth[cell]) - smoothstep(1, -EDGE_SLACK, depth[cell]);
  });
  const all = cut(measures, appearance, likely, strokes ?? new Uint8Array(scores.length));
  const wet = connected(all, measures, (cell) => starts[cell] === 1);
  return { wet, certainty: certaintyOfGuess(measures, edge, wet) };
}
