import { clamp, roundAway } from "../../maths/scalar.js";
import type { Plane, Size } from "../../raster/bitmap.js";
import type { Mask } from "../../water/mask/index.js";
import type { Shifts } from "./shifts.js";

/** Reads from a picture with a border that holds every shift. */
export function warp(source: Plane, columns: Shifts, rows: Shifts, { width, height }: Size, target: Uint8Array): void {
  const { bytes, width: stride } = source;
  const origin = ((source.height - height) >> 1) * stride + ((stride - width) >> 1);
  const offsets = new Int32Array(width);
  for (let x = 0; x < width; x++) offsets[x] = x + columns.across[x] + columns.down[x] * stride;
  const quads = new DataView(target.buffer, target.byteOffset);
  for (let y = 0; y < height; y++) {
    const from = origin + (y + rows.down[y]) * stride + rows.across[y];
    const to = y * width;
    let x = 0;
    for (; x + 3 < width; x += 4) {
      const low = bytes[from + offsets[x]] | (bytes[from + offsets[x + 1]] << 8);
      quads.setInt32(to + x, low | (bytes[from + offsets[x + 2]] << 16) | (bytes[from + offsets[x + 3]] << 24), true);
    }
    for (; x < width; x++) target[to + x] = bytes[from + offsets[x]];
  }
}

/** Shifts ease off toward the shore, and land is never pulled into the water. */
export function warpMasked(source: Plane, columns: Shifts, rows: Shifts, mask: Mask, target: Uint8Array): void {
  const { width, height, bytes } = source;
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++, cell++) {
      const weight = mask.feather[cell] / 255;
      const u = clamp(x + roundAway((columns.across[x] + rows.across[y]) * weight), 0, width - 1);
      const v = clamp(y + roundAway((columns.down[x] + rows.down[y]) * weight), 0, height - 1);
      target[cell] = bytes[mask.wet[v * width + u] ? v * width + u : cell];
    }
  }
}
