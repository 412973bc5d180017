import { averaged, enlargedTile } from "../../pictures/resample.js";
import type { Picture, Size } from "../../raster/bitmap.js";
import type { Params } from "./params.js";

/** Bilinear sampling shows its grid when it enlarges by more than about this. */
const MOST_MAGNIFICATION = 2;
const LARGEST_SIDE = 1024;

/** The texture at a size that can be sampled with no grid and no shimmer, when one of its pixels covers this many. */
export function textureFor(picture: Picture, zoom: number): Picture {
  const { width, height } = picture;
  if (zoom < 1) return averaged(picture, { width: Math.ceil(width * zoom), height: Math.ceil(height * zoom) });
  const factor = Math.min(Math.ceil(zoom / MOST_MAGNIFICATION), Math.floor(LARGEST_SIDE / Math.max(width, height)));
  return factor > 1 ? enlargedTile(picture, factor) : picture;
}

/** The size in texels that a picture counts as. */
export function sizeInTexels(picture: Size, { textureSize }: Params): Size {
  const [width, height] = textureSize ?? [picture.width, picture.height];
  return { width, height };
}
