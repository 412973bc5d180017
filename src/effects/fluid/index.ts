// Quake's liquids. A texture repeats over the surface, and each of its axes is shifted by a sine of the other. The
// surface is seen from straight above (flat.ts), or in perspective (floor.ts).

import { flatten, TRANSPARENT } from "../../pictures/fit.js";
import { BLACK } from "../../raster/colour.js";
import { fitPalette, palettise } from "../../raster/palettise.js";
import type { Effect } from "../effect.js";
import { drawFlat, sampledFlat } from "./flat.js";
import { drawFloor, smoothFloor } from "./floor.js";
import { floorColours } from "./floor-colours.js";
import { PARAMS, type Params } from "./params.js";
import { fluidCycle } from "./tables.js";

export { PARAMS };

export const effect: Effect<Params> = {
  params: PARAMS,
  starterKeys: "image mode view textureScale speed intensity closeness",
  mainControls: { image: "Texture", speed: "Speed", intensity: "Intensity", closeness: "Closeness", view: "View" },
  pictureKey: "image",
  layout: () => undefined,
  unused: ({ mode, view }) => [
    [mode === "quake", "textureScale intensity closeness resScale", 'mode is "quake"'],
    [view === "flat", "eyeHeight pitch fov fog fogColour skyColour", 'view is "flat"'],
  ],
  cycles: (params, fps) => [fluidCycle(params, fps)],

  check(params, checker) {
    if (params.view === "floor" && params.background === TRANSPARENT)
      checker.reject("background", "only the flat view can be transparent");
    return params;
  },

  async create(motion, context) {
    const { params } = motion;
    // A picture's own palette can bring transparency, which the floor cannot show.
    const background = params.view === "floor" && params.background === TRANSPARENT ? BLACK : params.background;
    const picture = flatten(await context.pictures.open(params.image), background);
    const phase = motion.phase(fluidCycle(params, context.fps));
    const transparent = background === TRANSPARENT;
    if (context.smooth || transparent) {
      const draw =
        params.view === "floor"
          ? smoothFloor(picture, params, context)
          : sampledFlat(picture, motion.extremes(), context);
      return { transparent, draw: (time, target) => draw(motion.at(time), phase(time), target) };
    }
    if (params.view === "floor") {
      const colours = floorColours(picture, params, context);
      return {
        palette: colours.palette,
        draw: (time, target) => drawFloor(colours, motion.at(time), phase(time), context, target),
      };
    }
    const palette = context.palette ?? fitPalette(picture);
    const texture = palettise(picture, palette, context.dither);
    return {
      palette,
      drawsIndexed: true,
      draw: (time, target) => drawFlat(texture, motion.at(time), phase(time), context, target),
    };
  },
};
