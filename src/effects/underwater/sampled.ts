import type { Picture } from "../../raster/bitmap.js";
import type { RenderContext } from "../../water/context.js";
import { openMask } from "../../water/mask/index.js";
import type { Motion } from "../../water/motion.js";
import { ONE, separableDisplacement, VALUES } from "../../water/refraction/displacement.js";
import { createSampler } from "../../water/refraction/sampler.js";
import { bordered, borderFor } from "./border.js";
import type { WarpParams } from "./params.js";
import { shiftsOf, shiftUnit } from "./shifts.js";
import { blendOf } from "./tint.js";

/** The warp over an RGBA backdrop, which has the frame's size or, for `overscan`, a border as well. */
export async function sampledWarp(motion: Motion<WarpParams>, context: RenderContext) {
  const { mode, edges, tint } = motion.params;
  const mask = await openMask(motion.params, context);
  const overscan = !mask && (mode === "quake" || edges === "overscan");
  const border = overscan ? borderFor(motion.extremes(), context.design) : { width: 0, height: 0 };
  const outer = bordered(context, border);
  const { colour, amount } = blendOf(tint);
  const sample = createSampler(context, {
    mask,
    shadeColour: colour,
    edges: mask || mode === "quake" || edges === "overscan" ? "clamp" : edges,
  });
  const shiftsAt = shiftsOf(motion, context);
  const displacement = separableDisplacement(context);
  const unit = ONE / shiftUnit(context);

  return (time: number, backdrop: Picture, target: Uint8Array): void => {
    const [columns, rows] = shiftsAt(time);
    // A backdrop that has no border is stretched over one.
    const [across, down] = [backdrop.width / outer.width, backdrop.height / outer.height];
    const place = (pixel: number, margin: number, stretch: number) =>
      ONE * ((pixel + margin + 0.5) * stretch - 0.5 - pixel);
    for (let x = 0; x < context.width; x++) {
      displacement.columns[VALUES * x] = Math.round(columns.across[x] * unit * across + place(x, border.width, across));
      displacement.columns[VALUES * x + 1] = Math.round(columns.down[x] * unit * down);
    }
    for (let y = 0; y < context.height; y++) {
      displacement.rows[VALUES * y] = Math.round(rows.across[y] * unit * across);
      displacement.rows[VALUES * y + 1] = Math.round(rows.down[y] * unit * down + place(y, border.height, down));
      displacement.rows[VALUES * y + 2] = Math.round(amount * ONE);
    }
    sample(displacement, backdrop, target);
  };
}
