import { LIMITS } from "../limits.js";
import { clamp } from "../maths/scalar.js";
import { largestWithin, type Picture, paintPicture, pixelAt, type Size } from "../raster/bitmap.js";
import type { Rgb } from "../raster/colour.js";
import { distinctColours } from "../raster/histogram.js";
import { type Viewport, viewportFor } from "../raster/viewport.js";
import type { Pictures } from "./load.js";
import type { Fit } from "./request.js";
import { resample } from "./resample.js";

/** How a picture is laid on the framebuffer. */
export interface Placement {
  readonly fit: Fit;
  readonly background: Rgb;
}

/** How the frame is drawn. By default, classically and at its own size. */
interface Drawing {
  readonly design?: Viewport;
  readonly smooth?: boolean;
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
function scaleMiddle(picture: Picture, part: Size, size: Size, smooth: boolean): Picture {
  const corner = { x: (picture.width - part.width) >> 1, y: (picture.height - part.height) >> 1 };
  const interpolates = (size.width > part.width || size.height > part.height) && !distinctColours(picture, 64);
  const filter = !interpolates ? "blocks" : smooth ? "sharp" : "linear";
  return resample(picture, { ...corner, width: part.width, height: part.height }, size, filter);
}

/** Repeats a picture, one of its pixels to each unit of the design. */
function tiled(picture: Picture, size: Size, { design = viewportFor(size, size), smooth = false }: Drawing): Picture {
  const { zoom, left, top } = design;
  const scaled = (length: number) => clamp(Math.round(length * zoom), 1, LIMITS.framebufferSide);
  const tile =
    zoom === 1
      ? picture
      : scaleMiddle(picture, picture, { width: scaled(picture.width), height: scaled(picture.height) }, smooth);
  const place = (pixel: number, offset: number, own: number, length: number) =>
    Math.floor(((pixel + 0.5 - offset) * length) / (own * zoom)) % length;
  return paintPicture(size, (x, y) =>
    pixelAt(tile, place(y, top, picture.height, tile.height) * tile.width + place(x, left, picture.width, tile.width)),
  );
}

/** An opaque picture of exactly `size`. One that has that size already is not resampled. */
export function fitPicture(
  source: Picture,
  size: Size,
  { fit, background }: Placement,
  drawing: Drawing = {},
): Picture {
  const { smooth = false } = drawing;
  const picture = flatten(source, background);
  if (fit === "tile") return tiled(picture, size, drawing);
  if (picture.width === size.width && picture.height === size.height) return picture;
  if (fit === "stretch") return scaleMiddle(picture, picture, size, smooth);
  if (fit === "cover") return scaleMiddle(picture, largestWithin(size, picture), size, smooth);
  const inner = scaleMiddle(picture, picture, largestWithin(picture, size), smooth);
  const left = (size.width - inner.width) >> 1;
  const top = (size.height - inner.height) >> 1;
  return paintPicture(size, (x, y) => {
    const inside = x >= left && x < left + inner.width && y >= top && y < top + inner.height;
    return inside ? pixelAt(inner, (y - top) * inner.width + x - left) : background;
  });
}

export async function openFitted(
  stage: Drawing & { pictures: Pictures },
  reference: string,
  size: Size,
  placement: Placement,
) {
  const { fit } = placement;
  const area = fit === "tile" ? undefined : { width: size.width, height: size.height, fit, smooth: stage.smooth };
  return fitPicture(await stage.pictures.open(reference, area), size, placement, stage);
}
