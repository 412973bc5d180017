import { unknown } from "valibot";
import { EFFECT_NAMES, loadPostEffect, POST_EFFECT_NAMES } from "../effects/registry.js";
import { LIMITS } from "../limits.js";
import { PALETTES } from "../pictures/palettes.js";
import {
  BYTES,
  COLOUR,
  COLOURS,
  choice,
  either,
  exactly,
  FILE,
  FONT_KEYS,
  FRAME,
  field,
  flag,
  group,
  integer,
  list,
  maybe,
  number,
  OFF,
  OUTPUT,
  record,
  required,
  type Schema,
  text,
  tuple,
  variant,
} from "../schema/fields.js";
import { EASES, OWN_PALETTE } from "./preset.js";

export const DEFAULT_FRAMES = 100;
export const DEFAULT_GAP = 4;

const SIDE = either([integer(1, LIMITS.framebufferSide), exactly("auto")]);
const FACTOR = integer(1, 64);

const RATE = number(0.01, 1000);

const DESIGN = group({
  width: maybe(integer(1, LIMITS.framebufferSide), "`width`", "The width that lengths are written for."),
  height: maybe(integer(1, LIMITS.framebufferSide), "`height`", "The height that they are written for."),
  fps: maybe(RATE, "`fps`", "The rate at which frame numbers and `frames` count."),
});

const sizeOf = (format: string) => maybe(BYTES, "no limit", `The most that ${format} may have.`);
const SIZES = group({ gif: sizeOf("a GIF"), mp4: sizeOf("an MP4"), webm: sizeOf("a WebM"), webp: sizeOf("a WebP") });

const KEYFRAME = group({
  frame: required(FRAME, "When the value is reached."),
  value: required(number(-1e9, 1e9), "The parameter's value there."),
  ease: field(choice(EASES), "linear", "The curve from the keyframe before; `step` holds that one's value until now."),
});

const KEYFRAMES = field(
  record(text(), list(KEYFRAME, 1)),
  {},
  "For each numeric parameter, a list of `{ frame, value, ease }`.",
);

const EFFECT_KEY = required(choice(EFFECT_NAMES), "The effect.");

/** For a part whose own schema is unknown or not needed. */
export const ANYTHING: Schema = unknown();

/** `panels` is checked by panels.ts, since each of its items is a preset. */
export const FIGURE_KEYS = {
  panels: maybe(
    list(ANYTHING, 1, LIMITS.panels),
    "none",
    "Makes the preset a figure. Each item has the keys of one panel.",
  ),
  columns: maybe(integer(1, LIMITS.panels), "even rows that suit a page", "Panels in a row."),
  gap: maybe(integer(0, 256), String(DEFAULT_GAP), "Pixels between the panels, and round them."),
  background: maybe(COLOUR, "nearly black", "Of the gaps, and behind the labels."),
  labels: maybe(
    group({
      colour: maybe(COLOUR, "light or dark, to suit `background`", "Of the letters."),
      size: maybe(integer(1, 64), "readable on a page", "Pixels across one dot of the font; a capital is 7 dots high."),
      ...FONT_KEYS,
    }),
    "the defaults below",
    "How the panels' labels look.",
  ),
};

export const LABEL = maybe(text(), "none", "The text under the panel.");

/** The keys that belong to the whole clip, and so cannot be stated in a panel. */
export const CLIP_KEYS = [
  ...(["frames", "duration", "fps", "seamless", "plays", "scale", "output", "lossy", "maxSize", "crf"] as const),
  ...(["quality", "effort", "matte", "audio", "sidecar", "description", "$schema"] as const),
  ...(Object.keys(FIGURE_KEYS) as (keyof typeof FIGURE_KEYS)[]),
];

export function passSchema(name: string, params: Schema) {
  return group({ effect: exactly(name), params: field(params, {}, "The pass's parameters."), keyframes: KEYFRAMES });
}

/** Those of all the effects that can be passes. */
export function passSchemas() {
  return Promise.all(POST_EFFECT_NAMES.map(async (name) => passSchema(name, (await loadPostEffect(name)).params)));
}

/** The whole preset, given the schemas of its effect's parameters and of the passes that it may use. */
export function presetSchema(params: Schema, passes: readonly ReturnType<typeof passSchema>[]) {
  return group({
    effect: EFFECT_KEY,
    params: field(params, {}, "The effect's parameters."),
    frames: maybe(integer(1, LIMITS.frames), `${DEFAULT_FRAMES}; if seamless, one natural period`, "Number of frames."),
    duration: maybe(number(0.001, 1_000_000), "`frames`", "The length in seconds, in place of `frames`."),
    fps: field(RATE, 25, "Frames a second."),
    width: field(SIDE, 320, 'Of the framebuffer. "auto" takes it from the picture, or keeps its aspect.'),
    height: field(SIDE, 200, "The same for the height."),
    scale: field(
      either([FACTOR, tuple([FACTOR, FACTOR]), exactly("auto")]),
      1,
      "Enlargement on output; `[5, 6]` gives a VGA's tall pixels, and `auto` suits a web page.",
    ),
    design: maybe(
      either([OFF, DESIGN]),
      "the framebuffer's size and rate",
      "The size and rate that the preset's numbers are written for. At any other, it is the same scene.",
    ),
    coordinates: maybe(
      choice(["design", "picture"]),
      "`design`",
      "With `picture`, positions are shares of the picture, from `[0, 0]` at its top left to `[1, 1]`.",
    ),
    smooth: field(flag(), false, "Draw between pixels and in full colour, in place of the classic palette frame."),
    palette: maybe(
      either([choice(Object.keys(PALETTES)), COLOURS, FILE, exactly(OWN_PALETTE)]),
      "the effect's own, or fitted to its picture",
      "A built-in name, a list of colours, a palette file, or `picture` for the indexed picture's own.",
    ),
    dither: field(choice(["none", "ordered"]), "none", "A fixed pattern, so it does not crawl."),
    match: field(choice(["nearest", "brightness"]), "nearest", "How colours find their place in a stated `palette`."),
    seed: field(integer(-0x8000_0000, 0xffff_ffff), 1, "Seeds everything random."),
    warmup: field(integer(0, LIMITS.warmup), 0, "Frames run before the first one shown. Frame numbers count them."),
    seamless: field(
      flag(),
      false,
      "The last frame flows into the first. For `lake` and the effects on a picture's own water, the default is true.",
    ),
    plays: field(integer(0, 65_535), 0, "How often a GIF, APNG or WebP plays in all; 0 is for ever."),
    keyframes: KEYFRAMES,
    post: field(list(variant("effect", passes), 0, LIMITS.postPasses), [], "Passes over each finished frame."),
    ...FIGURE_KEYS,
    output: maybe(
      either([OUTPUT, list(OUTPUT, 1, 100)]),
      "`NAME.gif` in the working directory",
      "One path, or a list.",
    ),
    lossy: field(number(0, 1000), 0, "How much exactness a GIF trades for size; 20 is slight and 200 is heavy."),
    maxSize: maybe(either([BYTES, SIZES]), "no limit", "A GIF, MP4, WebM or WebP gives up quality until it fits."),
    crf: field(integer(1, 51), 18, "Of MP4 and WebM: lower is better and larger."),
    quality: maybe(integer(1, 100), "lossless", "Makes a WebP lossy: higher is better and larger."),
    effort: maybe(choice(["fast", "normal", "best"]), "`normal`", "Trades time for bytes in MP4, WebM and WebP."),
    matte: maybe(
      COLOUR,
      "none for GIF, black for MP4",
      "What transparent pixels are laid over where a format has no soft alpha.",
    ),
    audio: field(flag(), true, "Whether MP4, WebM and MOV carry the sound of `params.video`."),
    extends: maybe(
      text(4096),
      "nothing",
      "A preset file or built-in name to inherit from; objects merge, lists replace.",
    ),
    sidecar: maybe(
      flag(),
      "true with the `model` mask",
      "Whether it stands in for the photo of its own name, which lies beside it and is its picture.",
    ),
    description: maybe(text(100_000), "none", "Shown by `list` and in galleries."),
    $schema: maybe(text(4096), "none", "The JSON Schema, for editors. It is never opened."),
  });
}
