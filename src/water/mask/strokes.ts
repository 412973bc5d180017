// Finds the water from rough strokes, or from none. The whole picture is segmented at one small size, so the result does
// not depend on the output's size or crop. The edge is then refined at a larger size, and the strokes are painted over that.

import { mod } from "../../maths/scalar.js";
import type { Size } from "../../raster/bitmap.js";
import { valueAt } from "../../raster/planes.js";
import type { Viewport } from "../../raster/viewport.js";
import { MARK_THE_WATER } from "../advice.js";
import type { Stage } from "../stage.js";
import { brushesOf, paintBrushes } from "./brushes.js";
import type { Stroke, Strokes } from "./params.js";
import { searchWater } from "./search.js";

/** A mask's strokes, and the arrows that count as water strokes too. */
export type Drawn = Strokes & { readonly arrows?: readonly Stroke[] };

/** The water of the whole picture, with the brushes that are still to be painted over it. */
export async function waterIn({ arrows = [], ...stated }: Drawn, stage: Stage) {
  const { pictures } = stage;
  const picture = await stage.picture();
  const strokes = { ...stated, water: [...stated.water, ...arrows] };
  const brushes = brushesOf(strokes, stage.design, picture.place);
  const method = stated.method ?? (strokes.water.length > 0 && strokes.land.length > 0 ? "strokes" : "auto");
  // Water that no arrow reaches would not know which way to flow.
  const keeps = arrows.length > 0 ? "touched" : stated.method ? "all" : "sure";
  const found = await pictures.remember(["water", picture.key, brushes, method, keeps], async () => {
    const pixels = await (method === "colours" ? picture.original() : picture.shrunk());
    return (stage.searchWater ?? searchWater)({ picture: pixels, brushes, method, keeps });
  });
  if (found.certainty === "none" || found.certainty === "unsure") {
    const what =
      found.certainty === "none"
        ? `no water was found in ${picture.name}, so nothing moves`
        : `it is not certain where the water is in ${picture.name}`;
    stage.warn(`${what}; ${MARK_THE_WATER}`);
  }
  // Among flat colours a stroke has done all its work, and must not cut into a pixel.
  return { ...found, brushes: method === "colours" ? [] : brushes };
}

/** 255 for water and 0 for land, on a grid that lies on the framebuffer as `view` says. */
export async function strokeLevels(
  strokes: Drawn,
  stage: Stage,
  { width, height }: Size,
  view: Pick<Viewport, "zoom" | "left" | "top">,
): Promise<Uint8Array> {
  const picture = await stage.picture();
  const found = await waterIn(strokes, stage);
  const { zoom, left, top } = view;
  const { place: onFrame, isTiled } = picture;
  const place = {
    x: (onFrame.x - left) / zoom,
    y: (onFrame.y - top) / zoom,
    width: onFrame.width / zoom,
    height: onFrame.height / zoom,
  };
  const shareOf = (pixel: number, start: number, length: number) => {
    const share = (pixel + 0.5 - start) / length;
    return isTiled ? mod(share, 1) : share < 0 ? Infinity : share;
  };
  const bytes = new Uint8Array(width * height);
  const columns = new Float64Array(width).map((_, x) => shareOf(x, place.x, place.width));
  for (let y = 0; y < height; y++) {
    const down = shareOf(y, place.y, place.height);
    // Beyond the picture there is no water.
    for (let x = 0; x < width && down < 1; x++) {
      const level =
        columns[x] < 1 ? valueAt(found.bytes, found, columns[x] * found.width - 0.5, down * found.height - 0.5) : 0;
      if (level >= 128) bytes[y * width + x] = 255;
    }
  }
  paintBrushes(found.brushes, { width, height, bytes }, place, 255, 0);
  return bytes;
}
