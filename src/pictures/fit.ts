import { largestWithin, type Picture, paintPicture, pixelAt, type Size } from "../raster/bitmap.js";
import type { Rgb } from "../raster/colour.js";
import { distinctColours } from "../raster/histogram.js";
import type { Pictures } from "./load.js";
import type { Fit } from "./request.js";
import { resample } from "./resample.js";

/** How a picture is laid on the framebuffer. */
export interface Placement {
  readonly fit: Fit;
  readonly background: Rgb;
}

export function hasTransparency({ data }: Picture): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return true;
  return false;
}

/** Lays a picture over a colour. */
export function flatten(picture: Picture, background: Rgb): Picture {
  if (!hasTransparency(picture)) return picture;
  const source = picture.data;
  const data = new Uint8Array(source.length).fill(255);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = source[at + 3];
    for (let channel = 0; channel < 3; channel++) {
      data[at + channel] = (source[at + channel] * alpha + background[channel] * (255 - alpha) + 127) / 255;
    }
  }
  return { ...picture, data };
}

/** The middle `part` of a picture, at a new size. Pixel art, known by its few colours, is enlarged crisply. */
function scaleMiddle(picture: Picture, part: Size, size: Size): Picture {
  const corner = { x: (picture.width - part.width) >> 1, y: (picture.height - part.height) >> 1 };
  const smooth = (size.width > part.width || size.height > part.height) && !distinctColours(picture, 64);
  return resample(picture, { ...corner, width: part.width, height: part.height }, size, smooth);
}

/** An opaque picture of exactly `size`. One that has that size already is not resampled. */
export function fitPicture(source: Picture, size: Size, { fit, background }: Placement): Picture {
  const picture = flatten(source, background);
  const { width, height } = picture;
  if (width === size.width && height === size.height) return picture;
  if (fit === "stretch") return scaleMiddle(picture, picture, size);
  if (fit === "cover") return scaleMiddle(picture, largestWithin(size, picture), size);
  if (fit === "tile") return paintPicture(size, (x, y) => pixelAt(picture, (y % height) * width + (x % width)));
  const inner = scaleMiddle(picture, picture, largestWithin(picture, size));
  const left = (size.width - inner.width) >> 1;
  const top = (size.height - inner.height) >> 1;
  return paintPicture(size, (x, y) => {
    const inside = x >= left && x < left + inner.width && y >= top && y < top + inner.height;
    return inside ? pixelAt(inner, (y - top) * inner.width + x - left) : background;
  });
}

export async function openFitted(pictures: Pictures, reference: string, size: Size, placement: Placement) {
  const { fit } = placement;
  const area = fit === "tile" ? undefined : { width: size.width, height: size.height, fit };
  return fitPicture(await pictures.open(reference, area), size, placement);
}
