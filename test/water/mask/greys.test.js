// The greys of the model's mask, from made-up features, and what the effects do with a grey mask.

import { expect, test } from "vitest";
import { noise } from "../../../src/maths/noise.js";
import { paintPicture } from "../../../src/raster/bitmap.js";
import { waterFrom } from "../../../src/water/mask/model/index.js";
import { survey } from "../../../src/water/mask/model/survey.js";
import { longTest, makePng, rgbaFrames, sampled, sandbox } from "../../support/index.js";

const [SIZE, COLUMNS, ROWS] = [{ width: 240, height: 160 }, 30, 20];
const THINGS = ["water", "reeds", "fall", "caption", "sky"];
const probe = (odds) => ({ bias: 0, weights: THINGS.map((thing) => odds[thing] ?? -8) });
const PROBES = {
  water: probe({ water: 8, reeds: 0.3, fall: 0.3, caption: 8 }),
  open: probe({ water: 8, reeds: 8, fall: 8, caption: 8 }),
  fall: probe({ fall: 4 }),
  lettering: probe({ caption: 9 }),
};

/** `thingAt` takes normalised coordinates. The picture is one colour, so only the features tell things apart. */
function maskOf(thingAt, brushes = []) {
  const picture = paintPicture(SIZE, () => [60, 110, 150]);
  const vectors = Array.from({ length: COLUMNS * ROWS }, (_, patch) => {
    const here = thingAt(((patch % COLUMNS) + 0.5) / COLUMNS, (Math.floor(patch / COLUMNS) + 0.5) / ROWS);
    return Array(5).fill(THINGS.map((thing) => Number(thing === here)));
  });
  const area = { x: 0, y: 0, ...SIZE };
  const features = { width: COLUMNS, height: ROWS, depth: 25, vectors: Float32Array.from(vectors.flat(2)), area };
  const { bytes, certainty } = waterFrom(survey(picture, features, PROBES), { picture, brushes, hints: [] });
  return { certainty, at: (x, y) => bytes[Math.floor(y * SIZE.height) * SIZE.width + Math.floor(x * SIZE.width)] };
}

const shore = (thing) => (x, y) =>
  y < 0.3 ? "sky" : x < 0.2 && y < 0.45 ? thing : x > 0.4 && x < 0.7 && y > 0.7 && y < 0.8 ? "caption" : "water";

longTest("doubtful water is grey, lettering is still, and a fall or a clean shore is not calmed", () => {
  const { at, certainty } = maskOf(shore("reeds"));
  expect([at(0.5, 0.1), at(0.55, 0.75), at(0.4, 0.7), at(0.9, 0.9), certainty]).toEqual([0, 0, 0, 255, "sure"]);
  expect(at(0.08, 0.38)).toBeGreaterThanOrEqual(16);
  expect(at(0.08, 0.38)).toBeLessThan(64);
  expect(at(0.7, 0.33)).toBeGreaterThan(230);
  expect(maskOf(shore("fall")).at(0.08, 0.38)).toBeGreaterThan(230);
});

test("a water stroke restores the grey water round it, but not the lettering", () => {
  const points = [0.03, 0.1].map((x) => [x, 0.4]);
  const { at } = maskOf(shore("reeds"), [{ points, radius: 0.003, isWater: true }]);
  expect([at(0.15, 0.38), at(0.55, 0.75), at(0.5, 0.1)]).toEqual([255, 0, 0]);
});

test("a mask whose water is largely doubtful is called unsure", () => {
  const striped = (_, y) => (y < 0.2 || y > 0.6 ? "sky" : y > 0.35 ? "reeds" : "water");
  expect(maskOf(striped).certainty).toBe("unsure");
});

const ripples = (x, y) => [50, 100, 140].map((level) => Math.round(level + 90 * (noise(2, x / 12, y / 2) - 0.5)));
const ARROW = [0.2, 0.9].map((x) => [x, 0.6]);

/** How far any frame strays from the photo within some columns. The left half is `left`, and its mask is dark grey. */
async function strayOf(base, params, left, columns) {
  const colourAt = (x, y) => (x < 120 ? left(x, y) : ripples(x, y));
  const files = {
    "a.png": makePng(240, 160, colourAt),
    "m.png": makePng(240, 160, (x) => Array(3).fill(x < 120 ? 24 : 255)),
  };
  const preset = { extends: base, width: 240, params: { image: "a.png", mask: "m.png", horizon: 0, ...params } };
  const frames = await rgbaFrames(preset, [0, 30, 70], { cwd: sandbox(files).root });
  const [from, to] = columns;
  const places = Array.from({ length: 100 * (to - from) }, (_, at) => [from + Math.floor(at / 100), 50 + (at % 100)]);
  return Math.max(
    ...frames.flatMap((frame) => places.map(([x, y]) => Math.abs(frame[4 * (240 * y + x) + 1] - colourAt(x, y)[1]))),
  );
}

const sand = () => [200, 180, 140];
const twigs = (x, y) => ((x + y) % 9 < 2 ? [10, 10, 10] : [120, 150, 170]);

test.each(
  sampled([
    ["builtin:sea", {}, sand],
    ["builtin:river", { arrows: [ARROW], streaks: 0 }, sand],
    ["builtin:lake-photo", { wind: { strength: 2 } }, twigs],
  ]),
)("with calmGreys, %s leaves dark grey as it is in the photo, and moves the rest", async (base, params, left) => {
  expect(await strayOf(base, { ...params, calmGreys: true }, left, [30, 90])).toBeLessThanOrEqual(1);
  expect(await strayOf(base, params, left, [30, 90])).toBeGreaterThan(2);
  expect(await strayOf(base, { ...params, calmGreys: true }, left, [160, 220])).toBeGreaterThan(20);
});
