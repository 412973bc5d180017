import { edgeIndex } from "../../raster/bilinear.js";
import type { Plane, Size } from "../../raster/bitmap.js";
import type { Viewport } from "../../raster/viewport.js";
import type { WarpParams } from "./params.js";
import { quakeReach } from "./shifts.js";

/** How far the warp ever reaches past each side. With a border that wide, its inner loop needs no checks. */
export function borderFor(extremes: readonly WarpParams[], design: Viewport): Size {
  const [{ mode }] = extremes;
  if (mode === "quake") return { width: quakeReach(design), height: quakeReach(design) };
  const reach = (key: "amplitudeX" | "amplitudeY") =>
    Math.ceil(design.zoom * Math.ceil(Math.max(...extremes.map((params) => Math.abs(params[key])))));
  return {
    width: mode === "vertical" ? 0 : reach("amplitudeX"),
    height: mode === "horizontal" ? 0 : reach("amplitudeY"),
  };
}

export function bordered({ width, height }: Size, border: Size): Size {
  return { width: width + 2 * border.width, height: height + 2 * border.height };
}

/** For each place along a bordered axis, the place in the picture that it shows. */
function axisMap(length: number, border: number, edges: WarpParams["edges"]): Int32Array {
  return new Int32Array(length + 2 * border).map((_, index) => {
    if (edges !== "overscan") return edgeIndex(index - border, length, edges);
    // A frame has no pixels beyond its edge, so it is stretched over the border, as the engine does it.
    return Math.floor((index * length) / (length + 2 * border));
  });
}

/** Returns a function that puts a border round a frame. Its result is reused by the next call. */
export function borderAdder(size: Size, border: Size, edges: WarpParams["edges"]): (frame: Uint8Array) => Plane {
  const columns = axisMap(size.width, border.width, edges);
  const rows = axisMap(size.height, border.height, edges);
  const bytes = new Uint8Array(columns.length * rows.length);
  return (frame) => {
    for (let y = 0, at = 0; y < rows.length; y++) {
      const row = rows[y] * size.width;
      for (let x = 0; x < columns.length; x++) bytes[at++] = frame[row + columns[x]];
    }
    return { width: columns.length, height: rows.length, bytes };
  };
}
