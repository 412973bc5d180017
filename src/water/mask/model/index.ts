// The method "model". DINOv2 describes each patch of the photo (features.ts), and probes say which are water
// (probes.ts). The photo's own colours then place the edge (survey.ts), doubt makes it grey (confidence.ts), and
// strokes correct it (correct.ts).

import { cacheable } from "../../../cache.js";
import { smoothstep } from "../../../maths/scalar.js";
import type { Picture, Plane } from "../../../raster/bitmap.js";
import { boxBlurred, enlarged } from "../../../raster/planes.js";
import { type Brush, cellsUnder } from "../brushes.js";
import { connected } from "../flood-fill.js";
import type { Certainty, FoundWater, MaskMethod, SearchTools, WaterSearch } from "../method.js";
import { refined } from "../refine.js";
import { corrected, restored, type StrokeCells } from "./correct.js";
import { type PatchFeatures, patchFeaturesOf } from "./features.js";
import { shippedProbes } from "./probes.js";
import { type Survey, survey } from "./survey.js";

/** Less water than this share of the picture is taken for none. */
const LEAST_WATER = 0.003;
/** The mask is called unsure if more than this share of its water gets less than half of the motion. */
const MOST_DOUBTFUL = 1 / 3;
/** With arrows, only the water that they reach moves. Gaps of up to twice this many cells are bridged, as between rocks. */
const GAP = 6;

const cachedSurvey = cacheable("survey", async (picture: Picture, features: () => Promise<PatchFeatures>) =>
  survey(picture, await features(), shippedProbes()),
);

/** `known` are the picture's features, if the network has run on another thread. */
export function surveyOf({ width, height, data }: Picture, tools: SearchTools, known?: PatchFeatures): Promise<Survey> {
  const picture = { width, height, data };
  return cachedSurvey(tools.memo.about(picture), picture, async () => known ?? patchFeaturesOf(picture, tools));
}

export function certaintyOf({ wet, confidence }: Survey): Certainty {
  const count = wet.reduce((sum, isWet) => sum + isWet, 0);
  if (count < LEAST_WATER * wet.length) return "none";
  // Lettering has a confidence of 0, and is no doubt.
  const doubtful = confidence.reduce((sum, share, cell) => sum + (share > 0 && share < 0.5 ? wet[cell] : 0), 0);
  return doubtful > MOST_DOUBTFUL * count ? "unsure" : "sure";
}

/** The mask at the size of the picture, with its greys, a soft edge one pixel wide, and the bars put back. */
function atFullSize(
  wet: Uint8Array,
  pushes: Float32Array,
  { coarse, fine, features, things, confidence }: Survey,
  picture: Picture,
): Plane {
  const levels = refined(wet, coarse, fine).bytes;
  const shares = enlarged(confidence, coarse, fine);
  const isPushedWet = (x: number, y: number) =>
    pushes[Math.floor((y * coarse.height) / fine.height) * coarse.width + Math.floor((x * coarse.width) / fine.width)] >
    1;
  const ramp = new Uint8Array(256).map((_, level) => 255 * smoothstep(96, 192, level));
  const bytes = new Uint8Array(picture.width * picture.height);
  for (let y = 0, pixel = 0; y < fine.height; y++) {
    for (let x = 0, at = (features.area.y + y) * picture.width + features.area.x; x < fine.width; x++, pixel++, at++)
      bytes[at] = things[pixel] && !isPushedWet(x, y) ? 0 : ramp[levels[pixel]] * shares[pixel] + 0.5;
  }
  return { width: picture.width, height: picture.height, bytes };
}

export function waterFrom(
  surveyed: Survey,
  { picture, brushes, hints }: Pick<WaterSearch, "picture" | "brushes" | "hints">,
): FoundWater {
  const { coarse, features } = surveyed;
  const [across, down] = [coarse.width / features.area.width, coarse.height / features.area.height];
  const place = {
    x: -features.area.x * across,
    y: -features.area.y * down,
    width: picture.width * across,
    height: picture.height * down,
  };
  const cellsOf = (brush: Brush): StrokeCells => ({ cells: cellsUnder(brush, coarse, place), isWater: brush.isWater });
  const certainty = certaintyOf(surveyed);
  const first = certainty === "none" ? { ...surveyed, wet: new Uint8Array(surveyed.wet.length) } : surveyed;
  const arrows = hints.map(cellsOf);
  const missed = arrows.filter(({ cells }) => 2 * cells.filter((cell) => first.wet[cell]).length < cells.length);
  const strokes = [...missed, ...brushes.map(cellsOf)];
  let { wet, pushes } = corrected(first, strokes);
  if (arrows.length > 0) {
    const starts = new Set([...arrows, ...strokes].flatMap(({ cells, isWater }) => (isWater ? cells : [])));
    const widened = Uint8Array.from(boxBlurred(Float32Array.from(wet), coarse, GAP), (share) => Number(share > 1e-3));
    const reached = connected(widened, coarse, (cell) => starts.has(cell));
    wet = wet.map((isWet, cell) => isWet & reached[cell]);
  }
  const confidence = restored(surveyed, strokes);
  // An arrow on water that was found says nothing of the rest, and a photo's own arrows are all of that kind.
  const isMarked = strokes.some(({ isWater }) => isWater);
  return { ...atFullSize(wet, pushes, { ...surveyed, confidence }, picture), certainty: isMarked ? "sure" : certainty };
}

export const method: MaskMethod = {
  search: async (search, tools) =>
    waterFrom(await surveyOf(search.picture, tools, search.prepared as PatchFeatures | undefined), search),
  prepare: patchFeaturesOf,
  remembers: true,
  takesHints: true,
  drawsAsFile: true,
};
