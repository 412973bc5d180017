// Brings a coarse mask to the size of the picture, with its edge on the picture's own.

import { square } from "../../maths/scalar.js";
import type { Picture, Plane, Size } from "../../raster/bitmap.js";

/** The difference in levels that counts as an edge. */
const FINE_EDGE = 14;
/** Each fine pixel is compared with the coarse pixels within this radius. */
const REFINING_REACH = 2;

/** 1 for each pixel that has a neighbour on the other side of the shore. */
function nearShore(wet: Uint8Array, { width, height }: Size): Uint8Array {
  return wet.map((wasWet, pixel) => {
    const x = pixel % width;
    const differs = (other: number) => wet[other] !== wasWet;
    return Number(
      (x > 0 && differs(pixel - 1)) ||
        (x < width - 1 && differs(pixel + 1)) ||
        (pixel >= width && differs(pixel - width)) ||
        (pixel < width * (height - 1) && differs(pixel + width)),
    );
  });
}

/** Joint bilateral upsampling (Kopf and others): near the shore, a fine pixel follows the coarse ones of its own colour. */
export function refined(wet: Uint8Array, coarse: Picture, fine: Picture): Plane {
  if (coarse.width === fine.width && coarse.height === fine.height)
    return { width: fine.width, height: fine.height, bytes: wet.map((isWet) => 255 * isWet) };
  const shore = nearShore(wet, coarse);
  const bytes = new Uint8Array(fine.width * fine.height);
  const levelAt = (pixel: number, across: number, down: number) => {
    let water = 0;
    let total = 0;
    for (
      let y = Math.max(0, (down | 0) - REFINING_REACH);
      y <= Math.min(coarse.height - 1, down + REFINING_REACH);
      y++
    ) {
      for (
        let x = Math.max(0, (across | 0) - REFINING_REACH);
        x <= Math.min(coarse.width - 1, across + REFINING_REACH);
        x++
      ) {
        const cell = y * coarse.width + x;
        let difference = 0;
        for (let channel = 0; channel < 3; channel++)
          difference += square(fine.data[4 * pixel + channel] - coarse.data[4 * cell + channel]);
        const weight =
          1 /
          (square(1 + difference / (3 * square(FINE_EDGE))) * (1 + square(x + 0.5 - across) + square(y + 0.5 - down)));
        water += wet[cell] * weight;
        total += weight;
      }
    }
    return Math.round((255 * water) / total);
  };
  for (let y = 0, pixel = 0; y < fine.height; y++) {
    const down = ((y + 0.5) * coarse.height) / fine.height;
    for (let x = 0; x < fine.width; x++, pixel++) {
      const across = ((x + 0.5) * coarse.width) / fine.width;
      const cell = (down | 0) * coarse.width + (across | 0);
      bytes[pixel] = shore[cell] ? levelAt(pixel, across, down) : 255 * wet[cell];
    }
  }
  return { width: fine.width, height: fine.height, bytes };
}
