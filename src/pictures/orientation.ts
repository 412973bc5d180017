// EXIF's orientation: how stored pixels must be turned and mirrored to stand upright.

import { bytesOf, type Picture, wordsOf } from "../raster/bitmap.js";

export const UPRIGHT = 1;

/** From 1 to 8. `exif` starts with its TIFF header. */
export function orientationIn(exif: Buffer): number {
  const view = new DataView(exif.buffer, exif.byteOffset, exif.length);
  const little = exif[0] === 0x49;
  try {
    const directory = view.getUint32(4, little);
    for (let entry = 0; entry < view.getUint16(directory, little); entry++) {
      const at = directory + 2 + entry * 12;
      const value = view.getUint16(at + 8, little);
      if (view.getUint16(at, little) === 0x112 && value >= 1 && value <= 8) return value;
    }
  } catch {
    // Damaged EXIF says nothing about the pixels.
  }
  return UPRIGHT;
}

export function turnedUpright(stored: Picture, orientation: number): Picture {
  if (orientation === UPRIGHT) return stored;
  const isTransposed = orientation > 4;
  const [flipsColumns, flipsRows] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = isTransposed ? [stored.height, stored.width] : [stored.width, stored.height];
  const source = wordsOf(stored.data);
  const pixels = source.map((_, at) => {
    const column = isTransposed ? Math.floor(at / width) : at % width;
    const row = isTransposed ? at % width : Math.floor(at / width);
    return source[
      (flipsRows ? stored.height - 1 - row : row) * stored.width + (flipsColumns ? stored.width - 1 - column : column)
    ];
  });
  return { width, height, data: bytesOf(pixels) };
}
