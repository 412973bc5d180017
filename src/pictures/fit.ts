import { cacheable } from "../cache.js";
import { UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { clamp } from "../maths/scalar.js";
import {
  bytesOf,
  hasTransparency,
  largestWithin,
  layOver,
  type Picture,
  paste,
  type Size,
  wordsOf,
} from "../raster/bitmap.js";
import { type Rgb, toWord } from "../raster/colour.js";
import { distinctColours } from "../raster/histogram.js";
import type { Rect } from "../raster/rect.js";
import { type Viewport, viewportFor } from "../raster/viewport.js";
import type { Pictures } from "./load.js";
import { type Align, CENTRED, type Fit } from "./request.js";
import { averaged, enlargedTile, resample } from "./resample.js";

export const TRANSPARENT = "transparent";
export type Background = Rgb | typeof TRANSPARENT;

/** How a picture is laid on the framebuffer. */
export interface Placement {
  readonly fit: Fit;
  readonly background: Background;
  /** In units of the design. */
  readonly padding?: number;
  readonly align?: Align;
  /** Whether a picture that leaves room stands on the bottom edge, in place of being centred. */
  readonly atBottom?: boolean;
  /** Whether each edge of the picture goes on at the opposite one, so that enlarging it must leave no seam. */
  readonly isTile?: boolean;
}

/** How the frame is drawn. By default, classically and at its own size. */
export interface Rendition {
  readonly design?: Viewport;
  readonly smooth?: boolean;
}

/** A picture with no more colours than this is pixel art, and is enlarged crisply. */
const PIXEL_ART_COLOURS = 64;

/** Lays a picture over its background. */
export function flatten(picture: Picture, background: Background): Picture {
  if (background === TRANSPARENT || !hasTransparency(picture)) return picture;
  return { ...picture, data: layOver(picture.data, background) };
}

/** Where `inner` starts within `outer`. */
function cornerOf(inner: Size, outer: Size, [across, down]: Align) {
  return { x: Math.floor((outer.width - inner.width) * across), y: Math.floor((outer.height - inner.height) * down) };
}

/** A `part` of a picture, at a new size. */
function scalePart(
  picture: Picture,
  part: Size,
  size: Size,
  smooth: boolean,
  { align = CENTRED, isTile }: Partial<Placement>,
): Picture {
  const corner = cornerOf(part, picture, align);
  const enlarges = size.width > part.width || size.height > part.height;
  // A soft edge counts as colours of its own, so it is looked at over a colour that a picture is unlikely to have.
  const interpolates = enlarges && !distinctColours(flatten(picture, [255, 0, 255]), PIXEL_ART_COLOURS);
  const filter = !interpolates ? "blocks" : smooth ? "sharp" : "linear";
  if (interpolates && isTile && part.width === picture.width && part.height === picture.height)
    return averaged(
      enlargedTile(picture, Math.ceil(Math.max(size.width / part.width, size.height / part.height)), filter),
      size,
    );
  return resample(picture, { ...corner, width: part.width, height: part.height }, size, filter);
}

/** Repeats a picture, one of its pixels to each unit of the design. */
function tiled(
  picture: Picture,
  size: Size,
  placement: Placement,
  { design = viewportFor(size, size), smooth = false }: Rendition,
): Picture {
  const { zoom, left, top } = design;
  const scaled = (length: number) => clamp(Math.round(length * zoom), 1, LIMITS.framebufferSide);
  const tile =
    zoom === 1
      ? picture
      : scalePart(
          picture,
          picture,
          { width: scaled(picture.width), height: scaled(picture.height) },
          smooth,
          placement,
        );
  const places = (axis: keyof Size, offset: number) =>
    new Int32Array(size[axis]).map(
      (_, pixel) => Math.floor(((pixel + 0.5 - offset) * tile[axis]) / (picture[axis] * zoom)) % tile[axis],
    );
  const [columns, rows, pixels] = [places("width", left), places("height", top), wordsOf(tile.data)];
  const words = new Uint32Array(size.width * size.height).map(
    (_, at) => pixels[rows[Math.floor(at / size.width)] * tile.width + columns[at % size.width]],
  );
  return { width: size.width, height: size.height, data: bytesOf(words) };
}

/** What is left of `size` inside the padding. */
export function paddedArea(size: Size, { padding = 0 }: Placement, { design }: Rendition): Size {
  const pixels = 2 * Math.round(padding * (design?.zoom ?? 1));
  if (pixels < Math.min(size.width, size.height)) return { width: size.width - pixels, height: size.height - pixels };
  throw new UsageError(`a padding of ${padding} leaves nothing of ${size.width}x${size.height} for the picture`);
}

/** A picture of exactly `size`, which is opaque unless the background is transparent. */
export function fitPicture(source: Picture, size: Size, placement: Placement, drawing: Rendition = {}): Picture {
  const { fit, background, align = CENTRED } = placement;
  const picture = flatten(source, background);
  const area = paddedArea(size, placement, drawing);
  const scaled = fit === "contain" ? largestWithin(picture, area) : area;
  let inner = picture;
  if (fit === "tile") inner = tiled(picture, area, placement, drawing);
  else if (picture.width !== scaled.width || picture.height !== scaled.height) {
    inner = scalePart(
      picture,
      fit === "cover" ? largestWithin(area, picture) : picture,
      scaled,
      drawing.smooth === true,
      placement,
    );
  }
  const { width, height } = size;
  if (inner.width === width && inner.height === height) return inner;
  const data = bytesOf(new Uint32Array(width * height).fill(background === TRANSPARENT ? 0 : toWord(background)));
  const { x, y } = cornerOf(inner, area, align);
  const padding = (width - area.width) / 2;
  return paste({ width, height, data }, inner, padding + x, placement.atBottom ? height - inner.height : padding + y);
}

/** Where `fitPicture` puts the whole of a picture, the part that it crops included. Of a tiled one, the first tile. */
export function placeOf(picture: Size, size: Size, placement: Placement, drawing: Required<Rendition>): Rect {
  const { fit, align: [across, down] = CENTRED, atBottom } = placement;
  const area = paddedArea(size, placement, drawing);
  const padding = (size.width - area.width) / 2;
  const { zoom, left, top } = drawing.design;
  if (fit === "tile")
    return { x: padding + left, y: padding + top, width: picture.width * zoom, height: picture.height * zoom };
  const scale = (fit === "cover" ? Math.max : Math.min)(area.width / picture.width, area.height / picture.height);
  const { width, height } = fit === "stretch" ? area : { width: picture.width * scale, height: picture.height * scale };
  const y = atBottom ? size.height - height : padding + (area.height - height) * down;
  return { x: padding + (area.width - width) * across, y, width, height };
}

const fitted = cacheable(
  "fitted picture",
  async (
    {
      reference,
      size,
      placement,
      drawing,
    }: { reference: string; size: Size; placement: Placement; drawing: Rendition },
    pictures: Pictures,
  ) => {
    const { fit } = placement;
    const area = fit === "tile" ? undefined : { ...paddedArea(size, placement, drawing), fit, smooth: drawing.smooth };
    return fitPicture(await pictures.open(reference, area), size, placement, drawing);
  },
);

export function openFitted(
  { pictures, design, smooth }: Rendition & { pictures: Pictures },
  reference: string,
  { width, height }: Size,
  { fit, background, padding, atBottom, align, isTile }: Placement,
): Promise<Picture> {
  const placement = { fit, background, padding, atBottom, align, isTile };
  return fitted(
    pictures.cache,
    { reference, size: { width, height }, placement, drawing: { design, smooth } },
    pictures,
  );
}
