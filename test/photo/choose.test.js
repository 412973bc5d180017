// The choices, for views that are made from formulas. Positions are normalised coordinates.

import { expect, test } from "vitest";
import { checkPreset } from "../../src/index.js";
import { choose } from "../../src/photo/choose.js";
import { patchGridOf } from "../../src/photo/patch-grid.js";
import { paintPicture } from "../../src/raster/bitmap.js";

const [COLUMNS, ROWS, SIZE] = [40, 25, { width: 320, height: 200 }];
const NAMES = ["waves", "still", "running", "above", "sand", "fall"];
const PROBES = Object.fromEntries(
  NAMES.map((name) => [name, { bias: 0, weights: NAMES.map((other) => Number(other === name)) }]),
);
const grid = (width, height, valueAt) =>
  Array.from({ length: width * height }, (_, at) =>
    valueAt(((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height),
  );

/** `seen` gives the names of the probes that say yes at a place. */
async function chosen(isWet, seen, levelAt = () => 100, confidenceAt = () => 1) {
  const vectors = Float32Array.from(
    grid(COLUMNS, ROWS, (x, y) => NAMES.map((name) => (seen(x, y).includes(name) ? 4 : -4))).flat(),
  );
  const features = { width: COLUMNS, height: ROWS, depth: NAMES.length, vectors, area: { x: 0, y: 0, ...SIZE } };
  const coarse = paintPicture(SIZE, (x, y) => Array(3).fill(levelAt(x / SIZE.width, y / SIZE.height)));
  const [wet, confidence] = [isWet, confidenceAt].map((valueAt) => grid(SIZE.width, SIZE.height, valueAt));
  const choice = choose(patchGridOf({ features, coarse, wet: Uint8Array.from(wet), confidence }, PROBES, SIZE));
  expect(
    (await checkPreset({ ...choice.preset, params: { image: "builtin:lake", ...choice.preset.params } })).warnings,
  ).toEqual([]);
  return { ...choice, ...choice.preset, ...choice.preset.params };
}

const pointsOf = (arrow) => arrow.points ?? arrow;
const wayOf = (arrow) => [0, 1].map((axis) => pointsOf(arrow).at(-1)[axis] - pointsOf(arrow)[0][axis]);

test("still water gets a lake from its top, with glints only under a sun", async () => {
  const isWet = (_, y) => y > 0.5;
  expect(await chosen(isWet, () => "still")).toMatchObject({
    extends: "builtin:lake-photo",
    horizon: 0.5,
    sun: { glints: 0 },
  });
  const { sun } = await chosen(
    isWet,
    () => "still",
    (x) => (Math.abs(x - 0.7) < 0.02 ? 255 : 100),
  );
  expect(sun.glints).toBeGreaterThan(0);
  expect(sun.x).toBeCloseTo(0.7, 1);
});

test("a beach gets a shore along its sand, which keeps clear of a person", async () => {
  const isPerson = (x, y) => Math.abs(x - 0.5) < 0.05 && y > 0.55 && y < 0.85;
  const { shore, kind } = await chosen(
    (x, y) => y > 0.3 && y < 0.72 && !isPerson(x, y),
    (x, y) => (y > 0.72 && !isPerson(x, y) ? "sand" : "waves"),
  );
  expect([kind, shore.length]).toEqual(["waves", 2]);
  for (const [x, y] of shore.flat())
    expect([Math.abs(x - 0.5) > 0.11, Math.abs(y - 0.72) < 0.04]).toEqual([true, true]);
  expect(
    (
      await chosen(
        (_, y) => y > 0.3 && y < 0.72,
        () => "waves",
      )
    ).shore,
  ).toBeUndefined();
});

test("seen from above there is no horizon, and waves go toward the land", async () => {
  expect(
    await chosen(
      (x) => x < 0.6,
      () => "still above",
    ),
  ).toMatchObject({ extends: "builtin:sea", horizon: false, wind: { direction: 270 } });
});

test("a river runs along its channel toward the viewer, and a far bay gets no arrow", async () => {
  const isBay = (x, y) => x > 0.7 && y > 0.1 && y < 0.25;
  const isRiver = (x, y) => y > 0.4 && Math.abs(x - 1.1 + 0.9 * y) < 0.08;
  const { arrows, kind } = await chosen(
    (x, y) => isBay(x, y) || isRiver(x, y),
    (x, y) => (isBay(x, y) ? "waves" : "running"),
  );
  expect([kind, arrows.length]).toEqual(["running", 1]);
  expect(wayOf(arrows[0])[0] / wayOf(arrows[0])[1]).toBeCloseTo(-0.9, 0);
  expect(wayOf(arrows[0])[1]).toBeGreaterThan(0);
  expect(arrows[0].every((point) => isRiver(...point))).toBe(true);
});

test("no arrow crosses a raft in the middle of rapids", async () => {
  const isWet = (x, y) => Math.hypot(x - 0.5, y - 0.5) > 0.35;
  const { arrows } = await chosen(isWet, () => "running");
  expect(arrows.length).toBeGreaterThan(0);
  for (const arrow of arrows) expect(Math.hypot(...wayOf(arrow))).toBeLessThan(0.15);
});

test("a fall into the sea gets a pass of its own, with an arrow down it", async () => {
  const isFall = (x, y) => Math.abs(x - 0.6) < 0.02 && y > 0.2 && y < 0.6;
  const { kind, post, horizon } = await chosen(
    (x, y) => isFall(x, y) || y >= 0.6,
    (x, y) => (isFall(x, y) ? "fall running" : "waves"),
  );
  expect([kind, post.length]).toEqual(["waves", 1]);
  expect(horizon).toBeGreaterThan(0.55);
  const { arrows, mask } = post[0].params;
  expect([arrows.length > 0, mask.within.length]).toEqual([true, 4]);
  expect(arrows.every((arrow) => wayOf(arrow)[0] === 0 && wayOf(arrow)[1] > 0)).toBe(true);
  expect(mask.within.every(([x, y]) => Math.abs(x - 0.6) < 0.06 && y < 0.62)).toBe(true);
});

test("a doubtful waterline gets no surf", async () => {
  const beach = [(_, y) => y > 0.3 && y < 0.72, (_, y) => (y > 0.72 ? "sand" : "waves"), undefined];
  expect(await chosen(...beach)).toMatchObject({ calmGreys: true, shore: [expect.any(Array)] });
  expect((await chosen(...beach, (_, y) => (y > 0.66 ? 0.3 : 1))).shore).toBeUndefined();
});

test("a river that crosses the frame runs along its far bank, and one that opens toward the viewer does not", async () => {
  const wayIn = async (isWet) => wayOf((await chosen(isWet, () => "running")).arrows[0]);
  const [across, down] = await wayIn((x, y) => y > 0.4 + 0.1 * x);
  expect(down / across).toBeCloseTo(0.1, 1);
  const [aside, toward] = await wayIn((x, y) => y > 0.3 + Math.abs(x - 0.5));
  expect(toward).toBeGreaterThan(3 * Math.abs(aside));
});

test("still water with ripples all over gets the sea's waves, but a mirror of upright things does not", async () => {
  const kindOf = async (levelAt) =>
    (
      await chosen(
        (_, y) => y > 0.5,
        () => "still",
        levelAt,
      )
    ).kind;
  expect(await kindOf((_, y) => 100 + 30 * Math.sin(200 * y))).toBe("waves");
  expect(await kindOf((x, y) => 100 + 30 * Math.sin(200 * y) + 30 * Math.sin(320 * x))).toBe("still");
});

test("a fall that is two patches high and a few pixels wide gets a pass", async () => {
  const isFall = (x, y) => Math.abs(x - 0.61) < 0.005 && y > 0.52 && y < 0.6;
  const { post } = await chosen(
    (x, y) => isFall(x, y) || y >= 0.6,
    (x, y) => (isFall(x, y) ? "fall running" : "waves"),
  );
  expect(post[0].params.arrows.length).toBe(1);
});
