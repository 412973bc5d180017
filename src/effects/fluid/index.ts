import { flatten } from "../../pictures/fit.js";
import { fitPalette, palettise } from "../../raster/palettise.js";
import type { Effect } from "../effect.js";
import { drawFlat } from "./flat.js";
import { drawFloor } from "./floor.js";
import { floorLook } from "./floor-look.js";
import { PARAMS, type Params } from "./params.js";
import { fluidCycle } from "./tables.js";

export const effect: Effect<Params> = {
  params: PARAMS,
  pictureKey: "image",
  cycles: (params, fps) => [fluidCycle(params, fps)],

  async create(motion, stage) {
    const { params } = motion;
    const picture = flatten(await stage.pictures.open(params.image), params.background);
    const phase = motion.phase(fluidCycle(params, stage.fps));
    if (params.view === "floor") {
      const look = floorLook(picture, params, stage);
      return {
        palette: look.palette,
        draw: (frame, target) => drawFloor(look, motion.at(frame), phase(frame), stage, target),
      };
    }
    const palette = stage.palette ?? fitPalette(picture);
    const texture = palettise(picture, palette, stage.dither);
    return { palette, draw: (frame, target) => drawFlat(texture, motion.at(frame), phase(frame), stage, target) };
  },
};
