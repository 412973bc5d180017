// Pictures of water and of land, made from formulas. Positions are normalised coordinates of the picture.

import { noise } from "../../src/maths/noise.js";
import { makePng } from "./index.js";

const lit = (colour, change) => colour.map((level) => Math.max(0, Math.min(255, Math.round(level + change))));
const within = (x, y, [left, top, right, bottom]) => x >= left && x < right && y >= top && y < bottom;

export const HORIZON = 0.4;
export const BOAT = [0.2, 0.55, 0.36, 0.68];
export const isSand = (x, y) => y > 1.25 - 0.5 * x;
export const isSea = (x, y) => y > HORIZON && !isSand(x, y) && !within(x, y, BOAT);

const picture = (width, height, colourAt) => makePng(width, height, (x, y) => colourAt(x / width, y / height, x, y));
const ripples = (column, row) => 70 * (noise(1, column / 14, row / 1.5) - 0.5);
const leaves = (column, row) => lit([50, 90, 35], 110 * (noise(2, column / 2, row / 3) - 0.5));

/** A sea with a boat, a beach and a bright reflection, under a sky of its own colour. `tilt` is in rows for each column. */
export const makeCoast = (width = 480, height = 320, tilt = 0) =>
  picture(width, height, (x, y, column, row) => {
    if (y < HORIZON + (tilt * (x - 0.5) * width) / height) return lit([110, 150, 205], 90 * y);
    if (within(x, y, BOAT)) return lit([150, 60, 45], 120 * (noise(3, column / 3, row / 7) - 0.5));
    if (isSand(x, y)) return lit([215, 190, 150], 6 * noise(4, column, row));
    return lit([50, 95, 135], ripples(column, row) + 80 * Math.max(0, 1 - Math.abs(x - 0.65) / 0.1));
  });

export const makeForest = (width = 480, height = 320) =>
  picture(width, height, (_, __, column, row) => (noise(5, column / 6, 0) > 0.75 ? [60, 45, 35] : leaves(column, row)));

export const isFall = (x, y) => Math.abs(x - 0.45 - 0.1 * y) < 0.06 + 0.06 * y && y > 0.2;

/** A waterfall in a forest, under a sky as white as it is. */
export const makeFall = (width = 480, height = 320) =>
  picture(width, height, (x, y, column, row) => {
    if (isFall(x, y)) return lit([215, 222, 230], 50 * (noise(6, column / 2, row / 12) - 0.5));
    return y < 0.12 ? [215, 222, 230] : leaves(column, row);
  });

/** As the stand-in for the model sees them. */
export const COLOURS = { waves: [30, 70, 200], still: [90, 40, 220], running: [20, 170, 180], fall: [170, 200, 255] };

/** A photo for the stand-in: brown land, with water of one kind in its lower half. `variant` changes its texture. */
export const makeShot = (kind = "waves", variant = 0, width = 60, height = 40, isWater = (_, y) => y > 0.5) =>
  picture(width, height, (x, y, column, row) => {
    const isWet = isWater(x, y);
    return lit(
      COLOURS[isWet === true ? kind : isWet] ?? [150, 110, 60],
      50 * (noise(7 + variant, column / 3, row) - 0.5),
    );
  });
