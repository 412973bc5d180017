// Adobe Swatch Exchange (.ase): big-endian blocks, of which each colour has a name, a model and 32-bit floats.

import { InputError } from "../errors.js";
import { clamp } from "../maths/scalar.js";
import { type Rgb, whole } from "../raster/colour.js";

const COLOUR_BLOCK = 1;
const CHANNELS: Readonly<Record<string, number>> = { "RGB ": 3, CMYK: 4, "LAB ": 3, Gray: 1 };

/** From XYZ relative to the D50 white point, each from 0 to 1, to linear sRGB. */
const XYZ_TO_SRGB = [
  [3.021726, -1.616867, -0.404859],
  [-0.943749, 1.916142, 0.027607],
  [0.06937, -0.228991, 1.159621],
];

/** sRGB's transfer curve. The power 5/12 is found by Newton's method, as engines round powers differently. */
function encodeSrgb(linear: number): number {
  if (linear <= 0.0031308) return 12.92 * linear;
  let cubeRoot = 1;
  for (let round = 0; round < 20; round++) cubeRoot = (2 * cubeRoot + linear / (cubeRoot * cubeRoot)) / 3;
  return 1.055 * cubeRoot * Math.sqrt(Math.sqrt(cubeRoot)) - 0.055;
}

function fromLab([lightness, a, b]: readonly number[]): number[] {
  const y = (100 * lightness + 16) / 116;
  const xyz = [y + a / 500, y, y - b / 200].map((t) => (t > 6 / 29 ? t * t * t : (108 / 841) * (t - 4 / 29)));
  return XYZ_TO_SRGB.map((row) => encodeSrgb(clamp(row[0] * xyz[0] + row[1] * xyz[1] + row[2] * xyz[2], 0, 1)));
}

function toRgb(model: string, values: readonly number[]): Rgb {
  let shares = values;
  if (model === "Gray") shares = [values[0], values[0], values[0]];
  if (model === "CMYK") shares = values.map((ink) => (1 - ink) * (1 - values[3]));
  if (model === "LAB ") shares = fromLab(values);
  return whole([shares[0] * 255, shares[1] * 255, shares[2] * 255]);
}

export function parseSwatchExchange(bytes: Buffer, file: string): Rgb[] {
  const colours: Rgb[] = [];
  try {
    for (let at = 12, left = bytes.readUInt32BE(8); left > 0 && at < bytes.length; left--) {
      if (bytes.readUInt16BE(at) === COLOUR_BLOCK) {
        const start = at + 8 + 2 * bytes.readUInt16BE(at + 6);
        const model = bytes.toString("latin1", start, start + 4);
        const values = Array.from({ length: CHANNELS[model] }, (_, i) => bytes.readFloatBE(start + 4 + 4 * i));
        if (values.length === 0 || !values.every(Number.isFinite)) throw new RangeError("not a colour");
        colours.push(toRgb(model, values));
      }
      at += 6 + bytes.readUInt32BE(at + 2);
    }
  } catch (cause) {
    throw new InputError(file, "this swatch file is cut short or damaged; export it again", { cause });
  }
  return colours;
}
