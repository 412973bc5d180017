import {
  ANIMATED,
  ANIMATED_LENGTH,
  COLOUR,
  choice,
  either,
  field,
  group,
  number,
  OFF,
  PICTURE,
  required,
  type Value,
} from "../../schema/fields.js";
import { MASK_KEYS } from "../../water/mask/params.js";
import { MASK_FIT_KEYS, PLACEMENT_KEYS, VIDEO_KEYS } from "../../water/placement.js";

const AMPLITUDE = number(-1024, 1024);
const PERIOD = number(0.01, 1_000_000);

const TINT = group({
  colour: required(COLOUR, "What to blend toward."),
  amount: field(number(0, 1), 0.5, "How far."),
});

const WARP_KEYS = {
  mode: field(
    choice(["two-way", "stretch", "horizontal", "vertical", "quake"]),
    "two-way",
    "`quake` is the engine's own warp; it ignores the amplitudes, the periods and `edges`.",
  ),
  amplitudeX: field(AMPLITUDE, 8, "The largest shift across, in pixels.", ANIMATED_LENGTH),
  amplitudeY: field(AMPLITUDE, 8, "The largest shift down, in pixels.", ANIMATED_LENGTH),
  periodX: field(PERIOD, 128, "Wavelength across, in pixels.", ANIMATED_LENGTH),
  periodY: field(PERIOD, 128, "Wavelength down, in pixels.", ANIMATED_LENGTH),
  periodFrames: field(PERIOD, 64, "Frames for one cycle.", ANIMATED),
  edges: field(
    choice(["wrap", "clamp", "mirror", "overscan"]),
    "wrap",
    "What shows where the warp reaches past the picture.",
  ),
  tint: field(
    either([OFF, choice(["none", "water", "slime", "lava"]), TINT, COLOUR]),
    "none",
    "Blends the palette toward one of Quake's liquids, or toward any colour.",
  ),
  ...MASK_KEYS,
};

export const PARAMS = group({
  image: field(PICTURE, "builtin:temple", "The picture to warp."),
  ...VIDEO_KEYS,
  ...PLACEMENT_KEYS,
  ...WARP_KEYS,
});

export const POST_PARAMS = group({ ...WARP_KEYS, ...MASK_FIT_KEYS });

export type Params = Value<typeof PARAMS>;
export type WarpParams = Value<typeof POST_PARAMS>;
