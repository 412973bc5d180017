import { TRANSPARENT } from "../pictures/fit.js";
import { FITS } from "../pictures/request.js";
import {
  COLOUR,
  choice,
  either,
  exactly,
  field,
  LENGTH,
  marked,
  maybe,
  number,
  OFF,
  position,
  tuple,
  VIDEO,
} from "../schema/fields.js";

const SHARE = number(0, 1);

export const BACKGROUND = field(
  either([exactly(TRANSPARENT), COLOUR]),
  "#000000",
  "What shows under transparent pixels and around a contained picture.",
);

/** The keys of every effect that lays a picture on the framebuffer. */
export const PLACEMENT_KEYS = {
  fit: field(choice(FITS), "cover", "How a picture of another size or shape fills the framebuffer."),
  align: field(
    tuple([SHARE, SHARE]),
    [0.5, 0.5],
    "Which part a crop keeps: `[0, 0]` is the top left, `[1, 1]` the bottom right.",
  ),
  background: BACKGROUND,
  padding: field(number(0, 4096), 0, "Pixels left free on each side of the picture, so that it can sway.", LENGTH),
};

/** How a post pass lays a mask's picture on the framebuffer. */
export const MASK_FIT_KEYS = { fit: PLACEMENT_KEYS.fit, align: PLACEMENT_KEYS.align };

/** The keys of every effect that can take a video in place of its picture. */
export const VIDEO_KEYS = {
  video: field(
    either([OFF, VIDEO]),
    false,
    "Takes the place of `image`: a video, an animation, a folder of pictures, or a pattern.",
  ),
  start: maybe(number(0, 1_000_000), "0", "Seconds of the video to skip."),
};

/** The height of a level line, as a share of the frame's. */
export function horizon(highest: number, lowest: number) {
  const height = position(number(highest, lowest), "y", "share");
  return marked(height, { shape: "level", name: "Horizon", hint: "", colour: "#ff821e" });
}
