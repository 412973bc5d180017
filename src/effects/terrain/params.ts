import {
  ANIMATED,
  COLOUR,
  checkedText,
  choice,
  either,
  exactly,
  FILE,
  FRAME,
  field,
  flag,
  group,
  integer,
  list,
  maybe,
  number,
  PICTURE,
  record,
  required,
  tuple,
  type Value,
} from "../../schema/fields.js";
import { commandFault, DEFAULT_WAVES, WAVE_LIMIT } from "./console.js";
import { ISLAND_SHAPES } from "./island.js";

const UNITS = number(-1_000_000, 1_000_000);
const POINT = tuple([UNITS, UNITS, UNITS]);
const WAVE = number(-WAVE_LIMIT, WAVE_LIMIT);
const CORNER = integer(0, 100_000);

const TILE_NUMBER = checkedText((key) =>
  /^[1-6]?\d$/.test(key) && +key < 64 ? undefined : "a tile is a number from 0 to 63",
);

const waveKey = (key: keyof typeof DEFAULT_WAVES, description: string) =>
  maybe(WAVE, `from \`worldIni\`, or ${DEFAULT_WAVES[key]}`, description, ANIMATED);

export const PARAMS = group({
  heightmap: maybe(PICTURE, "a seeded island", "A grey picture of height bytes, at least 33x33."),
  tiles: maybe(PICTURE, "from height and slope", "A grey picture of tile bytes, as large as `heightmap`."),
  island: field(
    group({
      shape: field(choice(ISLAND_SHAPES), "cone", "The form of the generated island."),
      size: field(number(0.2, 2), 1, "Multiplies its width."),
      height: field(number(0, 2), 1, "Multiplies its height bytes."),
    }),
    {},
    "The island that is generated where there is no `heightmap`.",
  ),
  window: field(
    group({
      x: maybe(CORNER, "centred", "The map column of the window's first vertex."),
      y: maybe(CORNER, "centred", "The map row of the window's first vertex."),
    }),
    {},
    "Where the 33x33 window sits on a larger map.",
  ),
  heightTable: maybe(
    either([exactly("redguard"), list(UNITS, 128, 128)]),
    "0 to 7760, gently at first",
    "A height for each byte. `redguard` is the game's own table.",
  ),
  waterLevel: field(UNITS, 64, "Added to the height table; 0 turns the waves off."),
  waterTiles: field(list(integer(0, 63), 0, 64), [0, 5, 30, 31], "The tiles that are water."),
  waveAmp: waveKey("waveAmp", "Height of the waves, in world units."),
  waveSpeed: waveKey("waveSpeed", "Phase a frame; a period is 2048."),
  waveFreq: waveKey("waveFreq", "Phase for each unit of squared distance. Above 31, rings alias at the rim."),
  centering: field(number(-4, 4), 0, "The share of `waveAmp` that is taken off; 0.5 in the engine.", ANIMATED),
  worldIni: maybe(FILE, "none", "A WORLD.INI to read the three wave values from."),
  world: maybe(integer(0, 1_000_000), "0", "The N of `world_wave[N]`."),
  console: field(
    list(
      group({
        frame: required(FRAME, "When it is typed. It takes effect on the next frame."),
        command: required(checkedText(commandFault), "`fxwaveamp`, `fxwavespeed` or `fxwavefreq`, and a number."),
      }),
    ),
    [],
    "Console commands on a timeline.",
  ),
  camera: field(
    group({
      position: maybe(
        POINT,
        "over the near edge",
        "`[x, y, z]` of the eye. The window spans 0 to 8192; y points down.",
        ANIMATED,
      ),
      target: maybe(POINT, "the window's centre", "`[x, y, z]` that it looks at.", ANIMATED),
      fov: field(number(5, 150), 62, "The field of view across, in degrees.", ANIMATED),
      orbit: field(number(-360, 360), 0, "Degrees a frame that it circles the target.", ANIMATED),
    }),
    {},
    "The camera.",
  ),
  sun: field(
    group({
      azimuth: field(number(-3600, 3600), 262, "Degrees clockwise from the top of the map.", ANIMATED),
      elevation: field(number(-90, 90), 28, "Degrees above the horizon.", ANIMATED),
      colour: field(COLOUR, "#fff0d2", "Of its light."),
      strength: field(number(0, 4), 1, "Multiplies its colour.", ANIMATED),
      size: field(number(0, 45), 0, "Degrees across its disc in the sky; at 0 it is not drawn.", ANIMATED),
      glitter: field(number(0, 4), 0, "How much it sparkles on the sea.", ANIMATED),
    }),
    {},
    "The directional light.",
  ),
  ambient: field(COLOUR, "#7c88a0", "The light that reaches every face."),
  reflection: field(
    number(0, 4),
    1,
    "How much the waves mirror the sky and glow at their crests; 0 leaves diffuse light alone.",
    ANIMATED,
  ),
  sky: field(
    group({
      colour: field(COLOUR, "#2f6fc8", "Overhead. At the horizon the sky has the fog's colour."),
      clouds: field(number(0, 1), 0.5, "How much of it they cover.", ANIMATED),
    }),
    {},
    "The sky.",
  ),
  fog: field(
    group({
      colour: field(COLOUR, "#c4dcec", "Of the horizon."),
      density: field(number(0, 100), 1, "How thick it is. The window's rim fades out even at 0.", ANIMATED),
    }),
    {},
    "The fog.",
  ),
  textures: field(record(TILE_NUMBER, PICTURE), {}, 'A picture for each tile number, such as `{ "2": "moss.png" }`.'),
  textureCells: field(integer(1, 32), 4, "Cells that one repeat of a texture spans."),
  wireframe: field(flag(), false, "Draw the grid over the terrain."),
});

export type Params = Value<typeof PARAMS>;
