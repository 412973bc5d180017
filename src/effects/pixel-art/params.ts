import { ANIMATED, choice, field, group, LENGTH, number, PICTURE, type Value } from "../../schema/fields.js";
import { MASK, MASK_HELP } from "../../water/mask/params.js";

export const PARAMS = group({
  image: field(PICTURE, "builtin:cove", "A sprite or a backdrop, of at most 256 colours."),
  mode: field(
    choice(["animate", "reflect"]),
    "animate",
    "`animate` moves the water that the picture has; `reflect` adds a reflection under it.",
  ),
  speed: field(number(0, 20), 1, "Multiplies the speed of the waves.", ANIMATED),
  strength: field(
    number(0, 8),
    1,
    "Multiplies how far the rows sway. At 1 the nearest go two pixels each way.",
    ANIMATED,
  ),
  sparkles: field(number(0, 8), 1, "How many glints come and go; 0 is none."),
  edges: field(
    choice(["clamp", "wrap"]),
    "clamp",
    "With `wrap`, the water goes on at the opposite edge, so that a tile repeats with no seam.",
  ),
  mask: field(MASK, {}, MASK_HELP, LENGTH),
});

export type Params = Value<typeof PARAMS>;
