// Draws the mask's tint and the lines over the frames.

import type { Overlay } from "../protocol.js";
import { byId, inPixels } from "./dom.js";
import type { Line } from "./shapes.js";

/** Translucent pink, as an RGBA word. */
const TINT = 0x55a000ff;

export function showWater(water: Overlay["water"]): void {
  const { width = 1, height = 1, runs = [] } = water ?? {};
  const pixels = new Uint32Array(width * height);
  let start = 0;
  for (const [index, length] of runs.entries()) {
    if (index & 1) pixels.fill(TINT, start, start + length);
    start += length;
  }
  const canvas = Object.assign(byId<HTMLCanvasElement>("tint"), { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width, height), 0, 0);
}

export function showLines(lines: readonly Line[]): void {
  const nodes = lines
    .filter(({ places }) => places.length > 0)
    .map(({ tool: { shape, colour }, places, width }) => {
      const node = document.createElementNS("http://www.w3.org/2000/svg", shape === "polygon" ? "polygon" : "polyline");
      // A single point shows as a dot only if it is there twice.
      node.setAttribute("points", (places.length > 1 ? places : [...places, ...places]).map(inPixels).join(" "));
      node.setAttribute("class", `${shape}${width ? " brush" : ""}`);
      node.style.color = colour;
      if (width) node.style.strokeWidth = `${inPixels([width, 0])[0]}px`;
      return node;
    });
  byId("lines").replaceChildren(...nodes);
}
