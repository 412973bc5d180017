// Draws the photo's own waves. Each band is turned by its phase, the sum is mapped to the photo's histogram, and that is
// added to the frame. All is in small whole numbers, and shared among threads.

import { clamp } from "../../maths/scalar.js";
import { cos, sin, TURN } from "../../maths/trig.js";
import { kernelNamed, plainArrays } from "../../webassembly.js";
import { RATES } from "./bands.js";
import { KNOTS, PART_MEANS } from "./histogram-matching.js";

const BANDS = RATES.length;
const PARTS = PART_MEANS.length;
/** A row of the waves has these planes of one byte a pixel: two for each band, the slopes of the map, and red and blue. */
export const SLOPES_PLANE = 2 * BANDS;
export const COLOUR_PLANE = SLOPES_PLANE + PARTS;
export const PLANES = COLOUR_PLANE + 2;
/** The fixed-point value of 1 in a band, in a slope, and in the gain of a colour. */
export const BAND_UNIT = 32;
export const SLOPE_UNIT = 3;
export const COLOUR_UNIT = 128;
/** The fixed-point value of one standard deviation of the bands' sum. */
const SUM_UNIT = 2048;

/** Planes are a whole number of vectors long. */
export const strideFor = (width: number) => 8 * Math.ceil(width / 8);

/** `a * b / 32768`, rounded. */
const times = (a: number, b: number) => (a * b + 0x4000) >> 15;

type Arrays = { planes: Uint8Array; turns: Int16Array; map: Int16Array; pixels: Uint8Array };

/** `turns` has a cosine and a sine for each band, and `map` the start, the length and the mean of each part. */
function addRow({ planes, turns, map, pixels }: Arrays, stride: number, gain: number): void {
  for (let x = 0; x < stride; x++) {
    let sum = 0;
    for (let plane = 0; plane < SLOPES_PLANE; plane++)
      sum = clamp(sum + times((planes[plane * stride + x] << 24) >> 18, turns[plane]), -32_768, 32_767);
    let sixteenths = 0;
    for (let part = 0; part < PARTS; part++) {
      const along = clamp(sum - map[3 * part], 0, map[3 * part + 1]) - map[3 * part + 2];
      sixteenths += times(along, 85 * planes[(SLOPES_PLANE + part) * stride + x]);
    }
    const change = times(4 * sixteenths, gain);
    for (let channel = 0; channel < 3; channel++) {
      const share = channel === 1 ? COLOUR_UNIT : planes[(COLOUR_PLANE + (channel >> 1)) * stride + x];
      pixels[4 * x + channel] = clamp(pixels[4 * x + channel] + times(change, 16 * share), 0, 255);
    }
  }
}

const startKernel = kernelNamed<{ addRow(stride: number, gain: number): void }>("waves");

/**
 * Returns a function that adds row `y` of the waves to its pixels. `phases` are in turns, and `strength` is less than
 * 4.
 */
export function wavePainter(waves: Uint8Array, width: number) {
  const stride = strideFor(width);
  const sizes = {
    planes: [Uint8Array, PLANES * stride],
    turns: [Int16Array, SLOPES_PLANE],
    map: [Int16Array, 3 * PARTS],
    pixels: [Uint8Array, 4 * stride],
  } as const;
  const kernel = startKernel(sizes);
  const arrays = kernel ?? plainArrays(sizes);
  for (const [part, mean] of PART_MEANS.entries())
    arrays.map.set(
      [KNOTS[part], KNOTS[part + 1] - KNOTS[part], mean].map((value) => Math.round(value * SUM_UNIT)),
      3 * part,
    );

  return (y: number, phases: Float64Array, strength: number, pixels: Uint8Array): void => {
    for (let band = 0; band < BANDS; band++) {
      arrays.turns[2 * band] = Math.round(32_767 * cos(TURN * phases[band]));
      arrays.turns[2 * band + 1] = Math.round(32_767 * sin(TURN * phases[band]));
    }
    arrays.planes.set(waves.subarray(y * PLANES * stride, (y + 1) * PLANES * stride));
    arrays.pixels.set(pixels);
    const gain = Math.min(32_767, Math.round(8192 * strength));
    if (kernel) kernel.run.addRow(stride, gain);
    else addRow(arrays, stride, gain);
    pixels.set(arrays.pixels.subarray(0, pixels.length));
  };
}
