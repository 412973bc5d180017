// The water runs up the sand and drains back. The photo is taken for the lowest ebb, so nothing hidden is ever uncovered.
// Each wave comes later in some places than in others, goes a different way up, and leaves the sand dark for a while.

import { noise, random } from "../../maths/noise.js";
import { clamp, magnitude, mod, smoothstep, square } from "../../maths/scalar.js";
import { bilinear, mixPixels } from "../../raster/bilinear.js";
import { type Picture, wordsOf } from "../../raster/bitmap.js";
import type { Point } from "../../raster/polygon.js";
import { toFramebuffer } from "../../raster/viewport.js";
import type { RenderContext } from "../../water/context.js";
import type { Mask } from "../../water/mask/index.js";
import { isExact, isStrokes, longForm } from "../../water/mask/params.js";
import type { Motion } from "../../water/motion.js";
import type { Perspective } from "../../water/perspective.js";
import { waveClock } from "../../water/wind/waves.js";
import { beachGrid, beachOf } from "./beach.js";
import type { Params } from "./params.js";

/** Waves a second. A wave's age counts in the time from one to the next. */
const WAVE_RATE = 0.25;
/** The ages at which it is highest, has drained, and has dried. */
const [TOP, DRAINED, DRIED] = [0.36, 1.12, 1.95];
/** The most that it comes later in one place than in another, and the size of such a place in the grid's units. */
const MOST_DELAY = 0.3;
const PATCH = 45;
/** How much wet sand is darkened, in 256ths. */
const DARKENING = 40;
const WET_COLOUR = 0x101828;

/** From 0 to 1 and back. It slows as it climbs, and gathers way as it drains. */
function heightAt(age: number): number {
  return age < TOP
    ? 1 - square(1 - smoothstep(0, 1.3 * TOP, age) / smoothstep(0, 1.3 * TOP, TOP))
    : smoothstep(DRAINED, TOP, age);
}

/** Returns what draws the swash over a finished frame, if there is a shore. */
export async function openShore(
  motion: Motion<Params>,
  context: RenderContext,
  photo: Picture,
  { wet }: Mask,
  view: Perspective,
) {
  const { shore, mask, faithful } = motion.params;
  if (shore.length === 0) return undefined;
  const { width, height, design, seed } = context;
  const inPixels = (points: readonly Point[]) => points.map((point) => toFramebuffer(point, design));
  // The model's mask must draw what its file would, and an exact stroke changes nothing but the mask.
  const marked = isStrokes(mask) && mask.method !== "model" ? mask.land.filter((stroke) => !isExact(stroke)) : [];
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
  const { secondsAt, fitted, total } = waveClock(motion, context);
  const rate = fitted(WAVE_RATE / Math.sqrt(motion.params.waveSize));
  const count = total > 0 ? Math.round(rate * total) : Infinity;
  const active = [...beach.across.keys()].filter(
    (cell) => Math.abs(beach.across[cell]) + Math.abs(beach.down[cell]) > 0.02,
  );
  const [top, bottom] = [active[0] ?? 0, active.at(-1) ?? 0].map((cell) => Math.floor(cell / grid.width));
  // For each cell: the water's shift, then for each of two waves the shift that it has reached and how wet it has left the sand.
  const cells = Array.from({ length: 8 }, () => new Float32Array(beach.across.length));
  const rows = cells.map(() => new Float32Array(width));

  const patchHeight = view.horizon === undefined ? PATCH : PATCH / 2.5;
  const noiseOf = (own: number, fineness: number) => {
    const step = fineness * grid.cellSide;
    return Float32Array.from(active, (cell) =>
      noise(
        own,
        (step * ((cell % grid.width) + 0.5)) / PATCH,
        (step * (Math.floor(cell / grid.width) + 0.5)) / patchHeight,
      ),
    );
  };
  const delays = noiseOf(seed + 200, 0.7);
  /** How far each of the latest waves goes, in each cell. */
  const reaches: { number: number; cells: Float32Array }[] = [];
  const reachOf = (wave: number) => {
    const number = mod(wave, count);
    if (reaches[wave & 3]?.number !== number) {
      const size = (number & 1 ? 0.62 : 0.9) + 0.2 * random(seed + 201, number);
      const fine = noiseOf(seed + 203 + number, 4);
      reaches[wave & 3] = {
        number,
        cells: noiseOf(seed + 202 + number, 1).map((broad, at) => size * (0.35 + 0.8 * broad + 0.2 * fine[at])),
      };
    }
    return reaches[wave & 3].cells;
  };

  const update = (time: number) => {
    const { surf, strength } = motion.at(time);
    const phase = rate * secondsAt(time);
    const oldest = Math.floor(phase) - 2;
    const latest = [0, 1, 2].map((later) => reachOf(oldest + later));
    for (let at = 0; at < active.length; at++) {
      const cell = active[at];
      const own = phase - MOST_DELAY * delays[at];
      let run = 0;
      for (let wave = Math.floor(own) - 1; wave <= own; wave++) {
        const reach = surf * Math.min(1, strength) * latest[wave - oldest][at];
        const age = own - wave;
        run = magnitude(run, reach * heightAt(age));
        const plane = 2 + 3 * (wave & 1);
        cells[plane][cell] = reach * heightAt(Math.min(age, TOP)) * beach.across[cell];
        cells[plane + 1][cell] = reach * heightAt(Math.min(age, TOP)) * beach.down[cell];
        cells[plane + 2][cell] = smoothstep(DRIED, 0.55, age) * smoothstep(0, TOP, age) * Math.min(1, 4 * reach);
      }
      cells[0][cell] = run * beach.across[cell];
      cells[1][cell] = run * beach.down[cell];
    }
  };

  const coverAt = (x: number, y: number) =>
    beach.cover[clamp((y + 0.5) | 0, 0, height - 1) * width + clamp((x + 0.5) | 0, 0, width - 1)];
  const layer = { width, height, pixels: new Uint32Array(width * height), edges: "mirror" } as const;
  // A classic frame is read at whole pixels. A smooth one is read nearer to them than it might be, which keeps it sharp.
  const fractions = new Int32Array(256).map((_, part) =>
    context.smooth ? 256 * smoothstep(0, 256, part) : part & 128 ? 256 : 0,
  );
  const snapped = (position: number) => (position & ~255) + fractions[position & 255];

  const wetSand = (y: number, frame: Uint32Array) => {
    for (let plane = 2; plane < cells.length; plane++) grid.enlargeRow(cells[plane], y, rows[plane]);
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      if (beach.cover[pixel] === 255 || beach.obstacles[pixel] || rows[4][x] + rows[7][x] === 0) continue;
      const first = rows[4][x] * coverAt(x - rows[2][x], y - rows[3][x]);
      const second = rows[7][x] * coverAt(x - rows[5][x], y - rows[6][x]);
      const share = (DARKENING * Math.max(first, second) * (255 - beach.cover[pixel])) / (255 * 255);
      frame[pixel] = mixPixels(frame[pixel], WET_COLOUR | (frame[pixel] & 0xff000000), share | 0);
    }
  };

  const runUp = (y: number, frame: Uint32Array) => {
    const [across, down] = [0, 1].map((plane) => grid.enlargeRow(cells[plane], y, rows[plane]));
    for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
      if ((across[x] === 0 && down[x] === 0) || beach.obstacles[pixel]) continue;
      const cover = coverAt(x - across[x], y - down[x]);
      if (cover === 0) continue;
      const water = bilinear(layer, snapped((256 * (x - across[x])) | 0), snapped((256 * (y - down[x])) | 0));
      frame[pixel] = cover === 255 ? water : mixPixels(frame[pixel], water, cover);
    }
  };

  return (time: number, target: Uint8Array): void => {
    update(time);
    const frame = wordsOf(target);
    const { standIns } = beach;
    layer.pixels.set(frame);
    for (let at = 0; at < standIns.length; at += 2) layer.pixels[standIns[at]] = frame[standIns[at + 1]];
    for (let y = Math.max(0, (top - 1) * grid.step); y < Math.min(height, (bottom + 2) * grid.step); y++) {
      wetSand(y, frame);
      runUp(y, frame);
    }
  };
}
