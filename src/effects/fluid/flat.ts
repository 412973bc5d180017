import { mod } from "../../maths/scalar.js";
import type { Plane, Size } from "../../raster/bitmap.js";
import type { Params } from "./params.js";
import { swirlAt, turbulenceAt } from "./tables.js";

const SMALLEST_INNER_SIDE = 8;

/** For each column, or each row: where it lies on the surface, and how far it sways. */
interface Axis {
  readonly place: Float64Array;
  readonly sway: Float64Array;
}

function axisOf(length: number, { mode, closeness, resScale, intensity }: Params, phase: number): Axis {
  const place = new Float64Array(length);
  const sway = new Float64Array(length);
  const inner = Math.max(SMALLEST_INNER_SIDE, Math.trunc(length * resScale));
  for (let i = 0; i < length; i++) {
    place[i] = mode === "quake" ? i : Math.floor((i * inner) / length) / (closeness * resScale * 2);
    sway[i] = mode === "quake" ? Math.floor(turbulenceAt(phase, i)) : intensity * swirlAt(phase, place[i]);
  }
  return { place, sway };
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

function drawBreathing(texture: Plane, columns: Axis, rows: Axis, scale: number, target: Uint8Array): void {
  const texels = ({ place, sway }: Axis, period: number) =>
    Int32Array.from(place, (at, i) => mod(Math.trunc((at + sway[i]) * scale), period));
  const us = texels(columns, texture.width);
  const vs = texels(rows, texture.height);
  for (let y = 0, at = 0; y < vs.length; y++) {
    for (let x = 0; x < us.length; x++) target[at++] = texture.bytes[vs[y] * texture.width + us[x]];
  }
}

export function drawFlat(texture: Plane, params: Params, phase: number, screen: Size, target: Uint8Array): void {
  const draw = params.mode === "breathe" ? drawBreathing : drawCrossed;
  const scale = params.mode === "quake" ? 1 : params.textureScale;
  draw(texture, axisOf(screen.width, params, phase), axisOf(screen.height, params, phase), scale, target);
}
