// Reads textures from the WAD2 of Quake and the WAD3 of Half-Life. A WAD may be large, so only what is needed is read.

import { dirname, join } from "node:path";
import { InputError } from "../../errors.js";
import { isLfsPointer, NOT_FETCHED } from "../../files/lfs.js";
import { displayPath, statOf } from "../../files/paths.js";
import { readPart } from "../../files/read.js";
import type { Size } from "../../raster/bitmap.js";
import { PALETTE_SIZE, type Palette } from "../../raster/colour.js";
import { nearestNames } from "../../text/names.js";
import { checkPixels, damaged } from "../formats.js";
import { type Indexed, triples } from "./pixels.js";

const ENTRY_BYTES = 32;
const MOST_LUMPS = 65_536;
const TEXTURE_HEADER = 40;
const PALETTE_BYTES = 3 * PALETTE_SIZE;
/** The types of lump: a palette, and a texture with its mipmaps as each game marks it. */
const [PALETTE, HALF_LIFE_TEXTURE, QUAKE_TEXTURE] = [0x40, 0x43, 0x44];
/** Quake starts the name of a liquid with the first, and Half-Life with the second. */
const LIQUID_MARK = /^[*!]/;
/** In a texture whose name starts with `{`, the last index is transparent. */
const FENCE_ALPHAS = Array.from({ length: PALETTE_SIZE }, (_, index) => (index === PALETTE_SIZE - 1 ? 0 : 255));

interface Lump {
  /** In lower case, since the games ignore case. */
  readonly name: string;
  readonly type: number;
  readonly start: number;
  readonly isCompressed: boolean;
}

export const withoutMark = (name: string) => name.replace(LIQUID_MARK, "");

/** Reads a WAD's directory. */
export function openWad(path: string) {
  const file = displayPath(path);
  const read = (start: number, length: number) => {
    if (start + length > (statOf(path)?.size ?? Infinity)) throw damaged(file, "WAD", "it ends too early");
    return readPart(path, start, length);
  };
  const head = readPart(path, 0, 1024);
  const kind = head.toString("latin1", 0, 4);
  if (kind !== "WAD2" && kind !== "WAD3") {
    const what = /^[IP]WAD/.test(kind) ? "this is one of Doom's WADs" : "this is no WAD";
    throw new InputError(
      file,
      isLfsPointer(head) ? NOT_FETCHED : `${what}; only Quake's WAD2 and Half-Life's WAD3 can be read`,
    );
  }
  const count = read(0, 12).readUInt32LE(4);
  if (count > MOST_LUMPS) throw damaged(file, "WAD", `it claims ${count} lumps`);
  const directory = read(head.readUInt32LE(8), count * ENTRY_BYTES);
  const lumps = Array.from({ length: count }, (_, index): Lump => {
    const entry = directory.subarray(index * ENTRY_BYTES);
    const [name] = entry.toString("latin1", 16, ENTRY_BYTES).toLowerCase().split("\0");
    return { name, type: entry[12], start: entry.readUInt32LE(0), isCompressed: entry[13] !== 0 };
  });
  const textures = lumps.filter(
    ({ name, type }) => (type === QUAKE_TEXTURE || type === HALF_LIFE_TEXTURE) && !/[/\\]/.test(name),
  );
  const names = [...new Set(textures.map(({ name }) => name))];
  const liquids = names.filter((name) => LIQUID_MARK.test(name));
  const paletteLump = lumps.find(({ type, name }) => type === PALETTE || (name === "palette" && !names.includes(name)));

  const find = (given: string) => {
    const wanted = given.toLowerCase();
    const bare = withoutMark(wanted);
    return [wanted, `*${bare}`, `!${bare}`].map((name) => textures.find((lump) => lump.name === name)).find(Boolean);
  };

  /** Why a name finds no texture, if it finds none. */
  const faultOf = (given: string | undefined): string | undefined => {
    if (given && find(given)) return undefined;
    if (names.length === 0) return "it holds no textures";
    if (given)
      return `it has no texture "${given}"; the nearest are ${nearestNames(withoutMark(given), names.map(withoutMark), 5).join(", ")}`;
    return `name one of its textures, as in ${file}#${withoutMark(liquids[0] ?? names[0])}; \`batch --image\` takes all its liquids`;
  };

  const headerOf = (given: string | undefined) => {
    const lump = find(given ?? "");
    if (!given || !lump) throw new InputError(file, String(faultOf(given)));
    if (lump.isCompressed) throw new InputError(file, `${lump.name} is compressed, which no game reads`);
    const header = read(lump.start, TEXTURE_HEADER);
    const [width, height, pixelsAt, , , smallestAt] = [16, 20, 24, 28, 32, 36].map((at) => header.readUInt32LE(at));
    checkPixels({ width, height }, file);
    if (width * height === 0 || pixelsAt < TEXTURE_HEADER) throw damaged(file, "WAD", `${lump.name} has no pixels`);
    // In a WAD3 a palette follows the smallest mipmap, which is an eighth as wide and as high.
    const paletteAt = lump.start + smallestAt + (width >> 3) * (height >> 3);
    return { name: lump.name, width, height, pixelsAt: lump.start + pixelsAt, paletteAt };
  };

  const ownPalette = () => paletteLump && triples(read(paletteLump.start, PALETTE_BYTES));
  const beside = ["palette.lmp", "PALETTE.LMP"]
    .map((name) => join(dirname(path), name))
    .find((near) => statOf(near)?.isFile());
  return {
    liquids,
    faultOf,
    ownPalette,
    /** The palette.lmp beside it, if it could need that. */
    paletteFile: kind === "WAD2" && !paletteLump ? beside : undefined,
    sizeOf(name: string | undefined): Size {
      const { width, height } = headerOf(name);
      return { width, height };
    },
    /** `otherPalette` is asked only if the WAD has none. */
    async texture(given: string | undefined, otherPalette: () => Promise<Palette>): Promise<Indexed> {
      const { name, width, height, pixelsAt, paletteAt } = headerOf(given);
      const bytes = read(pixelsAt, width * height);
      const colours = kind === "WAD3" ? read(paletteAt, 2).readUInt16LE() : undefined;
      if (colours === 0 || (colours ?? 0) > PALETTE_SIZE) throw damaged(file, "WAD", `${name} has no palette`);
      const palette = colours ? triples(read(paletteAt + 2, 3 * colours)) : (ownPalette() ?? (await otherPalette()));
      return { width, height, bytes, palette, alphas: name.startsWith("{") ? FENCE_ALPHAS : undefined };
    },
  };
}
