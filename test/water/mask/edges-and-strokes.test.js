// All that follows the network, on features that are made from the truth.

import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { DRY_BELOW } from "../../../src/water/mask/index.js";
import { insideBars } from "../../../src/water/mask/model/bars.js";
import { waterFrom } from "../../../src/water/mask/model/index.js";
import { survey } from "../../../src/water/mask/model/survey.js";
import { longTest, makePng } from "../../support/index.js";
import { isSand, isSea, makeCoast } from "../../support/scenes.js";

const [WIDTH, HEIGHT, COLUMNS, ROWS] = [300, 200, 24, 16];
const inMast = (x, y) => Math.abs(x - 0.85) < 0.004 && y > 0.45 && y < 0.65;
const COAST = PNG.sync.read(makeCoast(WIDTH, HEIGHT));
const placeOf = (pixel) => [((pixel % WIDTH) + 0.5) / WIDTH, (Math.floor(pixel / WIDTH) + 0.5) / HEIGHT];
const PIXELS = [...Array(WIDTH * HEIGHT).keys()];
for (const pixel of PIXELS) if (inMast(...placeOf(pixel))) COAST.data.set([200, 30, 20], 4 * pixel);

/** A patch's vector holds the log-odds that the two probes read, and then what the patch looks like. */
function surveyed(looksWet) {
  const patches = Array.from({ length: COLUMNS * ROWS }, () => []);
  for (const [x, y] of PIXELS.map(placeOf))
    patches[Math.floor(y * ROWS) * COLUMNS + Math.floor(x * COLUMNS)].push([x, y]);
  const vectors = patches.flatMap((places) => {
    const share = (holds) => places.filter((place) => holds(...place)).length / places.length;
    const isOpen = share((x, y) => looksWet(x, y) && !inMast(x, y)) === 1;
    return [
      10 * share(looksWet) - 5,
      isOpen ? 5 : -3,
      ...Array(10).fill(0),
      share(isSea),
      share(isSand),
      1.01 - share(isSea) - share(isSand),
    ];
  });
  const area = { x: 0, y: 0, width: WIDTH, height: HEIGHT };
  const features = { width: COLUMNS, height: ROWS, area, depth: 15, vectors: Float32Array.from(vectors) };
  const never = { bias: -9, weights: [] };
  const [water, open] = [[1], [0, 1]].map((weights) => ({ bias: 0, weights }));
  return survey(COAST, features, { water, open, fall: never, lettering: never });
}

function find(looksWet, brushes = [], hints = []) {
  const { bytes, certainty } = waterFrom(surveyed(looksWet), { picture: COAST, brushes, hints });
  const wetShare = (holds) => {
    const region = PIXELS.filter((pixel) => holds(...placeOf(pixel)));
    return region.filter((pixel) => bytes[pixel] >= DRY_BELOW).length / region.length;
  };
  return { bytes, certainty, wetShare };
}

const stroke = (isWater, x0, y0, x1, y1) => ({
  points: [
    [x0, y0],
    [x1, y1],
  ],
  radius: 0.003,
  isWater,
});

test("the edge is the photo's own, and a mast that is far thinner than a patch stays still", () => {
  const { wetShare, certainty } = find(isSea);
  expect(certainty).toBe("sure");
  expect(wetShare(isSea)).toBeGreaterThan(0.98);
  expect(wetShare((x, y) => !isSea(x, y))).toBeLessThan(0.005);
  expect(wetShare(inMast)).toBe(0);
});

test("it says when there is no water", () => {
  const { bytes, certainty } = find(() => false);
  expect([certainty, bytes.some(Boolean)]).toEqual(["none", false]);
});

longTest("a land stroke takes the sand that it lies on, and none of the sea", () => {
  const withSand = (x, y) => isSea(x, y) || isSand(x, y);
  const [before, after] = [find(withSand), find(withSand, [stroke(false, 0.8, 0.95, 0.9, 0.92)])];
  expect(before.wetShare(isSand)).toBeGreaterThan(0.9);
  expect(after.wetShare(isSand)).toBeLessThan(0.15);
  expect(after.wetShare(isSea)).toBeGreaterThan(before.wetShare(isSea) - 0.005);
});

test("a thin land stroke along a mast leaves the water round it", () => {
  expect(find(isSea, [stroke(false, 0.851, 0.47, 0.852, 0.63)]).wetShare(isSea)).toBeGreaterThan(0.975);
});

longTest("an arrow finds water that was missed, but does not wet a boat that it crosses", () => {
  const arrow = stroke(true, 0.1, 0.6, 0.6, 0.6);
  expect(find(() => false, [], [arrow]).wetShare(isSea)).toBeGreaterThan(0.3);
  expect(find(isSea, [], [arrow]).bytes).toEqual(find(isSea).bytes);
});

test.each([
  ["black bars", [0, 0, 0], { x: 0, y: 20, width: 120, height: 60 }],
  ["white bars at the sides", [255, 255, 255], { x: 25, y: 0, width: 70, height: 100 }],
  ["a blue border", [40, 90, 160], { x: 8, y: 8, width: 104, height: 84 }],
  ["nothing", [0, 0, 0], { x: 0, y: 0, width: 120, height: 100 }],
])("a photo is found inside %s", (_, colour, area) => {
  const isInside = (x, y) => x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
  const png = makePng(120, 100, (x, y) => (isInside(x, y) ? [90 + y, 150, 200 - y] : colour));
  expect(insideBars(PNG.sync.read(png))).toEqual(area);
});
