import type { Placement } from "../../pictures/fit.js";
import {
  choice,
  either,
  field,
  flag,
  group,
  integer,
  LENGTH,
  list,
  marked,
  maybe,
  number,
  OFF,
  PICTURE,
  point,
  required,
  type Value,
} from "../../schema/fields.js";
import { METHOD_NAMES } from "./methods.js";
import type { Stroke } from "./stroke-forms.js";

export const POLYGON = marked(list(point("pixel"), 3, 1000), {
  shape: "polygon",
  name: "Polygon",
  hint: "Click corners round the water, in order, or click a side to add one there.",
  colour: "#00e6ff",
});
const POINTS = list(point("pixel"), 1, 1000);

const STROKE = either([
  POINTS,
  group({
    points: required(POINTS, "`[x, y]` points along it."),
    width: maybe(number(0.1, 10_000), "a thin line", "In pixels. A wide stroke is a brush.", LENGTH),
    exact: maybe(flag(), "`false`", "Paints just what it covers, over all else, and no edge is found from it."),
    order: maybe(
      integer(0, 1_000_000),
      "0",
      "An exact stroke lies over those of a lower order, whether water or land.",
    ),
  }),
]);

const strokes = (name: string, colour: string, hint: string) =>
  marked(list(STROKE, 0, 1000), { shape: "strokes", name, colour, hint });

const STROKE_KEYS = {
  water: field(
    strokes("Water", "#00e6ff", "Drag roughly over the water; its edge is found for you."),
    [],
    "Strokes over the water: each a list of `[x, y]` points, or `{ points, width, exact, order }`.",
  ),
  land: field(
    strokes("Land", "#ffe100", "Drag over what must stay still: land, sky, boats, people."),
    [],
    "Strokes over all else: land, sky, boats and people.",
  ),
};

const METHOD = choice(METHOD_NAMES);
const METHOD_HELP =
  "`model` finds the water with a pretrained model, and `auto` guesses it without one; strokes correct both. `strokes` goes by the strokes alone, and never changes between releases. `colours` is for pixel art.";

const SEARCHED_MASK = group({
  ...STROKE_KEYS,
  within: maybe(
    list(point("pixel"), 3, 1000),
    "the whole picture",
    "The corners of a polygon. Water that is found outside it stays still.",
    LENGTH,
  ),
  method: maybe(METHOD, "`strokes` if there are both kinds of stroke, and otherwise `auto`", METHOD_HELP),
});

export const MASK = either([OFF, POLYGON, PICTURE, SEARCHED_MASK]);
export const MASK_HELP =
  "Where the water is: `{}` finds it. Or give rough strokes, a polygon of `[x, y]` points, or a picture (white is water, fitted like `image`).";

export const MASK_KEYS = {
  mask: field(MASK, false, MASK_HELP, LENGTH),
  maskFeather: field(number(0, 1000), 10, "Pixels from the shore over which motion eases off.", LENGTH),
};

/** For the effects that carry a photo's own detail along. */
export const CALM_GREYS = field(
  flag(),
  false,
  "Where the mask is grey, the water keeps its own detail and only moves less. Otherwise dark greys borrow detail from nearby water.",
);

export type SearchedMask = Value<typeof SEARCHED_MASK>;

/** How a mask's picture is laid on the framebuffer. */
export type MaskFit = Pick<Placement, "fit" | "align" | "padding">;

export interface MaskParams extends MaskFit {
  readonly mask: Value<typeof MASK_KEYS.mask>;
  readonly maskFeather: number;
  /** They count as water strokes, where the mask is searched for. */
  readonly arrows?: readonly Stroke[];
}

/** Whether a method finds it, as against a polygon or a picture that states it. */
export function isSearched(mask: Value<typeof MASK_KEYS.mask>): mask is SearchedMask {
  return typeof mask === "object" && !Array.isArray(mask);
}
