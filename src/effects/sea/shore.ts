// Draws the swash (swash.ts) over a frame. The water never draws back further than the photo shows it, since what lies
// under it is not known.

import { clamp, smoothstep } from "../../maths/scalar.js";
import { bilinear, mixPixels } from "../../raster/bilinear.js";
import { type Picture, wordsOf } from "../../raster/bitmap.js";
import type { Point } from "../../raster/polygon.js";
import { toFramebuffer } from "../../raster/viewport.js";
import type { RenderContext } from "../../water/context.js";
import type { Mask } from "../../water/mask/index.js";
import { isSearched } from "../../water/mask/params.js";
import { methodFor } from "../../water/mask/searched.js";
import { isExact, longForm } from "../../water/mask/stroke-forms.js";
import type { Motion } from "../../water/motion.js";
import type { Perspective } from "../../water/perspective.js";
import { beachGrid, beachOf } from "./beach.js";
import type { Params } from "./params.js";
import { blankHighWater, createSwash } from "./swash.js";

/** How much wet sand is darkened, in 256ths. */
const DARKENING = 40;
const WET_COLOUR = 0x101828;

/** Returns a function that draws the swash over a finished frame, or undefined if there is no shore. */
export async function openShore(
  motion: Motion<Params>,
  context: RenderContext,
  photo: Picture,
  { wet }: Mask,
  view: Perspective,
) {
  const { shore, mask, faithful } = motion.params;
  if (shore.length === 0) return undefined;
  const { width, height, design } = context;
  const inPixels = (points: readonly Point[]) => points.map((point) => toFramebuffer(point, design));
  // Land strokes also mark obstacles on the sand. That is left out for a method whose mask file must draw the same
  // frames, since the file has no strokes.
  const marked =
    isSearched(mask) && !(await methodFor(mask)).drawsAsFile ? mask.land.filter((stroke) => !isExact(stroke)) : [];
  const land = marked.map((stroke) => inPixels(longForm(stroke).points));
  const beach = await beachOf(context.pictures.cache, {
    photo,
    wet,
    view,
    shore: shore.map(inPixels),
    land,
    avoidsObstacles: faithful,
  });
  if (!beach)
    return void context.warn(
      "the shore's strokes lie away from the water's edge, so there is no surf; mend them, or the mask",
    );

  const grid = beachGrid(photo, view);
  const swash = createSwash(motion, context, beach, grid, view);
  // One row of the swash's planes, enlarged from cells to pixels.
  const [water, even, odd] = [0, 1, 2].map(() => blankHighWater(width));

  const coverAt = (x: number, y: number) =>
    beach.cover[clamp((y + 0.5) | 0, 0, height - 1) * width + clamp((x + 0.5) | 0, 0, width - 1)];
  const layer = { width, height, pixels: new Uint32Array(width * height), edges: "mirror" } as const;
  // Snaps the fraction of a position. A classic frame is sampled at whole pixels, and a smooth one is pulled toward
  // them, which keeps it sharp.
  const fractions = new Int32Array(256).map((_, part) =>
    context.smooth ? 256 * smoothstep(0, 256, part) : part & 128 ? 256 : 0,
  );
  const snapped = (position: number) => (position & ~255) + fractions[position & 255];

  const wetSand = (y: number, frame: Uint32Array) => {
    for (const [wave, row] of [even, odd].entries())
      for (const plane of ["across", "down", "wetness"] as const)
        grid.enlargeRow(swash.highWaters[wave][plane], y, row[plane]);
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      if (beach.cover[pixel] === 255 || beach.obstacles[pixel] || even.wetness[x] + odd.wetness[x] === 0) continue;
      const first = even.wetness[x] * coverAt(x - even.across[x], y - even.down[x]);
      const second = odd.wetness[x] * coverAt(x - odd.across[x], y - odd.down[x]);
      const share = (DARKENING * Math.max(first, second) * (255 - beach.cover[pixel])) / (255 * 255);
      frame[pixel] = mixPixels(frame[pixel], WET_COLOUR | (frame[pixel] & 0xff000000), share | 0);
    }
  };

  const runUp = (y: number, frame: Uint32Array) => {
    const [across, down] = (["across", "down"] as const).map((plane) =>
      grid.enlargeRow(swash.water[plane], y, water[plane]),
    );
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      if ((across[x] === 0 && down[x] === 0) || beach.obstacles[pixel]) continue;
      const cover = coverAt(x - across[x], y - down[x]);
      if (cover === 0) continue;
      const moved = bilinear(layer, snapped((256 * (x - across[x])) | 0), snapped((256 * (y - down[x])) | 0));
      frame[pixel] = cover === 255 ? moved : mixPixels(frame[pixel], moved, cover);
    }
  };

  return (time: number, target: Uint8Array): void => {
    swash.update(time);
    const frame = wordsOf(target);
    const { standIns } = beach;
    layer.pixels.set(frame);
    for (let at = 0; at < standIns.length; at += 2) layer.pixels[standIns[at]] = frame[standIns[at + 1]];
    for (
      let y = Math.max(0, (swash.firstRow - 1) * grid.step);
      y < Math.min(height, (swash.lastRow + 2) * grid.step);
      y++
    ) {
      // The wet band follows the mask's edge. On sand that is wet already, it would show as an outline.
      if (!faithful) wetSand(y, frame);
      runUp(y, frame);
    }
  };
}
