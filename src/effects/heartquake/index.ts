// Heartquake's voxel water. The wave simulation runs on a coarse grid, and each screen column is painted from the
// nearest row to the farthest, over a sky with captions.

import { clamp } from "../../maths/scalar.js";
import { TRANSPARENT } from "../../pictures/fit.js";
import type { Size } from "../../raster/bitmap.js";
import { checkItems, checkSplashes, type SplashInput, simulate, waveCycles } from "../../water/waves/index.js";
import { type Effect, type Framebuffer, plainLayout } from "../effect.js";
import { captionWriter } from "./captions.js";
import { openPainter } from "./painters.js";
import { PARAMS, type Params } from "./params.js";
import { gridFor } from "./projection.js";

export { PARAMS };

function defaultSplashes({ width, height }: Size): SplashInput[] {
  const zoom = clamp(Math.min(width / 160, height / 85), 0.4, 16);
  const middle = { y: 0.08 * height, height: Math.max(1, 0.72 * height) };
  return [
    { type: "drop", radius: 6 * zoom, height: 420 * zoom, every: 25 },
    { type: "trail", radius: 4 * zoom, height: -70 * zoom, lissajous: { phase: 90 } },
    { type: "rain", rate: 5, radius: [3 * zoom, 4.5 * zoom], height: [-300 * zoom, -180 * zoom], area: middle },
  ];
}

/** How much higher the design lies than if it were centred, in pixels. */
const riseOf = ({ crop }: Params, { design }: Framebuffer) => (crop === "sky" ? -design.top : 0);

export const effect: Effect<Params> = {
  params: PARAMS,
  starterKeys: "water sky relief dampingShift splashes",
  mainControls: { dampingShift: "Damping", heightStep: "Height step", relief: "Relief" },
  pictureKey: "sky",
  cycles: waveCycles,
  unused: ({ sky }) => [
    [typeof sky !== "string" || sky === TRANSPARENT, "fit align padding background", "the sky is not a picture"],
  ],
  layout: (params, frame) => ({
    ...plainLayout(params, frame),
    cells: {
      across: 2,
      top: frame.design.height - gridFor(frame.design).height - riseOf(params, frame) / frame.design.zoom,
    },
  }),
  defaults: (_, design) => ({ splashes: defaultSplashes(gridFor(design)) }),
  check(params, checker) {
    checkItems("captions", params.captions, checker);
    return checkSplashes(params, checker);
  },

  async create(motion, centred) {
    const context = {
      ...centred,
      design: { ...centred.design, top: centred.design.top - riseOf(motion.params, centred) },
    };
    const grid = gridFor(context.design);
    const { palette, transparent, background, paint } = await openPainter(motion.params, context);
    const { simulateToward, heightsAt } = await simulate(motion, context, { ...grid, cellAspect: 2, soften: 0 });
    const writeCaptions = await captionWriter(motion, context, palette);
    return {
      palette,
      transparent,
      drawsIndexed: palette !== undefined,
      simulateToward,
      draw(time, target) {
        target.set(background);
        writeCaptions(time, target);
        paint(heightsAt(time), motion.at(time).heightStep, target);
      },
    };
  },
};
