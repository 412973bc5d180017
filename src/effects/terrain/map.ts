import { InputError } from "../../errors.js";
import { displayPath } from "../../files/paths.js";
import { clamp, magnitude } from "../../maths/scalar.js";
import type { GreyMap } from "../../pictures/load.js";
import type { Plane } from "../../raster/bitmap.js";
import { crop } from "../../raster/rect.js";
import type { RenderContext } from "../../water/context.js";
import { curveOf } from "./curves.js";
import { HEIGHT_BITS, type Patch, SIDE, SPACING, TILE, VERTICES } from "./grid.js";
import { generateIsland } from "./island.js";
import type { Params } from "./params.js";

/** Height bytes that differ by no more than this are hard to tell from a plain. */
const FLAT_SPAN = 8;

/** Heights above the sea, in world units, and a slope as rise over run. */
const BEACH_TOP = 70;
const GRASS_TOP = 1500;
const SNOW_LINE = 3200;
const CLIFF_SLOPE = 1.01;

/** The y of each height byte. y points down, so high ground is negative. */
export function heightTable(source: readonly number[], waterLevel: number): number[] {
  return source.map((height) => waterLevel - Math.abs(height));
}

/** The lowest level of the whole map is sea. The land's tiles follow height and slope. */
function deriveTiles(map: Plane, left: number, top: number, curve: readonly number[], sea: number): Uint8Array {
  const rise = (x: number, z: number) =>
    Math.abs(curve[map.bytes[clamp(z, 0, map.height - 1) * map.width + clamp(x, 0, map.width - 1)] & HEIGHT_BITS]);
  const lowest = map.bytes.reduce((low, byte) => Math.min(low, byte & HEIGHT_BITS), HEIGHT_BITS);
  return new Uint8Array(VERTICES).map((_, vertex) => {
    const x = left + (vertex % SIDE);
    const z = top + Math.floor(vertex / SIDE);
    if ((map.bytes[z * map.width + x] & HEIGHT_BITS) === lowest) return sea;
    const altitude = rise(x, z) - Math.abs(curve[lowest]);
    const slope = magnitude(rise(x + 1, z) - rise(x - 1, z), rise(x, z + 1) - rise(x, z - 1)) / (2 * SPACING);
    if (altitude < BEACH_TOP) return TILE.sand;
    if (altitude > SNOW_LINE && slope < 2.5 * CLIFF_SLOPE) return TILE.snow;
    return slope + altitude / (2 * GRASS_TOP) > CLIFF_SLOPE || altitude > GRASS_TOP ? TILE.rock : TILE.grass;
  });
}

const sizeOf = ({ width, height }: Plane) => `${width}x${height}`;

/** Says why a heightmap shows no relief, if it shows none. Over a flat map, `tiles` may still draw a coast. */
function flatness({ bytes, deep }: GreyMap, hasTiles: boolean): string | undefined {
  const span = bytes.reduce((high, byte) => Math.max(high, byte)) - bytes.reduce((low, byte) => Math.min(low, byte));
  if (deep && span <= FLAT_SPAN) {
    return "comes out flat: it has 16 bits or more, and small values; stretch its levels, or save it with 8 bits";
  }
  return span === 0 && !hasTiles ? "is flat: every pixel has the same grey, so there is only sea" : undefined;
}

async function openMap(reference: string, context: RenderContext): Promise<GreyMap> {
  const map = await context.pictures.openBytes(reference);
  if (map.width >= SIDE && map.height >= SIDE) return map;
  throw new InputError(displayPath(reference), `the map is ${sizeOf(map)}; it must be at least ${SIDE}x${SIDE}`);
}

export async function openPatch(params: Params, context: RenderContext): Promise<Patch> {
  const name = displayPath(params.heightmap ?? "the generated island");
  const heights =
    params.heightmap === undefined
      ? generateIsland(params.island, context.seed)
      : await openMap(params.heightmap, context);
  const tiles = params.tiles === undefined ? undefined : await openMap(params.tiles, context);
  if (tiles && sizeOf(tiles) !== sizeOf(heights)) {
    const message = `the tiles are ${sizeOf(tiles)} but the heightmap ${name} is ${sizeOf(heights)}; they must be the same size`;
    throw new InputError(displayPath(params.tiles ?? ""), message);
  }
  const [lastX, lastY] = [heights.width - SIDE, heights.height - SIDE];
  const { x = lastX >> 1, y = lastY >> 1 } = params.window;
  if (x > lastX || y > lastY) {
    const limit = `params.window may be at most (${lastX}, ${lastY})`;
    throw new InputError(name, `a window at (${x}, ${y}) runs off this ${sizeOf(heights)} map; ${limit}`);
  }
  const flat = flatness(heights, tiles !== undefined);
  if (flat) context.warn(`${name} ${flat}`);
  const cut = (map: Plane) => crop(map.bytes, map.width, { x, y, width: SIDE, height: SIDE });
  if (cut(heights).some((byte) => byte > HEIGHT_BITS)) {
    context.warn(
      `${name} has values above ${HEIGHT_BITS}, whose bit 7 is ignored; that is right for a map of the game's, but any other needs levels from 0 to ${HEIGHT_BITS}`,
    );
  }
  const sea = params.waterTiles.includes(TILE.sea) ? TILE.sea : (params.waterTiles[0] ?? TILE.sea);
  return {
    heights: cut(heights),
    tiles: tiles ? cut(tiles) : deriveTiles(heights, x, y, curveOf(params), sea),
  };
}
