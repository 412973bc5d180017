// Finds the water of a mask that names a method, or has strokes. The whole picture is searched at one small size, so the
// result does not depend on the output's size or crop.

import { cacheable } from "../../cache.js";
import { fillPolygon, type Point } from "../../raster/polygon.js";
import type { RenderContext, WholePicture } from "../context.js";
import { type Brush, brushesOf, exactBrushesOf, normalised, paintBrushes } from "./brushes.js";
import type { FoundWater, MaskMethod, SearchTools } from "./method.js";
import { loadMethod, type NamedSearch } from "./methods.js";
import type { SearchedMask } from "./params.js";
import { isExact, methodOf, type Stroke } from "./stroke-forms.js";

export interface Water {
  /** What the method found, over the whole picture. */
  readonly found: FoundWater;
  /** The strokes that are still to be painted over that, in order. */
  readonly brushes: readonly Brush[];
  /** Its greys stand for less motion. Otherwise they only soften its edge. */
  readonly hasGreys?: boolean;
}

export function methodFor(mask: SearchedMask, arrows?: readonly Stroke[]): Promise<MaskMethod> {
  return loadMethod(methodOf(mask, arrows));
}

function clipped(found: FoundWater, polygon: readonly Point[]): FoundWater {
  const inside = fillPolygon(
    polygon.map(([x, y]) => [x * found.width, y * found.height]),
    found,
  );
  return { ...found, bytes: found.bytes.map((level, pixel) => level & inside[pixel]) };
}

interface Request {
  readonly picture: Pick<WholePicture, "source" | "shrunk" | "original">;
  readonly search: Omit<NamedSearch, "picture">;
  readonly within: readonly Point[] | undefined;
}

type Tools = SearchTools & Pick<RenderContext, "searchWater"> & Pick<WholePicture, "lasting">;

const searchedAnew = cacheable("water", async ({ picture, search, within }: Request, tools: Tools) => {
  const pixels = await ((await loadMethod(search.method)).keepsPixels ? picture.original() : picture.shrunk());
  const all = await tools.searchWater({ ...search, picture: pixels }, tools);
  return within ? clipped(all, within) : all;
});

/** The render's cache wraps the longer-lived one, because only the render's cache is sent to its threads. */
const searched = cacheable("water", (request: Request, tools: Tools) => searchedAnew(tools.lasting, request, tools));

export async function waterIn(
  mask: SearchedMask,
  arrows: readonly Stroke[] = [],
  context: RenderContext,
): Promise<Water> {
  const [picture, method] = [await context.picture(), await methodFor(mask, arrows)];
  const onPicture = (water: readonly Stroke[], land: readonly Stroke[] = []) =>
    brushesOf(water, land, context.design, picture.place);
  const [water, land] = [mask.water, mask.land].map((strokes) => strokes.filter((stroke) => !isExact(stroke)));
  const brushes = onPicture(method.takesHints ? water : [...water, ...arrows], land);
  // Water that no arrow reaches would not know which way to flow.
  const keeps = arrows.length > 0 ? "touched" : mask.method ? "all" : "sure";
  const search = {
    method: methodOf(mask, arrows),
    brushes,
    hints: onPicture(method.takesHints ? arrows : []),
    keeps,
  } as const;
  const within = mask.within && normalised(mask.within, context.design, picture.place);
  const { source, shrunk, original, lasting } = picture;
  const found = await searched(
    context.pictures.cache,
    { search, within, picture: { source, shrunk, original } },
    { ...context, lasting },
  );

  const exact = exactBrushesOf(mask.water, mask.land, context.design, picture.place);
  const code = found.certainty === "none" ? "no-water" : found.certainty === "unsure" && "unsure";
  // Any stroke answers a doubt, since the user has then looked at the mask.
  const isMended = exact.some(({ isWater }) => isWater) || (code === "unsure" && mask.land.length > 0);
  if (code && !isMended) context.advise({ code, picture: picture.name, couldUseModel: method.isGuess === true });
  if (!method.keepsPixels) return { found, brushes: [...brushes, ...exact], hasGreys: method.drawsAsFile };
  // The search has used the rough strokes in full. The exact ones are painted here, where they cover whole pixels.
  const painted = { ...found, bytes: exact.length > 0 ? found.bytes.slice() : found.bytes };
  paintBrushes(exact, painted, { ...found, x: 0, y: 0 }, 255, 0);
  return { found: painted, brushes: [] };
}
