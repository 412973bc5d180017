import { clamp } from "../../maths/scalar.js";
import type { Effect, Stage } from "../effect.js";
import { openMask } from "../mask.js";
import { checkTimings, type SplashInput, simulate, waveCycles } from "../waves/index.js";
import { openBackdrop } from "./backdrop.js";
import { CLASSIC_LIGHTING, paintClassic } from "./classic.js";
import { naturalLighting, paintNatural } from "./natural.js";
import { PARAMS, type Params } from "./params.js";

function defaultSplashes(
  { width, height, loop }: Pick<Stage, "width" | "height" | "loop">,
  { mode }: Params,
): SplashInput[] {
  // Waves cross a cell in the same time at any size, so a larger picture gets more drops as well as larger ones.
  const zoom = clamp(Math.sqrt((width * height) / (320 * 200)), 0.5, 16);
  const bulk = Math.sqrt(zoom);
  // Classic light is the bare slope, with no limit, so it wants lower drops.
  const force = mode === "classic" ? 0.4 * bulk : bulk;
  // A strike on the seam would make that the liveliest step of a loop.
  const frame = loop === undefined ? 0 : 3;
  return [
    { type: "rain", rate: 4 * zoom, radius: [3.5 * bulk, 5.5 * bulk], height: [-2000 * force, -900 * force] },
    { type: "drop", x: 0.42 * width, y: 0.48 * height, radius: 6 * bulk, height: -2600 * force, frame, every: 20 },
  ];
}

export const effect: Effect<Params> = {
  params: PARAMS,
  pictureKey: "image",
  cycles: waveCycles,
  impliedParams: (params, stage) => ({ splashes: defaultSplashes(stage, params) }),

  complete(params, checker) {
    checkTimings("splashes", params.splashes, checker);
    return params;
  },

  async create(motion, stage) {
    const { params } = motion;
    const classic = params.mode === "classic";
    const backdrop = await openBackdrop(
      params,
      stage,
      classic ? CLASSIC_LIGHTING : naturalLighting(params.light.colour),
    );
    const mask = await openMask(params, stage);
    const basin = { width: stage.width, height: stage.height, cellAspect: 1, soften: 2, wet: mask?.wet };
    const { approach, heightsAt } = await simulate(motion, stage, basin, defaultSplashes(stage, params));
    const paint = classic ? paintClassic : paintNatural;
    return {
      palette: backdrop.palette,
      approach,
      draw: (frame, target) => paint(heightsAt(frame), motion.at(frame), backdrop, mask, stage, target),
    };
  },
};
