import { cacheable } from "../../cache.js";
import { noise } from "../../maths/noise.js";
import { clamp, lerp, magnitude, smoothstep } from "../../maths/scalar.js";
import { builtinReference } from "../../pictures/builtin/index.js";
import { fitPicture, flatten } from "../../pictures/fit.js";
import type { Pictures } from "../../pictures/load.js";
import { averaged, enlargedTile } from "../../pictures/resample.js";
import { type Texture, textureOf } from "../../raster/bilinear.js";
import { bytesOf, type Picture, paintPicture, pixelAt, wordsOf } from "../../raster/bitmap.js";
import { BLACK, mix, type Rgb } from "../../raster/colour.js";
import type { RenderContext } from "../../water/context.js";
import { CELL_ORIGINS, CELLS, CORNERS, type Patch, SIDE, TILE_BITS, VERTICES } from "./grid.js";
import type { Params } from "./params.js";

/** Tiles 1 to 4, and round again for higher numbers. */
const LAND_TEXTURES = ["snow", "sand", "grass", "rock"];
/** The classic rasteriser uses three, and the smooth one all. */
const MIPMAPS = 5;
/** In a smooth frame, materials whose weights are this close are blended. */
const BLEND_MARGIN = 0.06;
/** Cells from the shore over which the sea deepens. */
const SHALLOWS = 2.8;
const FOAM: Rgb = [240, 250, 248];

/** The whole window's surface as one texture, with its tiles blended where they meet. */
export interface Ground {
  /** Texels along a cell in the first mipmap. */
  readonly texelsPerCell: number;
  readonly mipmaps: readonly Texture[];
  /** The mean colour of the open sea, where that is what surrounds the window. */
  readonly openSea: Rgb | undefined;
}

function shrink(picture: Picture, side: number): Picture {
  return averaged(picture, { width: side, height: side });
}

/** For each vertex, 1 on the shore, falling to 0 in deep water. */
function shallowness(wet: Uint8Array): Float64Array {
  const land = [...wet.keys()].filter((vertex) => !wet[vertex]);
  const between = (a: number, b: number) =>
    magnitude((a % SIDE) - (b % SIDE), Math.floor(a / SIDE) - Math.floor(b / SIDE));
  return new Float64Array(VERTICES).map((_, vertex) => {
    const distance = wet[vertex] ? land.reduce((least, other) => Math.min(least, between(vertex, other)), SHALLOWS) : 0;
    return smoothstep(SHALLOWS, 0, distance);
  });
}

async function bake({ patch, params, design, smooth }: GroundInputs, pictures: Pictures): Promise<Ground> {
  const shown = Math.round(design.width * design.zoom) * (smooth ? 2 : 1);
  const texelsPerCell = shown > 1000 ? 64 : shown > 480 ? 32 : 16;
  const repeat = texelsPerCell * params.textureCells;
  const tiles = patch.tiles.map((byte) => byte & TILE_BITS);
  const wet = tiles.map((tile) => +params.waterTiles.includes(tile));
  const shallow = shallowness(wet);

  // Tiles that share a picture are one material, so that no border is drawn between them.
  const references = Array.from(tiles, (tile, vertex) => {
    return params.textures[tile] ?? builtinReference(wet[vertex] ? "sea" : LAND_TEXTURES[tile % LAND_TEXTURES.length]);
  });
  const distinct = [...new Set(references)];
  const materials = references.map((reference) => distinct.indexOf(reference));
  const textures: Picture[] = [];
  for (const reference of distinct) {
    const picture = await pictures.open(reference);
    const factor = smooth ? Math.floor(repeat / Math.max(picture.width, picture.height)) : 1;
    const source = factor > 1 ? enlargedTile(flatten(picture, BLACK), factor) : picture;
    textures.push(fitPicture(source, { width: repeat, height: repeat }, { fit: "stretch", background: BLACK }));
  }

  const isUniform = (cell: number) => CORNERS.every((corner) => materials[cell + corner] === materials[cell]);
  const colourAt = (column: number, row: number): Rgb => {
    const texel = (row % repeat) * repeat + (column % repeat);
    const x = (column + 0.5) / texelsPerCell;
    const z = (row + 0.5) / texelsPerCell;
    const cell = Math.floor(z) * SIDE + Math.floor(x);
    const across = x % 1;
    const down = z % 1;
    const blend = (value: (vertex: number) => number) =>
      lerp(lerp(value(cell), value(cell + 1), across), lerp(value(cell + SIDE), value(cell + SIDE + 1), across), down);

    /** `margin` is how far the material's weight is above that of any land. */
    const colourOf = (vertex: number, margin: number): Rgb => {
      const colour = pixelAt(textures[materials[vertex]], texel);
      const paleness = wet[vertex] ? blend((corner) => shallow[corner]) : 0;
      if (paleness === 0) return colour;
      const paler: Rgb = [colour[0] + 52 * paleness, colour[1] + 92 * paleness, colour[2] + 34 * paleness];
      return mix(paler, FOAM, 0.85 * clamp(1.25 - margin * 4, 0, 1));
    };
    if (isUniform(cell)) return colourOf(cell, 1);

    // The material with the largest bilinear weight wins the texel. Noise makes the border irregular.
    const weights = CORNERS.map((corner) => {
      const material = materials[cell + corner];
      const jitter = 0.42 * noise(material, x * 1.7, z * 1.7) + 0.16 * noise(material + 99, x * 6, z * 6);
      return blend((vertex) => +(materials[vertex] === material)) * (0.7 + jitter);
    });
    const best = Math.max(...weights);
    const land = Math.max(0, ...weights.filter((_, corner) => !wet[cell + CORNERS[corner]]));
    const cornerColour = (weight: number) => colourOf(cell + CORNERS[weights.indexOf(weight)], weight - land);
    const second = smooth ? Math.max(0, ...weights.filter((weight) => weight < best)) : 0;
    if (second === 0 || best - second >= BLEND_MARGIN) return cornerColour(best);
    return mix(cornerColour(second), cornerColour(best), 0.5 + (best - second) / (2 * BLEND_MARGIN));
  };

  // Most cells are one material with no shallows, and are copied from its texture.
  const side = CELLS * texelsPerCell;
  const pixels = new Uint32Array(side * side);
  for (const cell of CELL_ORIGINS) {
    const [left, top] = [(cell % SIDE) * texelsPerCell, Math.floor(cell / SIDE) * texelsPerCell];
    const isPlain = isUniform(cell) && (!wet[cell] || CORNERS.every((corner) => shallow[cell + corner] === 0));
    const size = { width: texelsPerCell, height: texelsPerCell };
    const source = isPlain ? textures[materials[cell]] : paintPicture(size, (x, y) => colourAt(left + x, top + y));
    const words = wordsOf(source.data);
    for (let y = 0; y < texelsPerCell; y++) {
      const start = ((top + y) % source.height) * source.width + (left % source.width);
      pixels.set(words.subarray(start, start + texelsPerCell), (top + y) * side + left);
    }
  }
  const mipmaps: Picture[] = [{ width: side, height: side, data: bytesOf(pixels) }];
  while (mipmaps.length < MIPMAPS) mipmaps.push(shrink(mipmaps[mipmaps.length - 1], side >> mipmaps.length));

  const rim = [...wet.keys()].filter(
    (vertex) => (vertex % SIDE) % CELLS === 0 || Math.floor(vertex / SIDE) % CELLS === 0,
  );
  const wetRim = rim.filter((vertex) => wet[vertex]);
  const openSea = 2 * wetRim.length > rim.length ? pixelAt(shrink(textures[materials[wetRim[0]]], 1), 0) : undefined;
  return { texelsPerCell, mipmaps: mipmaps.map((mipmap) => textureOf(mipmap, "clamp")), openSea };
}

interface GroundInputs extends Pick<RenderContext, "design" | "smooth"> {
  readonly patch: Patch;
  readonly params: Pick<Params, "textureCells" | "textures" | "waterTiles">;
}

export const bakeGround = cacheable("ground", bake);
