import { averaged } from "../pictures/resample.js";
import { largestWithin, overChequers, type Picture, type Size } from "../raster/bitmap.js";

/** The pixels that fit a terminal with a line to spare. A character cell holds two, one above the other. */
export function previewSize(shape: Size, columns: number, rows: number): Size {
  const { width, height } = largestWithin(shape, { width: Math.max(1, columns), height: Math.max(2, 2 * (rows - 1)) });
  return { width, height: height + (height & 1) };
}

/** Lines of upper half blocks in true colour. A colour is sent only where it changes. */
export function halfBlocks(picture: Picture, size: Size): string[] {
  const { width, height, data } = overChequers(averaged(picture, size), 2);
  const colourAt = (pixel: number) => `${data[pixel * 4]};${data[pixel * 4 + 1]};${data[pixel * 4 + 2]}`;
  return Array.from({ length: height / 2 }, (_, row) => {
    let [line, upper, lower] = ["", "", ""];
    for (let pixel = 2 * row * width; pixel < (2 * row + 1) * width; pixel++) {
      const [top, bottom] = [colourAt(pixel), colourAt(pixel + width)];
      line += `${top === upper ? "" : `\x1b[38;2;${top}m`}${bottom === lower ? "" : `\x1b[48;2;${bottom}m`}▀`;
      [upper, lower] = [top, bottom];
    }
    return `${line}\x1b[0m`;
  });
}
