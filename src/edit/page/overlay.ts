// Draws the mask's tint, its outline and the lines over the frames.

import type { Overlay } from "../protocol.js";
import { byId, inPixels } from "./dom.js";
import type { Line } from "./shapes.js";

/** Pink, as an RGBA word, and its alpha where the water moves in full. */
const TINT = 0xa000ff;
const FULL_ALPHA = 56;

/** The edge of what is not 0, as an SVG path, by marching squares. The frame's own edge is no shore. */
function outlineOf(pixels: Uint8Array, width: number, height: number): string {
  const steps: string[] = [];
  for (let y = 1; y < height; y++) {
    for (let x = 1, at = y * width + 1; x < width; x++, at++) {
      const [a, b, c, d] = [pixels[at - width - 1], pixels[at - width], pixels[at], pixels[at - 1]];
      if (a === b && b === c && c === d) continue;
      const crossings = [
        a !== b && [x, y - 0.5],
        b !== c && [x + 0.5, y],
        c !== d && [x, y + 0.5],
        d !== a && [x - 0.5, y],
      ];
      steps.push(...crossings.filter(Boolean).map((point, index) => `${index & 1 ? "L" : "M"}${point}`));
    }
  }
  return steps.join("");
}

let shown = "";

export function showWater(water: Overlay["water"]): void {
  const next = JSON.stringify(water);
  if (next === shown) return;
  shown = next;
  const { width = 1, height = 1, runs = [] } = water ?? {};
  const pixels = new Uint32Array(width * height);
  const wet = new Uint8Array(pixels.length);
  let start = 0;
  for (const [level, length] of runs) {
    pixels.fill(TINT | (((FULL_ALPHA * level) / 255) << 24), start, start + length);
    wet.fill(Math.sign(level), start, start + length);
    start += length;
  }
  const canvas = Object.assign(byId<HTMLCanvasElement>("tint"), { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width, height), 0, 0);
  byId("shoreline").setAttribute("viewBox", `0 0 ${width} ${height}`);
  const outline = outlineOf(wet, width, height);
  for (const path of byId("shoreline").children) path.setAttribute("d", outline);
}

export function showLines(lines: readonly Line[]): void {
  const nodes = lines
    .filter(({ places }) => places.length > 0)
    .map(({ tool: { shape, colour }, places, width, exact }) => {
      const node = document.createElementNS("http://www.w3.org/2000/svg", shape === "polygon" ? "polygon" : "polyline");
      // A single point shows as a dot only if it is there twice.
      node.setAttribute("points", (places.length > 1 ? places : [...places, ...places]).map(inPixels).join(" "));
      node.setAttribute("class", `${shape}${exact ? " exact" : width ? " brush" : ""}`);
      node.style.color = colour;
      if (width) node.style.strokeWidth = `${inPixels([width, 0])[0]}px`;
      return node;
    });
  byId("lines").replaceChildren(...nodes);
}
