// Finds the flat bars or the border round a photo. They are never water, and the network does better without them.

import type { Picture } from "../../../raster/bitmap.js";
import type { Rect } from "../../../raster/rect.js";

/** A pixel is of the bar's colour if no channel differs by more than this many levels, which allows for JPEG's noise. */
const TOLERANCE = 8;
/** A line belongs to the bar if this share of it has that colour, which allows for a caption. */
const FLAT_SHARE = 0.7;
/** A bar ends abruptly: within this many lines, at most this share is even near its colour. A clear sky ends gradually. */
const EDGE_LINES = 2;
const EDGE_SHARE = 0.25;
/** The most of a side that one bar takes. */
const WIDEST = 0.42;

/** The bars at both ends of one axis, in lines. `offsetOf` gives the byte at which a pixel of a line starts. */
function barsAlong(
  data: Uint8Array,
  lines: number,
  length: number,
  offsetOf: (line: number, along: number) => number,
): number[] {
  const [near, far] = [(line: number) => line, (line: number) => lines - 1 - line].map((lineAt) => {
    const corner = offsetOf(lineAt(0), 0);
    const flatShare = (line: number, tolerance = TOLERANCE) => {
      let count = 0;
      for (let along = 0; along < length; along++) {
        const at = offsetOf(lineAt(line), along);
        count += Number(
          [0, 1, 2].every((channel) => Math.abs(data[at + channel] - data[corner + channel]) <= tolerance),
        );
      }
      return count / length;
    };
    let width = 0;
    while (width < WIDEST * lines && flatShare(width) >= (width === 0 ? 0.98 : FLAT_SHARE)) width++;
    const isBar = width > 0 && width < WIDEST * lines && width + EDGE_LINES < lines;
    return { width: isBar ? width : 0, isAbrupt: isBar && flatShare(width + EDGE_LINES, 2 * TOLERANCE) <= EDGE_SHARE };
  });
  // Where a dark photo meets a black bar there is no edge to see, but the opposite bar tells its width.
  const widthOf = (bar: typeof near, other: typeof near) =>
    bar.isAbrupt ? bar.width : other.isAbrupt && bar.width >= other.width - 1 ? other.width : 0;
  return [widthOf(near, far), widthOf(far, near)];
}

/** The photo without its bars. */
export function insideBars({ width, height, data }: Picture): Rect {
  const rowsWithin = (x: number, length: number) =>
    barsAlong(data, height, length, (line, along) => 4 * (line * width + x + along));
  const [above, below] = rowsWithin(0, width);
  const [left, right] = barsAlong(
    data,
    width,
    height - above - below,
    (line, along) => 4 * ((above + along) * width + line),
  );
  // Wide bars at the sides make every row look flat, so the rows are looked at again without them.
  const [top, bottom] =
    above + below > 0 || left + right === 0 ? [above, below] : rowsWithin(left, width - left - right);
  return { x: left, y: top, width: width - left - right, height: height - top - bottom };
}
