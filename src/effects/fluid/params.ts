import { LIMITS } from "../../limits.js";
import {
  ANIMATED,
  COLOUR,
  choice,
  field,
  group,
  integer,
  maybe,
  number,
  PICTURE,
  tuple,
  type Value,
} from "../../schema/fields.js";
import { BACKGROUND } from "../../water/placement.js";

const TEXELS = integer(1, LIMITS.framebufferSide);

export const PARAMS = group({
  image: field(PICTURE, "builtin:lava", "The texture: any size, repeated, never resampled."),
  textureSize: maybe(
    tuple([TEXELS, TEXELS]),
    "the picture's size",
    "The size that the texture counts as. With `[64, 64]`, a larger replacement warps as its original does.",
  ),
  background: BACKGROUND,
  mode: field(
    choice(["swirl", "breathe", "quake"]),
    "swirl",
    "`quake` is the engine's own warp; it ignores `textureScale`, `intensity`, `closeness` and `resScale`.",
  ),
  textureScale: field(number(0.001, 100), 0.6, "Lower makes the texture larger.", ANIMATED),
  speed: field(number(-1000, 1000), 1, "Negative runs backward; 0 stands still.", ANIMATED),
  intensity: field(number(-100, 100), 1, "How far the surface is warped.", ANIMATED),
  closeness: field(number(0.01, 1000), 1, "Higher brings the surface closer, waves and all.", ANIMATED),
  resScale: field(number(0.01, 16), 1, "The inner resolution: 0.5 gives pixels twice as large.", ANIMATED),
  view: field(choice(["flat", "floor"]), "flat", "From straight above, or as a lake that runs to a horizon."),
  eyeHeight: field(
    number(1, 10_000),
    110,
    "Floor view: the eye above the surface, in pixels of the flat view.",
    ANIMATED,
  ),
  pitch: field(number(-89, 89), 14, "Floor view: degrees that the eye looks down.", ANIMATED),
  fov: field(number(10, 150), 75, "Floor view: the field of view across, in degrees.", ANIMATED),
  fog: field(number(0, 100), 1, "Floor view: how thick the fog is; 0 is none.", ANIMATED),
  fogColour: maybe(COLOUR, "from the texture", "Floor view: the colour of the horizon."),
  skyColour: maybe(COLOUR, "the fog, darkened", "Floor view: the colour overhead."),
});

export type Params = Value<typeof PARAMS>;
