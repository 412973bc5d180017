import { LIMITS } from "../../limits.js";
import {
  ANIMATED,
  ANIMATED_LENGTH,
  choice,
  coordinate,
  either,
  exactly,
  FONT_KEYS,
  FRAME,
  field,
  flag,
  group,
  integer,
  LENGTH,
  list,
  maybe,
  number,
  PICTURE,
  point,
  position,
  required,
  text,
  tuple,
  type Value,
  variant,
} from "../../schema/fields.js";

const REACH = 100_000;
const COLUMN = coordinate("x", "cell");
const ROW = coordinate("y", "cell");
const HEIGHT = number(-65_535, 65_535);
const RADIUS = number(1, 2000);
const PERIOD = number(1, LIMITS.frames);

export const WINDOW_KEYS = {
  frame: field(FRAME, 0, "The first frame."),
  until: maybe(FRAME, "no end", "The last frame."),
};

const REPEAT_KEYS = {
  ...WINDOW_KEYS,
  every: maybe(integer(1, LIMITS.frames), "once", "Frames between repeats."),
};

const CENTRE_KEYS = {
  x: maybe(COLUMN, "the middle", "Column of its centre.", ANIMATED_LENGTH),
  y: maybe(ROW, "the middle", "Row of its centre.", ANIMATED_LENGTH),
};

const heightKey = (fallback: number, what: string) =>
  field(HEIGHT, fallback, `${what} May be negative.`, ANIMATED_LENGTH);
const FADE = field(integer(0, 1000), 8, "Frames that it takes to rise and to sink.");

const RINGS = field(integer(1, 16), 1, "How many rings it sends out, one after another.");

const SHAPE_KEYS = {
  ...CENTRE_KEYS,
  hold: field(
    either([flag(), integer(0, LIMITS.frames)]),
    true,
    "`true` holds it to `until`, or for half of `every`; a number holds it that many frames; `false` strikes and lets go.",
  ),
  fade: FADE,
  scroll: field(
    number(-1000, 1000),
    0,
    "Cells a frame, leftward. It comes back in at the other side.",
    ANIMATED_LENGTH,
  ),
  soften: maybe(integer(0, 32), "0 in heartquake, 2 in ripple", "Cells over which its edge is rounded off.", LENGTH),
};

export const TEXT_KEYS = {
  text: required(text(), "What to write; `\\n` starts a line."),
  ...FONT_KEYS,
};

const BLOCK = group({
  type: exactly("block"),
  ...REPEAT_KEYS,
  x: maybe(coordinate("x", "cell", true), "centred", "Its left column.", ANIMATED_LENGTH),
  y: maybe(coordinate("y", "cell", true), "centred", "Its top row.", ANIMATED_LENGTH),
  size: field(integer(1, LIMITS.framebufferSide), 4, "Its side, in cells.", ANIMATED_LENGTH),
  height: heightKey(400, "Added to each cell."),
});

const DROP = group({
  type: exactly("drop"),
  ...REPEAT_KEYS,
  ...CENTRE_KEYS,
  radius: field(RADIUS, 5, "In cells.", ANIMATED_LENGTH),
  height: heightKey(-500, "Added at its centre."),
  rings: RINGS,
});

const RAIN = group({
  type: exactly("rain"),
  ...WINDOW_KEYS,
  rate: field(number(0, 10_000), 4, "Drops a second.", ANIMATED),
  radius: field(either([RADIUS, tuple([RADIUS, RADIUS])]), [3, 5], "In cells: one value, or a range.", ANIMATED_LENGTH),
  height: field(either([HEIGHT, tuple([HEIGHT, HEIGHT])]), [-600, -300], "One value, or a range.", ANIMATED_LENGTH),
  rings: RINGS,
  area: field(
    group({
      x: field(COLUMN, 0, "Left column of where it falls.", ANIMATED_LENGTH),
      y: field(ROW, 0, "Top row of where it falls.", ANIMATED_LENGTH),
      width: maybe(
        position(number(0, REACH), "x", "span"),
        "to the edge",
        "In cells; on the picture, a share if it is 1 or less.",
        ANIMATED_LENGTH,
      ),
      height: maybe(
        position(number(0, REACH), "y", "span"),
        "to the edge",
        "The same for its height.",
        ANIMATED_LENGTH,
      ),
    }),
    {},
    "Where it falls.",
  ),
});

const TRAIL = group({
  type: exactly("trail"),
  ...REPEAT_KEYS,
  points: maybe(list(point("cell"), 2, 1000), "follow `lissajous`", "`[x, y]` cells to drag along.", LENGTH),
  closed: field(flag(), false, "Go on from the last point to the first, in place of lifting the finger."),
  lissajous: field(
    group({
      ...CENTRE_KEYS,
      radiusX: maybe(number(0, REACH), "38% of the grid", "Reach across, in cells.", ANIMATED_LENGTH),
      radiusY: maybe(number(0, REACH), "32% of the grid", "Reach down, in cells.", ANIMATED_LENGTH),
      frequencyX: field(integer(0, 64), 1, "Swings across in one period."),
      frequencyY: field(integer(0, 64), 2, "Swings down in one period."),
      phase: field(number(-360, 360), 0, "Lead of the swing across, in degrees.", ANIMATED),
    }),
    {},
    "The curve to follow where there are no points.",
  ),
  period: field(PERIOD, 100, "Frames for the whole way.", ANIMATED),
  radius: field(RADIUS, 4, "Of the finger, in cells.", ANIMATED_LENGTH),
  height: heightKey(-120, "Added under the finger each frame."),
});

const SINE = group({
  type: exactly("sine"),
  ...WINDOW_KEYS,
  y: maybe(ROW, "the middle", "The row that the ridge winds about.", ANIMATED_LENGTH),
  amplitude: field(number(0, 4096), 12, "How far it winds, in cells.", ANIMATED_LENGTH),
  wavelength: field(number(2, REACH), 64, "In cells.", ANIMATED_LENGTH),
  period: field(PERIOD, 50, "Frames that it takes to travel one wavelength.", ANIMATED),
  direction: field(choice(["left", "right"]), "right", "Which way it travels."),
  radius: field(RADIUS, 6, "Half its thickness, in cells.", ANIMATED_LENGTH),
  height: heightKey(96, "Of its crest."),
  fade: FADE,
});

const TEXT_SPLASH = group({
  type: exactly("text"),
  ...TEXT_KEYS,
  ...REPEAT_KEYS,
  size: maybe(
    number(1, 256),
    "as large as fits",
    "Cells across one dot of the font; a capital is 7 dots high.",
    LENGTH,
  ),
  span: maybe(
    number(0.01, 4),
    "0.8 of the grid",
    "Without `size`: the share of the frame's width that it may fill, whatever the frame's shape.",
  ),
  slant: field(either([flag(), number(-1, 1)]), false, "`true` for italics, or columns of lean for each row."),
  height: heightKey(96, "How far the letters are lifted."),
  ...SHAPE_KEYS,
});

const STAMP = group({
  type: exactly("stamp"),
  image: required(PICTURE, "The picture to press in."),
  ...REPEAT_KEYS,
  mode: field(
    choice(["shape", "brightness"]),
    "shape",
    "`shape` lifts evenly what is opaque, or light where all is opaque; `brightness` lifts by brightness.",
  ),
  invert: field(flag(), false, "Lift the other pixels."),
  width: maybe(integer(1, LIMITS.framebufferSide), "its own, shrunk to fit", "In cells; the aspect is kept.", LENGTH),
  height: heightKey(128, "How far the shape is lifted."),
  ...SHAPE_KEYS,
});

export const SPLASH = variant("type", [BLOCK, DROP, RAIN, TRAIL, SINE, TEXT_SPLASH, STAMP]);
export type Splash = Value<typeof SPLASH>;
export type SplashOf<Type extends Splash["type"]> = Extract<Splash, { type: Type }>;
