import { mod } from "../../maths/scalar.js";
import type { Picture, Plane, Size } from "../../raster/bitmap.js";
import type { RenderContext } from "../../water/context.js";
import { ONE, separableDisplacement, VALUES } from "../../water/refraction/displacement.js";
import { createSampler } from "../../water/refraction/sampler.js";
import type { Params } from "./params.js";
import { swayOf } from "./tables.js";
import { sizeInTexels, textureFor } from "./texture.js";

const SMALLEST_INNER_SIDE = 8;
const AXES = ["width", "height"] as const;

/** For each column, or each row: where it lies on the surface, and how far it sways. */
interface Axis {
  readonly place: Float64Array;
  readonly sway: Float64Array;
}

function axesOf(
  params: Params,
  phase: number,
  { width, height, design, smooth }: RenderContext,
): [columns: Axis, rows: Axis] {
  const { mode, closeness, resScale } = params;
  const swayAt = swayOf(params, phase, smooth);
  const axis = (pixels: number, units: number, offset: number): Axis => {
    const inner = Math.max(SMALLEST_INNER_SIDE, Math.trunc(units * resScale));
    const place = new Float64Array(pixels).map((_, pixel) => {
      const unit = (pixel + (smooth ? 0.5 : 0) - offset) / design.zoom;
      if (mode === "quake") return unit;
      if (smooth) return unit / (closeness * 2);
      return (inner === units ? unit : Math.floor((unit * inner) / units)) / (closeness * resScale * 2);
    });
    return { place, sway: place.map((at) => (mode === "quake" && !smooth ? Math.floor(swayAt(at)) : swayAt(at))) };
  };
  return [axis(width, design.width, design.left), axis(height, design.height, design.top)];
}

/** Texels to one unit of the surface. */
function scaleOf({ mode, textureScale }: Params): number {
  return mode === "quake" ? 1 : textureScale;
}

/** Each axis is shifted by a sine of the other, which is what makes the surface swirl. */
function drawCrossed(texture: Plane, columns: Axis, rows: Axis, scale: number, target: Uint8Array): void {
  const { width, height, bytes } = texture;
  const { place, sway } = columns;
  const masked = (width & (width - 1)) === 0 && (height & (height - 1)) === 0;
  for (let y = 0, at = 0; y < rows.place.length; y++) {
    const rowPlace = rows.place[y];
    const rowSway = rows.sway[y];
    for (let x = 0; x < place.length; x++) {
      const u = (place[x] + rowSway) * scale;
      const v = (rowPlace + sway[x]) * scale;
      target[at++] = masked
        ? bytes[(v & (height - 1)) * width + (u & (width - 1))]
        : bytes[mod(Math.trunc(v), height) * width + mod(Math.trunc(u), width)];
    }
  }
}

/**
 * The pixel of a picture that shows at a texel, where its `pixels` count as `texels`. The originals truncate a negative
 * texel toward 0, so a replacement does too.
 */
function pixelAt(texel: number, texels: number, pixels: number): number {
  const within = Math.min(texel - Math.floor(texel), 1 - 1e-9);
  return Math.floor(((mod(Math.trunc(texel), texels) + within) * pixels) / texels);
}

/** Any mode, at any `textureSize`. */
function drawScaled(texture: Plane, columns: Axis, rows: Axis, params: Params, target: Uint8Array): void {
  const { width, height } = sizeInTexels(texture, params);
  const scale = scaleOf(params);
  const columnAt = (place: number) => pixelAt(place * scale, width, texture.width);
  const rowAt = (place: number) => pixelAt(place * scale, height, texture.height) * texture.width;
  if (params.mode === "breathe") {
    const us = Int32Array.from(columns.place, (place, x) => columnAt(place + columns.sway[x]));
    for (let y = 0, at = 0; y < rows.place.length; y++) {
      const row = rowAt(rows.place[y] + rows.sway[y]);
      for (let x = 0; x < us.length; x++) target[at++] = texture.bytes[row + us[x]];
    }
    return;
  }
  for (let y = 0, at = 0; y < rows.place.length; y++)
    for (let x = 0; x < columns.place.length; x++)
      target[at++] = texture.bytes[rowAt(rows.place[y] + columns.sway[x]) + columnAt(columns.place[x] + rows.sway[y])];
}

export function drawFlat(
  texture: Plane,
  params: Params,
  phase: number,
  context: RenderContext,
  target: Uint8Array,
): void {
  const axes = axesOf(params, phase, context);
  if (params.mode === "breathe" || params.textureSize) drawScaled(texture, ...axes, params, target);
  else drawCrossed(texture, ...axes, scaleOf(params), target);
}

/** The same in RGBA, through the sampler. */
export function sampledFlat(picture: Picture, extremes: readonly Params[], context: RenderContext) {
  const pixelsPerTexel = (params: Params) =>
    (context.design.zoom * (params.mode === "quake" ? 1 : 2 * params.closeness)) / scaleOf(params);
  const size = sizeInTexels(picture, extremes[0]);
  const zoom = Math.max(...extremes.map(pixelsPerTexel)) * (size.width / picture.width);
  const texture = context.smooth ? textureFor(picture, zoom) : picture;
  const sample = createSampler(context, { edges: "wrap" });
  const displacement = separableDisplacement(context);

  return (params: Params, phase: number, target: Uint8Array): void => {
    const texels = (distance: number, axis: keyof Size) =>
      Math.round(ONE * mod((distance * scaleOf(params) * texture[axis]) / size[axis], texture[axis]));
    const fill = (values: Int32Array, { place, sway }: Axis, component: number) => {
      const swayed = params.mode === "breathe" ? component : 1 - component;
      values.fill(0);
      for (let pixel = 0; pixel < place.length; pixel++) {
        values[VALUES * pixel + component] += texels(place[pixel], AXES[component]) - ONE * pixel - ONE / 2;
        values[VALUES * pixel + swayed] += texels(sway[pixel], AXES[swayed]);
      }
    };
    const [columns, rows] = axesOf(params, phase, context);
    fill(displacement.columns, columns, 0);
    fill(displacement.rows, rows, 1);
    sample(displacement, texture, target);
  };
}
