// Finds the water from rough strokes, or from none. The whole picture is segmented at one small size, so the result does
// not depend on the output's size or crop.

import { cacheable } from "../../cache.js";
import { fillPolygon, type Point } from "../../raster/polygon.js";
import type { RenderContext, WholePicture } from "../context.js";
import { type Brush, brushesOf, exactBrushesOf, normalised, paintBrushes } from "./brushes.js";
import { isExact, type SearchedMask, type Stroke } from "./params.js";
import { type Found, searchWater, type WaterSearch } from "./search.js";

export interface Water {
  /** Over the whole picture. */
  readonly found: Found;
  /** They are still to be painted over it, in this order. */
  readonly brushes: readonly Brush[];
}

function clipped(found: Found, polygon: readonly Point[]): Found {
  const inside = fillPolygon(
    polygon.map(([x, y]) => [x * found.width, y * found.height]),
    found,
  );
  return { ...found, bytes: found.bytes.map((level, pixel) => level & inside[pixel]) };
}

interface Request {
  readonly picture: Pick<WholePicture, "source" | "shrunk" | "original">;
  readonly search: Omit<WaterSearch, "picture">;
  readonly within: readonly Point[] | undefined;
}

type Tools = Pick<RenderContext, "searchWater" | "signal" | "jobs"> & Pick<WholePicture, "lasting">;

const searchedAnew = cacheable("water", async ({ picture, search, within }: Request, tools: Tools) => {
  const pixels = await (search.method === "colours" ? picture.original() : picture.shrunk());
  const all = await (tools.searchWater ?? searchWater)({ ...search, picture: pixels }, tools);
  return within ? clipped(all, within) : all;
});

/** The render's own cache comes first, since that is the one which its threads are sent. */
const searched = cacheable("water", (request: Request, tools: Tools) => searchedAnew(tools.lasting, request, tools));

/** `arrows` count as water strokes. The model takes them only as hints, since an arrow may well cross a rock. */
export async function waterIn(
  mask: SearchedMask,
  arrows: readonly Stroke[] = [],
  context: RenderContext,
): Promise<Water> {
  const picture = await context.picture();
  const onPicture = (water: readonly Stroke[], land: readonly Stroke[]) =>
    brushesOf(water, land, context.design, picture.place);
  const [water, land] = [mask.water, mask.land].map((strokes) => strokes.filter((stroke) => !isExact(stroke)));
  const method = mask.method ?? (water.length + arrows.length > 0 && land.length > 0 ? "strokes" : "auto");
  const brushes = onPicture(method === "model" ? water : [...water, ...arrows], land);
  // Water that no arrow reaches would not know which way to flow.
  const keeps = arrows.length > 0 ? "touched" : mask.method ? "all" : "sure";
  const search = { brushes, hints: onPicture(method === "model" ? arrows : [], []), method, keeps } as const;
  const within = mask.within && normalised(mask.within, context.design, picture.place);
  const { source, shrunk, original } = picture;
  const found = await searched(
    context.pictures.cache,
    { search, within, picture: { source, shrunk, original } },
    { ...context, lasting: picture.lasting },
  );

  const exact = exactBrushesOf(mask, context.design, picture.place);
  const code = found.certainty === "none" ? "no-water" : found.certainty === "unsure" && "unsure";
  if (code && !exact.some(({ isWater }) => isWater))
    context.advise({ code, picture: picture.name, couldUseModel: method === "auto" });
  if (method !== "colours") return { found, brushes: [...brushes, ...exact] };
  // Among flat colours a stroke has done all its work, and an exact one must not cut into a pixel.
  const painted = { ...found, bytes: exact.length > 0 ? found.bytes.slice() : found.bytes };
  paintBrushes(exact, painted, { ...found, x: 0, y: 0 }, 255, 0);
  return { found: painted, brushes: [] };
}
