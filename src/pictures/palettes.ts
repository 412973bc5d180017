import { colours, PALETTE_SIZE, type Palette, ramp } from "../raster/colour.js";

interface NamedPalette {
  readonly description: string;
  readonly build: () => Palette;
}

function rampOf(description: string, ...stops: number[]): NamedPalette {
  return { description, build: () => ramp(colours(...stops), PALETTE_SIZE) };
}

function listOf(description: string, ...entries: number[]): NamedPalette {
  return { description, build: () => colours(...entries) };
}

export const PALETTES: Readonly<Record<string, NamedPalette>> = {
  grey: rampOf("256 greys: index i is RGB i, i, i", 0x000000, 0xffffff),
  ocean: rampOf("256 steps from abyss to foam", 0x01060f, 0x07305a, 0x1478a0, 0x6fd0d8, 0xffffff),
  fire: rampOf("256 steps from soot to white heat", 0x000000, 0x7a1000, 0xf05a00, 0xffc832, 0xffffff),
  amber: rampOf("256 steps of an amber monitor", 0x000000, 0x8a5200, 0xffb000, 0xfff0c8),
  green: rampOf("256 steps of a green monitor", 0x000000, 0x0a6a20, 0x33ff66, 0xe0ffe8),
  // biome-ignore format: two rows, dark and bright
  ega: listOf(
    "The 16 colours of the EGA",
    0x000000, 0x0000aa, 0x00aa00, 0x00aaaa, 0xaa0000, 0xaa00aa, 0xaa5500, 0xaaaaaa,
    0x555555, 0x5555ff, 0x55ff55, 0x55ffff, 0xff5555, 0xff55ff, 0xffff55, 0xffffff,
  ),
  cga: listOf("Black, cyan, magenta and white", 0x000000, 0x55ffff, 0xff55ff, 0xffffff),
  lcd: listOf("The four greens of an early handheld", 0x0f380f, 0x306230, 0x8bac0f, 0xcadc9f),
  mono: listOf("Black and white", 0x000000, 0xffffff),
};
