import { displayPath } from "../files/paths.js";
import { packagePath } from "../package.js";
import type { Values } from "./check-values.js";
import type { Statement } from "./normalise.js";
import type { Design, Preset } from "./preset.js";
import { childOf, type Node, type Origin } from "./tree.js";

/** Built-in presets that 1.0.0 had without a `design`. People who resized one converted its lengths themselves. */
const GAINED_A_DESIGN = [
  ...["heartquake-heart", "heartquake-swell", "heartquake-title", "underwater-lake"],
  ...["ripple-classic", "ripple-lake", "ripple-pool", "ripple-word"],
];

function gainedADesign({ file }: Origin): boolean {
  return GAINED_A_DESIGN.some((name) => file === displayPath(packagePath("presets", `${name}.json`)));
}

/**
 * The design that applies. One of those presets loses its design size where the user restates a length or a mask,
 * since that is in the pixels of the framebuffer already; `warning` then says so.
 */
export function designOf(
  root: Node,
  { settings }: Values,
  stated: ReadonlyMap<string, Statement>,
): { design?: Design; warning?: string } {
  const { design, width, height } = settings;
  if (!design) return {};
  const origins = ["width", "height"].map((key) => childOf(childOf(root, "design"), key)?.origin);
  const [restated] = [...stated].find(([, { origin, isLength }]) => isLength && !gainedADesign(origin)) ?? [];
  if (!restated || !origins.every((origin) => origin && gainedADesign(origin))) return { design };
  if (width === design.width && height === design.height) return { design };
  const size = `${design.width}x${design.height}`;
  const advice = `to scale the whole scene instead, write it for ${size} and add --design ${size}`;
  return {
    design: { fps: design.fps },
    warning: `${restated} is restated, so all lengths are taken as pixels of the framebuffer; ${advice}`,
  };
}

/** The frames after which a preset repeats, at its design's rate. One frame has no seam, and is no loop. */
export function loopOf({ seamless, frames, design }: Preset): number | undefined {
  const length = design?.frames ?? frames;
  return seamless && length > 1 ? length : undefined;
}

/** The moment that a frame shows, in frames at the design's rate from the start of the warm-up. It may be fractional. */
export function timeOf(preset: Preset, frame: number): number {
  const { warmup, fps, frames, design } = preset;
  if (design?.fps === undefined) return warmup + frame;
  // A loop is stretched by a part of a frame where that is needed to end exactly at its seam.
  const loop = loopOf(preset);
  return warmup + (loop === undefined ? (frame * design.fps) / fps : (frame * loop) / frames);
}
