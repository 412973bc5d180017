// Pictures as they are stored, with their palette indices where they have them. The packages on npm for BMP and TGA give
// only colours, or refuse valid files, so those formats have decoders of our own.

import { InputError, reasonOf, type Warn, WaterFxError } from "../../errors.js";
import { splitFragment } from "../../files/fragment.js";
import { displayPath } from "../../files/paths.js";
import { readInput } from "../../files/read.js";
import { LIMITS } from "../../limits.js";
import type { Picture, Size } from "../../raster/bitmap.js";
import { PALETTE_SIZE, type Palette } from "../../raster/colour.js";
import { checkPixels, damaged } from "../formats.js";
import { parsePalette } from "../palette-entries.js";
import { decodeBmp } from "./bmp.js";
import { decodePcx } from "./pcx.js";
import { completed, cutShort, type Indexed } from "./pixels.js";
import { decodeTga } from "./tga.js";
import { openWad } from "./wad.js";

const DECODERS = { BMP: decodeBmp, PCX: decodePcx, TGA: decodeTga };

export const isOldFormat = (format: string): format is keyof typeof DECODERS => Object.hasOwn(DECODERS, format);

export function decodeOldFormat(bytes: Buffer, format: keyof typeof DECODERS, file: string): Indexed | Picture {
  const checkSize = (size: Size) => {
    if (size.width <= 0 || size.height <= 0) throw new Error("it has no pixels");
    checkPixels(size, file);
  };
  try {
    const stored = DECODERS[format](bytes, checkSize);
    return "palette" in stored ? completed(stored) : stored;
  } catch (cause) {
    if (cause instanceof WaterFxError) throw cause;
    const detail = reasonOf(cause instanceof RangeError ? cutShort() : cause);
    if (!detail.endsWith("not supported")) throw damaged(file, format, detail, cause);
    throw new InputError(file, `this kind of ${format} cannot be read (${detail}); convert it to PNG`, { cause });
  }
}

/** A WAD2 that has no palette takes the `stated` one, or else the palette.lmp beside it. */
export async function decodeTexture(reference: string, stated: Palette | undefined, warn: Warn): Promise<Indexed> {
  const { file, name } = splitFragment(reference);
  const { texture, paletteFile } = openWad(file);
  const otherPalette = async () => {
    if (stated?.length === PALETTE_SIZE) return stated;
    if (paletteFile) return parsePalette(readInput(paletteFile, LIMITS.textBytes), displayPath(paletteFile), warn);
    const advice = `put the game's palette.lmp beside it, or name a file of all ${PALETTE_SIZE} colours in "palette"`;
    throw new InputError(displayPath(file), `this WAD2 holds no palette; ${advice}`);
  };
  return completed(await texture(name, otherPalette));
}
