// Reads a palette from a file of its own, or from a picture.

import { extname } from "node:path";
import type { Warn } from "../errors.js";
import { isWad } from "../files/fragment.js";
import { isGameArt } from "../files/media-kind.js";
import { displayPath } from "../files/paths.js";
import { readInput } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { type Picture, pixelAt } from "../raster/bitmap.js";
import { type Palette, pack, type Rgb, unpack } from "../raster/colour.js";
import { decodeAsStored, decodePicture } from "./decode.js";
import { triples } from "./indexed/pixels.js";
import { openWad } from "./indexed/wad.js";
import { counted, parsePalette } from "./palette-entries.js";
import { chunksOf, readPngHeader } from "./png-header.js";

const PICTURE_START = /^(\x89PNG|GIF8[79]a|RIFF....WEBP)/s;
/** A raw palette may start with any bytes, so these pictures are known by their names. */
const isOldPicture = (path: string) => /\.bmp$/i.test(path) || isGameArt(path);

/** The colours of a picture of swatches, in reading order, however large each is drawn. */
function swatchesOf(picture: Picture): Rgb[] {
  const seen = new Set<number>();
  for (let pixel = 0; pixel < picture.width * picture.height; pixel++) {
    if (picture.data[pixel * 4 + 3] > 0) seen.add(pack(pixelAt(picture, pixel)));
  }
  return [...seen].map(unpack);
}

export async function readPalette(path: string, warn: Warn): Promise<Palette> {
  const file = displayPath(path);
  const ofWad = isWad(path) && openWad(path).ownPalette();
  if (ofWad) return ofWad;
  if (isOldPicture(path)) {
    const stored = await decodeAsStored(path, { warn });
    return "palette" in stored ? stored.palette : counted(swatchesOf(stored), file);
  }
  const bytes = readInput(path, extname(path).toLowerCase() === ".png" ? LIMITS.pictureBytes : LIMITS.textBytes);
  if (!PICTURE_START.test(bytes.toString("latin1", 0, 12))) return parsePalette(bytes, file, warn);
  const header = bytes[0] === 0x89 ? readPngHeader(bytes, file) : undefined;
  const [table] = header?.indexed ? chunksOf(header, "PLTE") : [];
  return counted(table ? triples(table) : swatchesOf(await decodePicture(path, { warn })), file);
}
