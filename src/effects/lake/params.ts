import {
  ANIMATED,
  COLOUR,
  choice,
  field,
  flag,
  group,
  integer,
  LENGTH,
  maybe,
  number,
  PICTURE,
  position,
  type Value,
} from "../../schema/fields.js";
import { MASK_KEYS } from "../../water/mask/params.js";
import { horizon, PLACEMENT_KEYS, VIDEO_KEYS } from "../../water/placement.js";
import { splashList, waveKeys } from "../../water/waves/keys.js";
import { WIND_DIRECTION } from "../../water/wind/waves.js";

const SHARE = number(0, 1);
const DROP = { radius: 4, height: -2000, rings: 3 };

export const PARAMS = group({
  image: field(PICTURE, "builtin:lake", "The picture."),
  ...VIDEO_KEYS,
  ...PLACEMENT_KEYS,
  mode: field(
    choice(["reflect", "animate"]),
    "reflect",
    "`reflect` adds water that mirrors the picture; `animate` moves the water that the picture has.",
  ),
  horizon: field(
    horizon(0, 1),
    0.56,
    "Where the water starts, as a share of the height. With a mask of strokes, the default is its top.",
    ANIMATED,
  ),
  flood: field(
    flag(),
    true,
    "In `reflect` mode, `false` sets the whole picture above the water, so that none of it is lost.",
  ),
  wind: field(
    group({
      strength: field(number(0, 8), 1, "How steep the waves are; 0 is a mirror.", ANIMATED),
      direction: WIND_DIRECTION,
    }),
    {},
    "The wind.",
  ),
  waveSize: field(number(0.1, 10), 1, "Multiplies the length of the waves."),
  speed: field(number(0, 20), 1, "Multiplies their speed.", ANIMATED),
  colour: field(COLOUR, "#0c2030", "The water's own colour, which shows where it reflects less."),
  reflectivity: field(
    group({
      near: field(
        SHARE,
        0.66,
        "How much the water reflects at the bottom of the frame, where it is seen most steeply.",
        ANIMATED,
      ),
      far: field(SHARE, 0.92, "The same at the shore, where it is seen at a grazing angle.", ANIMATED),
    }),
    {},
    "Reflectivity by angle.",
  ),
  fade: field(
    SHARE,
    0,
    "How far the reflection fades into `background` toward the bottom; at 1 it is gone there.",
    ANIMATED,
  ),
  sun: field(
    group({
      glints: field(number(0, 8), 1, "How much the waves glint; 0 is not at all.", ANIMATED),
      x: maybe(
        position(number(-1, 2), "x", "share"),
        "under the picture's brightest part",
        "Where they glint, as a share of the width.",
        ANIMATED,
      ),
      colour: maybe(COLOUR, "from that part", "Of the glints."),
    }),
    {},
    "Glints of sun.",
  ),
  ...waveKeys(DROP),
  dampingShift: field(integer(1, 15), 5, "Each step of a splash's rings loses 1/2^n of their height.", ANIMATED),
  splashes: field(splashList(DROP), [], "What falls on the water. Positions are where they show, not cells."),
  ...MASK_KEYS,
  calmGreys: field(
    flag(),
    false,
    "Keeps the mask's dark greys and its very edge still, so that no wave tears at what stands there.",
  ),
  maskFeather: field(number(0, 1000), 4, "Pixels from a boat or a bank over which motion eases off.", LENGTH),
});

export type Params = Value<typeof PARAMS>;
