// The method "auto": finds the water from a few strokes, or from none. Level water is guessed first (guess.ts). Strokes
// then change only what the guess has wrong, by growing from there (grow.ts).

import type { Picture, Plane } from "../../../raster/bitmap.js";
import { connected } from "../flood-fill.js";
import { appearanceOf, LAND, labelsOn, type PaintLabels, WATER } from "../likeness.js";
import { refined } from "../refine.js";
import { type Features, featuresOf } from "./features.js";
import { waterFromAbove } from "./from-above.js";
import { grow } from "./grow.js";
import { type Certainty, type Guess, guessWater } from "./guess.js";
import { findHorizonLine } from "./horizon-line.js";

/** What a cell above the highest stroke adds to the geodesic distance, since sky has water's colours. */
const RISING_COST = 0.016;
/** The same for each cell that a land stroke takes from the water. One that lies mostly on land only trims the shore. */
const TAKING_COST = 0.012;
const TRIMMING_COST = 0.15;
/** A stroke that disagrees with the mask for less than this share of its length has only slipped over an edge. */
const SLIP = 0.2;
/** The score from which a horizon line above a stroke is believed. */
const LEAST_EDGE = 0.3;

/** Which of the guessed water is kept beside water strokes: what they touch, also what is sure, or all of it. */
export type Keeps = "touched" | "sure" | "all";

/** All that does not depend on the strokes. */
interface Survey {
  readonly features: Features;
  readonly appearance: Float32Array;
  readonly guess: Guess;
}

export interface FoundWater extends Plane {
  readonly certainty: Certainty;
}

/** The editor asks about one picture again after each stroke. */
const surveys = new WeakMap<Picture, Survey>();

function survey(picture: Picture): Survey {
  const features = featuresOf(picture);
  const appearance = appearanceOf(features.picture);
  const level = guessWater(features, appearance, findHorizonLine(features));
  const wet = level.certainty === "none" ? waterFromAbove(features, appearance) : undefined;
  return { features, appearance, guess: wet ? { wet, certainty: "unsure" } : level };
}

const countOf = (labels: Uint8Array, kind: number) => labels.reduce((sum, label) => sum + Number(label === kind), 0);

/** The level water that goes with some water strokes. A level stroke may show where a guess has failed to look. */
function levelWaterFor({ features, appearance, guess }: Survey, strokes: Uint8Array, keeps: Keeps): Guess | undefined {
  const { width, height } = features;
  const cells = [...strokes.keys()].filter((cell) => strokes[cell] === WATER);
  const isTouched = cells.filter((cell) => guess.wet[cell]).length > 0.4 * cells.length;
  if (guess.certainty !== "none" && (cells.length === 0 || isTouched)) return guess;
  if (guess.certainty === "sure" ? keeps !== "touched" : guess.certainty === "unsure" && keeps === "all") return guess;
  const [top, bottom] = [cells[0], cells[cells.length - 1]].map((cell) => Math.floor(cell / width));
  const columns = [...new Set(cells.map((cell) => cell % width))];
  if (!(columns.length > 2.5 * (bottom - top))) return undefined;
  const above = { x: Math.min(...columns), width: columns.length, y: top - 0.3 * height, height: 0.3 * height };
  const edge = findHorizonLine(features, above);
  if (edge.score < LEAST_EDGE) return undefined;
  const level = guessWater(features, appearance, edge, strokes);
  return { ...level, wet: connected(level.wet, features, (cell) => strokes[cell] === WATER) };
}

/** Of the strokes that hold a missed cell, the share that is missed. */
function missedShare(features: Features, strokes: Uint8Array, missed: Uint8Array): number {
  const touched = connected(strokes, features, (cell) => missed[cell] === WATER);
  return countOf(missed, WATER) / Math.max(1, countOf(touched, 1));
}

function withMissedWater(
  { features, appearance }: Survey,
  wet: Uint8Array,
  strokes: Uint8Array,
  isGuessed: boolean,
): Uint8Array {
  const missed = isGuessed ? strokes.map((label, cell) => (wet[cell] ? 0 : label)) : strokes;
  if (missedShare(features, strokes, missed) < SLIP) return wet;
  const top = strokes.indexOf(WATER);
  const grown = grow(features, appearance, missed, (cell) => (cell < top ? RISING_COST : 0));
  return wet.map((own, cell) => own | grown[cell]);
}

function withoutMarkedLand({ features, appearance }: Survey, wet: Uint8Array, labels: Uint8Array): Uint8Array {
  // It is the land that grows, so the two kinds change places.
  const missed = labels.map((label, cell) => (label === WATER ? LAND : label === LAND && wet[cell] ? WATER : 0));
  const share = missedShare(
    features,
    labels.map((label) => Number(label === LAND)),
    missed,
  );
  if (share === 0) return wet;
  const grown = grow(features, appearance, missed, () => (share < SLIP ? TRIMMING_COST : TAKING_COST));
  return wet.map((own, cell) => own & ~grown[cell]);
}

export function findWater(picture: Picture, paintLabels: PaintLabels, keeps: Keeps): FoundWater {
  const surveyed = surveys.get(picture) ?? survey(picture);
  surveys.set(picture, surveyed);
  const { features, guess } = surveyed;
  const labels = labelsOn(features, paintLabels);
  // Land strokes play no part until the end, so that one of them changes nothing far from it.
  const strokes = labels.map((label) => (label === WATER ? WATER : 0));
  const hasStrokes = strokes.includes(WATER);
  const level = levelWaterFor(surveyed, strokes, keeps);
  let wet = withMissedWater(surveyed, level?.wet ?? new Uint8Array(labels.length), strokes, level === guess);
  if (hasStrokes && keeps === "touched") wet = connected(wet, features, (cell) => strokes[cell] === WATER);
  return {
    ...refined(withoutMarkedLand(surveyed, wet, labels), features.picture, picture),
    certainty: hasStrokes ? "sure" : guess.certainty,
  };
}
