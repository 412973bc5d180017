import {
  ANIMATED,
  ANIMATED_LENGTH,
  COLOUR,
  COLOURS,
  choice,
  either,
  field,
  group,
  number,
  OFF,
  PICTURE,
  type Value,
} from "../../schema/fields.js";
import { MASK_KEYS } from "../../water/mask/params.js";
import { MASK_FIT_KEYS, PLACEMENT_KEYS, VIDEO_KEYS } from "../../water/placement.js";
import { waveKeys } from "../../water/waves/keys.js";

const DIVISOR = number(0.25, 65_536);

const RIPPLE_KEYS = {
  mode: field(choice(["natural", "classic"]), "natural", "`classic` is the 1990s arithmetic, crossed axes and all."),
  ...waveKeys({ height: -1800, rings: 2 }),
  edges: field(
    choice(["reflect", "open", "wrap"]),
    "reflect",
    "Whether waves bounce back from the edges, run out, or come in at the opposite edge, as a tile's do.",
  ),
  refractionX: field(DIVISOR, 8, "Divides the slope to give the shift across: lower bends more.", ANIMATED_LENGTH),
  refractionY: field(DIVISOR, 8, "The same for the shift down.", ANIMATED_LENGTH),
  light: field(
    group({
      direction: field(number(-3600, 3600), 315, "Where it comes from, in degrees clockwise from the top.", ANIMATED),
      strength: field(number(0, 8), 1, "Of shade and highlights in `natural` mode.", ANIMATED),
      shade: field(number(0, 4), 1, "Multiplies the shade alone.", ANIMATED),
      highlight: field(number(0, 4), 1, "Multiplies the highlights alone.", ANIMATED),
      gloss: field(number(0, 1), 0, "Higher makes highlights thinner, and keeps them to steep slopes.", ANIMATED),
      caustics: field(number(0, 8), 0, "How strongly crests focus the light onto the picture.", ANIMATED),
      colour: field(COLOUR, "#ffffff", "Of the highlights."),
    }),
    {},
    "The light of `natural` mode.",
  ),
};

export const PARAMS = group({
  image: field(either([OFF, PICTURE]), "builtin:pebbles", "The backdrop, or `false` for bare water."),
  ...VIDEO_KEYS,
  ...PLACEMENT_KEYS,
  ...RIPPLE_KEYS,
  water: field(
    COLOURS,
    ["#03142e", "#07305a", "#0f5f8f", "#58bcd4", "#ffffff"],
    "The ramp of bare water, from shade to highlight. Still water shows its middle.",
  ),
  ...MASK_KEYS,
});

export const POST_PARAMS = group({ ...RIPPLE_KEYS, ...MASK_KEYS, ...MASK_FIT_KEYS });

export type Params = Value<typeof PARAMS>;
export type RippleParams = Value<typeof POST_PARAMS>;
