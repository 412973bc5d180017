import { averaged, enlargedTile } from "../../pictures/resample.js";
import type { Picture } from "../../raster/bitmap.js";

/** Bilinear sampling shows its grid when it enlarges by more than about this. */
const MOST_MAGNIFICATION = 2;
const LARGEST_SIDE = 1024;

/** The texture at a size that can be sampled with no grid and no shimmer, when a texel covers this many pixels. */
export function textureFor(picture: Picture, pixelsPerTexel: number): Picture {
  const { width, height } = picture;
  if (pixelsPerTexel < 1)
    return averaged(picture, { width: Math.ceil(width * pixelsPerTexel), height: Math.ceil(height * pixelsPerTexel) });
  const factor = Math.min(
    Math.ceil(pixelsPerTexel / MOST_MAGNIFICATION),
    Math.floor(LARGEST_SIDE / Math.max(width, height)),
  );
  return factor > 1 ? enlargedTile(picture, factor) : picture;
}
