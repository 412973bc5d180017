// The method "auto" finds the water from a few strokes, or from none. It first guesses the level water (guess.ts).
// Where a stroke disagrees with the guess, a correction grows out from that stroke (grow.ts).

import { cacheable } from "../../../cache.js";
import type { Picture } from "../../../raster/bitmap.js";
import { connected } from "../flood-fill.js";
import { appearanceOf, LAND, labelsOn, WATER } from "../likeness.js";
import type { FoundWater, MaskMethod, SearchTools, WaterSearch } from "../method.js";
import { refined } from "../refine.js";
import { waterFromAbove } from "./from-above.js";
import { grow } from "./grow.js";
import { type Guess, guessWater } from "./guess.js";
import { findHorizonLine } from "./horizon-line.js";
import { type Measures, measuresOf } from "./measures.js";

/** What a cell above the highest stroke adds to the geodesic distance, since sky has water's colours. */
const RISING_COST = 0.016;
/**
 * What each cell of water adds to that distance when a land stroke grows. A stroke that lies mostly on land pays more,
 * and so only trims the shore.
 */
const TAKING_COST = 0.012;
const TRIMMING_COST = 0.15;
/** A stroke that disagrees with the mask for less than this share of its length has only slipped over an edge. */
const SLIP = 0.2;
/** A horizon line above a water stroke is accepted if it has at least this score. */
const LEAST_EDGE = 0.3;

/** The measures of a picture and the first guess. They do not depend on the strokes. */
interface Groundwork {
  readonly measures: Measures;
  readonly appearance: Float32Array;
  readonly guess: Guess;
}

const groundworkFor = cacheable("groundwork", (picture: Picture): Groundwork => {
  const measures = measuresOf(picture);
  const appearance = appearanceOf(measures.picture);
  const level = guessWater(measures, appearance, findHorizonLine(measures));
  const wet = level.certainty === "none" ? waterFromAbove(measures, appearance) : undefined;
  return { measures, appearance, guess: wet ? { wet, certainty: "unsure" } : level };
});

const countOf = (labels: Uint8Array, kind: number) => labels.reduce((sum, label) => sum + Number(label === kind), 0);

/**
 * The level water, given some water strokes. If the guess missed a level stroke, the horizon is searched for again
 * above it.
 */
function levelWaterFor(
  { measures, appearance, guess }: Groundwork,
  strokes: Uint8Array,
  keeps: WaterSearch["keeps"],
): Guess | undefined {
  const { width, height } = measures;
  const cells = [...strokes.keys()].filter((cell) => strokes[cell] === WATER);
  const isTouched = cells.filter((cell) => guess.wet[cell]).length > 0.4 * cells.length;
  if (guess.certainty !== "none" && (cells.length === 0 || isTouched)) return guess;
  if (guess.certainty === "sure" ? keeps !== "touched" : guess.certainty === "unsure" && keeps === "all") return guess;
  const [top, bottom] = [cells[0], cells[cells.length - 1]].map((cell) => Math.floor(cell / width));
  const columns = [...new Set(cells.map((cell) => cell % width))];
  if (!(columns.length > 2.5 * (bottom - top))) return undefined;
  const above = { x: Math.min(...columns), width: columns.length, y: top - 0.3 * height, height: 0.3 * height };
  const edge = findHorizonLine(measures, above);
  if (edge.score < LEAST_EDGE) return undefined;
  const level = guessWater(measures, appearance, edge, strokes);
  return { ...level, wet: connected(level.wet, measures, (cell) => strokes[cell] === WATER) };
}

/** The share of a stroke's cells that the mask has wrong, taken over the strokes that have any such cell. */
function missedShare(measures: Measures, strokes: Uint8Array, missed: Uint8Array): number {
  const touched = connected(strokes, measures, (cell) => missed[cell] === WATER);
  return countOf(missed, WATER) / Math.max(1, countOf(touched, 1));
}

function withMissedWater(
  { measures, appearance }: Groundwork,
  wet: Uint8Array,
  strokes: Uint8Array,
  isGuessed: boolean,
): Uint8Array {
  const missed = isGuessed ? strokes.map((label, cell) => (wet[cell] ? 0 : label)) : strokes;
  if (missedShare(measures, strokes, missed) < SLIP) return wet;
  const top = strokes.indexOf(WATER);
  const grown = grow(measures, appearance, missed, (cell) => (cell < top ? RISING_COST : 0));
  return wet.map((isWet, cell) => isWet | grown[cell]);
}

function withoutMarkedLand({ measures, appearance }: Groundwork, wet: Uint8Array, labels: Uint8Array): Uint8Array {
  // `grow` always grows the label WATER. Here the land must grow, so the labels are swapped.
  const missed = labels.map((label, cell) => (label === WATER ? LAND : label === LAND && wet[cell] ? WATER : 0));
  const share = missedShare(
    measures,
    labels.map((label) => Number(label === LAND)),
    missed,
  );
  if (share === 0) return wet;
  const grown = grow(measures, appearance, missed, () => (share < SLIP ? TRIMMING_COST : TAKING_COST));
  return wet.map((isWet, cell) => isWet & ~grown[cell]);
}

async function search({ picture, brushes, keeps }: WaterSearch, { memo }: SearchTools): Promise<FoundWater> {
  const groundwork = await groundworkFor(memo.about(picture), picture);
  const { measures, guess } = groundwork;
  const labels = labelsOn(measures, brushes);
  // Land strokes play no part until the end, so that one of them changes nothing far from it.
  const strokes = labels.map((label) => (label === WATER ? WATER : 0));
  const hasStrokes = strokes.includes(WATER);
  const level = levelWaterFor(groundwork, strokes, keeps);
  let wet = withMissedWater(groundwork, level?.wet ?? new Uint8Array(labels.length), strokes, level === guess);
  if (hasStrokes && keeps === "touched") wet = connected(wet, measures, (cell) => strokes[cell] === WATER);
  return {
    ...refined(withoutMarkedLand(groundwork, wet, labels), measures.picture, picture),
    certainty: hasStrokes ? "sure" : guess.certainty,
  };
}

export const method: MaskMethod = { search, remembers: true, isGuess: true };
