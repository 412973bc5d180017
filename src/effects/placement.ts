import { FITS } from "../pictures/request.js";
import { COLOUR, choice, field } from "../schema/fields.js";

export const BACKGROUND = field(
  COLOUR,
  "#000000",
  "The colour under transparent pixels and around a contained picture.",
);

/** The keys of every effect that lays a picture on the framebuffer. */
export const PLACEMENT_KEYS = {
  fit: field(choice(FITS), "cover", "How a picture of another size or shape fills the framebuffer."),
  background: BACKGROUND,
};
