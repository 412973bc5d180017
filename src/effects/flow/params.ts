import {
  ANIMATED,
  choice,
  either,
  exactly,
  field,
  group,
  LENGTH,
  list,
  marked,
  number,
  OFF,
  PICTURE,
  point,
  required,
  type Value,
} from "../../schema/fields.js";
import { CALM_GREYS, MASK_KEYS } from "../../water/mask/params.js";
import { horizon, MASK_FIT_KEYS, PLACEMENT_KEYS, VIDEO_KEYS } from "../../water/placement.js";
import { RIVER_EXAMPLE } from "./river.js";

const POINTS = list(point("pixel"), 2, 1000);

const ARROW = either([
  POINTS,
  group({
    points: required(POINTS, "`[x, y]` points, the way the water goes."),
    speed: field(number(0, 10), 1, "Multiplies the speed of the water near it."),
  }),
]);

const FLOW_KEYS = {
  arrows: field(
    marked(list(ARROW, 0, 1000), {
      shape: "arrows",
      name: "Flow",
      hint: "Drag the way the water goes.",
      colour: "#46ff5a",
    }),
    [],
    "Strokes drawn the way the water goes: each a list of `[x, y]` points, or `{ points, speed }`.",
    LENGTH,
  ),
  speed: field(
    number(0, 20),
    1,
    "Multiplies every arrow's speed. At 1, water crosses the picture's longer side in 12 seconds.",
    ANIMATED,
  ),
  horizon: field(
    either([horizon(-100, 1), exactly("auto"), OFF]),
    false,
    'Puts the flow in perspective. It is a share of the height, and may lie above the picture; "auto" follows from the water.',
  ),
  carry: field(
    choice(["all", "detail"]),
    "all",
    "`all` slides the whole picture along. With `detail` the large shapes stay, and ripples and foam pass through them.",
  ),
  streaks: field(number(0, 4), 1, "How much texture of its own blurred water gets, so that it is seen to move."),
  ...MASK_KEYS,
  maskFeather: field(number(0, 1000), 4, "Pixels from the shore over which motion eases off.", LENGTH),
  calmGreys: CALM_GREYS,
};

export const PARAMS = group({
  image: field(PICTURE, "builtin:river", "The picture. The default one brings its own `arrows` and `mask`.", {
    example: RIVER_EXAMPLE,
  }),
  ...VIDEO_KEYS,
  ...PLACEMENT_KEYS,
  ...FLOW_KEYS,
});

export const POST_PARAMS = group({ ...FLOW_KEYS, ...MASK_FIT_KEYS });

export type Params = Value<typeof PARAMS>;
export type FlowParams = Value<typeof POST_PARAMS>;
