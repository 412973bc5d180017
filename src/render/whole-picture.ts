import type { Effect } from "../effects/effect.js";
import { builtinName } from "../pictures/builtin/index.js";
import { fitPicture, flatten, type Placement, placeOf, TRANSPARENT } from "../pictures/fit.js";
import { pictureLoader } from "../pictures/load.js";
import type { Preset } from "../preset/preset.js";
import { largestWithin, paintPicture, type Size } from "../raster/bitmap.js";
import type { Rgb } from "../raster/colour.js";
import type { Stage, WholePicture } from "../water/stage.js";
import { createMotion } from "./motion.js";

/** Transparency shows as this, since a picture is unlikely to have it. */
const NOTHING: Rgb = [255, 0, 255];

function theFrame({ width, height }: Size): WholePicture {
  const shrunk = async (side: number) =>
    paintPicture(largestWithin({ width, height }, { width: Math.min(side, width), height: side }), () => [
      128, 128, 128,
    ]);
  return { place: { x: 0, y: 0, width, height }, isTiled: false, key: [width, height], shrunk };
}

export async function wholePicture(
  preset: Preset,
  effect: Effect,
  stage: Omit<Stage, "picture">,
): Promise<WholePicture> {
  const { params, tracks, video } = preset;
  const { width, height, pictures } = stage;
  const reference = video?.path ?? params[effect.pictureKey ?? ""];
  const plain = { area: { x: 0, y: 0, width, height }, placement: params as unknown as Placement };
  const layout = effect.layout
    ? effect.layout(
        createMotion<unknown>(params, tracks, stage.loop, () => {}),
        stage,
      )
    : plain;
  if (!layout || typeof reference !== "string" || reference === TRANSPARENT) return theFrame(stage);

  // A built-in picture is drawn anew for each size, so the one that is measured must not be kept for drawing.
  const isBuiltin = builtinName(reference) !== undefined;
  const size = video ?? (await (isBuiltin ? pictureLoader(stage.warn) : pictures).measure(reference));
  const { area, placement } = layout;
  const place = placeOf(size, area, placement, stage);
  return {
    place: { ...place, x: area.x + place.x, y: area.y + place.y },
    isTiled: placement.fit === "tile",
    key: [reference, video?.timing.first],
    shrunk: (side) =>
      pictures.remember(["shrunk", reference, video?.timing.first, side], async () => {
        const wanted = largestWithin(size, { width: side, height: side });
        const source = await (stage.video?.firstPicture(wanted) ?? pictures.open(reference, wanted));
        const own = video ?? source;
        const small = own.width < wanted.width ? { width: own.width, height: own.height } : wanted;
        return flatten(fitPicture(source, small, { fit: "stretch", background: TRANSPARENT }), NOTHING);
      }),
  };
}
