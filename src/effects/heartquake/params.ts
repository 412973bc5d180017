import { TRANSPARENT } from "../../pictures/fit.js";
import {
  ANIMATED_LENGTH,
  COLOUR,
  COLOURS,
  choice,
  coordinate,
  either,
  exactly,
  field,
  group,
  integer,
  list,
  maybe,
  number,
  OFF,
  PICTURE,
  type Value,
} from "../../schema/fields.js";
import { PLACEMENT_KEYS } from "../../water/placement.js";
import { waveKeys } from "../../water/waves/keys.js";
import { TEXT_KEYS, WINDOW_KEYS } from "../../water/waves/params.js";

const CAPTION = group({
  ...TEXT_KEYS,
  ...WINDOW_KEYS,
  x: maybe(coordinate("x", "pixel", true), "the middle", "Pixel column of its centre.", ANIMATED_LENGTH),
  y: maybe(coordinate("y", "pixel", true), "the middle of the sky", "Pixel row of its centre.", ANIMATED_LENGTH),
  size: field(integer(1, 64), 2, "Pixels across one dot of the font; a capital is 7 dots high.", ANIMATED_LENGTH),
  colour: field(COLOUR, "#ffe9c4", "Of the letters."),
  fade: field(integer(0, 1000), 6, "Frames that it takes to dissolve in and out."),
});

export const PARAMS = group({
  ...waveKeys({ height: 350 }),
  heightStep: field(integer(1, 1024), 8, "Units of height to one pixel.", ANIMATED_LENGTH),
  water: field(
    COLOURS,
    ["#5e2478", "#e0605a", "#ffd070", "#ffaa30", "#fa8410", "#e6600a", "#c44208", "#982c0c", "#6a1c16", "#40101e"],
    "The water's ramp, from the horizon to the nearest row.",
  ),
  relief: field(
    number(-32, 32),
    0,
    "Rows that the colour moves toward the horizon for each pixel of height, so that raised shapes stand out.",
  ),
  sky: field(
    either([OFF, exactly(TRANSPARENT), COLOUR, COLOURS, PICTURE]),
    ["#0c0428", "#220a48", "#3e1664", "#5e2478"],
    'A gradient from the top to the horizon, one colour, a picture, "transparent", or `false` for index 0.',
  ),
  crop: field(
    choice(["evenly", "sky"]),
    "evenly",
    "What a frame that is wider than the design loses: top and bottom, or only sky.",
  ),
  ...PLACEMENT_KEYS,
  captions: field(list(CAPTION, 0, 1000), [], "Timed text in the sky."),
});

export type Params = Value<typeof PARAMS>;
