import {
  ANIMATED,
  either,
  field,
  flag,
  group,
  LENGTH,
  list,
  marked,
  maybe,
  number,
  OFF,
  PICTURE,
  point,
  type Value,
} from "../../schema/fields.js";
import { CALM_GREYS, MASK, MASK_HELP } from "../../water/mask/params.js";
import { horizon, PLACEMENT_KEYS } from "../../water/placement.js";
import { WIND_DIRECTION } from "../../water/wind/waves.js";
import { BEACH_EXAMPLE } from "./example.js";

const SHORE = marked(list(list(point("pixel"), 2, 1000), 0, 100), {
  shape: "strokes",
  name: "Shore",
  hint: "Drag along the waterline of a beach, and the water runs up the sand there.",
  colour: "#ffffff",
  mustShow: true,
  isThin: true,
});

export const PARAMS = group({
  image: field(PICTURE, "builtin:beach", "The photo. The default one brings its own `mask`, `horizon` and `shore`.", {
    example: BEACH_EXAMPLE,
  }),
  ...PLACEMENT_KEYS,
  horizon: maybe(
    either([horizon(-100, 1), OFF]),
    "the top of the water",
    "Where the water vanishes, as a share of the height. Below 0 it lies above the picture, and `false` is a view from straight above.",
  ),
  wind: field(group({ direction: WIND_DIRECTION }), {}, "The wind."),
  speed: field(number(0, 20), 1, "Multiplies the speed of the waves.", ANIMATED),
  strength: field(
    number(0, 4),
    1,
    "How much moves. At 0 the photo is still, and above 1 its waves are exaggerated.",
    ANIMATED,
  ),
  waveSize: field(number(0.1, 10), 1, "How large the waves are taken to be. Larger ones rise and fall more slowly."),
  faithful: field(
    flag(),
    false,
    "Keeps more of the photo: its fine ripples and its gloss, calmer water beside whatever stands in it, and the colour of its sand.",
  ),
  shore: field(SHORE, [], "Strokes along the waterline of a beach, each a list of `[x, y]` points.", LENGTH),
  surf: field(number(0, 4), 1, "Multiplies how far the water runs up the shore.", ANIMATED),
  mask: field(MASK, {}, MASK_HELP, LENGTH),
  maskFeather: field(number(0, 1000), 2, "Pixels from a boat or a bank over which motion eases off.", LENGTH),
  calmGreys: CALM_GREYS,
});

export type Params = Value<typeof PARAMS>;
