// The built-in pictures. Each is a function from a position to a colour, so the package ships no art.

import { withPauses } from "../../long-work.js";
import { type Picture, paintRows } from "../../raster/bitmap.js";
import type { Rgb } from "../../raster/colour.js";
import type { Area } from "../request.js";
import { antialiased } from "./antialias.js";

/** A scene of any size. `y` runs from 0 at the top to 1, `x` from 0 to 1.6, and `pixel` is one pixel in those units. */
export type Shader = (x: number, y: number, pixel: number) => Rgb;

interface Builtin {
  readonly description: string;
  readonly draw: (cover: Area | undefined, signal?: AbortSignal) => Promise<Picture>;
}

const PREFIX = "builtin:";
/** Above this height a scene is enlarged rather than drawn, to keep start-up short. */
const TALLEST = 1200;
/** Up to this height a scene is kept once drawn, since sheets and batches ask for it again and again. */
const TALLEST_KEPT = 300;

function scene(description: string, load: () => Promise<Shader>): Builtin {
  const kept = new Map<string, Picture>();
  const draw = async (cover: Area = { width: 320, height: 200 }, signal?: AbortSignal) => {
    const height = Math.min(TALLEST, 5 * Math.ceil(Math.max(200, cover.height, cover.width / 1.6) / 5));
    const key = `${height} ${cover.smooth === true}`;
    const known = kept.get(key);
    if (known) return known;
    const shader = await load();
    const size = { width: (height / 5) * 8, height };
    const colourAt = (x: number, y: number) => shader((x + 0.5) / height, (y + 0.5) / height, 1 / height);
    const plain = await withPauses(paintRows(size, colourAt), signal);
    const picture = cover.smooth ? await withPauses(antialiased(plain, colourAt), signal) : plain;
    if (height <= TALLEST_KEPT) kept.set(key, picture);
    return picture;
  };
  return { description, draw };
}

function texture(description: string, name: keyof typeof import("./textures.js")): Builtin {
  return { description: `${description}, 64x64, tiling`, draw: async () => (await import("./textures.js"))[name]() };
}

export const BUILTIN_PICTURES: Readonly<Record<string, Builtin>> = {
  pebbles: scene("A stream bed in sunlight", async () => (await import("./beds.js")).pebbles),
  pool: scene("A tiled pool with a mosaic sun", async () => (await import("./beds.js")).pool),
  temple: scene("A drowned colonnade", async () => (await import("./temple.js")).temple),
  lake: scene("Mountains at dusk; the water starts 56% of the way down", async () => (await import("./lake.js")).lake),
  river: scene("A river through autumn woods, from above", async () => (await import("./river.js")).river),
  beach: scene("A tropical beach, with surf", async () => (await import("./beach.js")).beach),
  checker: scene("A checkerboard", async () => (await import("./shapes.js")).checker),
  heart: scene("A white heart on black, for stamps and masks", async () => (await import("./shapes.js")).heart),
  logo: {
    description: "A drop on a disc, with transparency",
    draw: async (area) => (await import("./logo.js")).logo(area),
  },
  cove: { description: "Pixel art of a lighthouse, 128x80", draw: async () => (await import("./cove.js")).cove() },
  lava: texture("Lava", "lava"),
  water: texture("Water", "water"),
  slime: texture("Slime", "slime"),
  teleport: texture("A teleporter's star field", "teleport"),
  sea: texture("Open sea", "sea"),
  sand: texture("Sand", "sand"),
  grass: texture("Grass", "grass"),
  rock: texture("Rock", "rock"),
  snow: texture("Snow", "snow"),
};

/** The NAME of `builtin:NAME`, or undefined for a file. */
export function builtinName(reference: string): string | undefined {
  return reference.toLowerCase().startsWith(PREFIX) ? reference.slice(PREFIX.length) : undefined;
}

export function builtinReference(name: string): string {
  return PREFIX + name;
}

export function drawBuiltin(name: string, cover?: Area, signal?: AbortSignal): Promise<Picture> {
  return BUILTIN_PICTURES[name].draw(cover, signal);
}
