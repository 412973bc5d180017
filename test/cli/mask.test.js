import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { differingPixels, makePng, rgbaFrames, sampled, sandbox } from "../support/index.js";
import { makeCoast } from "../support/scenes.js";

const COAST = makeCoast(240, 160);
const presetOf = (mask, more) => ({
  extends: "lake-photo",
  width: 150,
  height: 150,
  params: { image: "a.png", horizon: 0.4, mask },
  ...more,
});
const POLYGON = [
  [0, 0.5],
  [1, 0.5],
  [1, 1],
  [0.25, 1],
];

async function maskOf(preset, files) {
  const box = sandbox({ "a.png": COAST, "a.json": preset, ...files });
  const result = await box.run("mask a.json -o mask.png");
  const { width, height, data } = PNG.sync.read(box.read("mask.png"));
  return {
    ...result,
    box,
    width,
    height,
    levels: data.filter((_, at) => at % 4 === 0),
    at: (x, y) => data[4 * (y * width + x)],
  };
}

test.each(
  sampled([
    ["found", { method: "auto" }],
    ["a polygon", POLYGON],
    ["a file of another shape", "square.png"],
  ]),
)("a mask that is %s is written at the picture's size, and draws nearly the same frames", async (_, mask) => {
  const { box, width, height } = await maskOf(presetOf(mask), {
    "square.png": makePng(50, 50, (x, y) => (x > 10 && y > 30 ? 255 : 0)),
  });
  expect([width, height]).toEqual([240, 160]);
  const [direct, fromFile, still] = await Promise.all(
    [
      mask,
      "mask.png",
      [
        [0, 0],
        [0.01, 0],
        [0, 0.01],
      ],
    ].map(async (one) => (await rgbaFrames(presetOf(one), [7], { cwd: box.root }))[0]),
  );
  const distance = (other) => direct.reduce((sum, level, at) => sum + Math.abs(level - other[at]), 0);
  expect(distance(fromFile)).toBeLessThan(0.1 * distance(still));
});

test("with no mask all is water, and an effect that takes none is refused", async () => {
  const { levels, stderr, box } = await maskOf(presetOf(false));
  expect([...new Set(levels)]).toEqual([255]);
  expect(stderr).toContain("no mask");
  expect(await box.run("mask heartquake -o b.png")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("takes no mask"),
  });
  expect((await box.run("mask a.json -o a.png")).status).toBe(2);
  expect(box.read("a.png").equals(COAST)).toBe(true);
});

test.each(sampled([{}, { method: "auto" }, { method: "colours" }, { method: "strokes" }]))(
  "an exact stroke paints what it covers, and nothing else: %j",
  async (method) => {
    const water = [
      [
        [0.45, 0.6],
        [0.8, 0.6],
      ],
    ];
    const dot = (x, width, order) => ({ points: [[x, 0.5]], width, exact: true, order });
    const before = await maskOf(presetOf({ ...method, water }));
    // The design is 800 units across the 160 pixels that show, so 50 units are 10 pixels.
    const after = await maskOf(
      presetOf({ ...method, water: [...water, dot(0.5, 20, 1), dot(0.5, 60)], land: [dot(0.5, 50)] }),
    );
    expect([0, 3, 5].map((away) => after.at(120 + away, 80))).toEqual([255, 0, 255]);
    const far = (levels) =>
      levels.filter((_, pixel) => Math.hypot((pixel % 240) - 119.5, Math.floor(pixel / 240) - 79.5) > 6);
    expect(differingPixels(far(before.levels), far(after.levels))).toBe(0);
  },
);

test("without the model a preset that needs it fails at once, and `doctor` says so", async () => {
  const box = sandbox({ "a.png": COAST, "a.json": presetOf({ method: "model" }) });
  for (const command of ["render a.json", "mask a.json -o m.png", "validate a.json"])
    expect(await box.run(command)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("run `water-fx model`"),
    });
  expect(JSON.parse((await box.run("doctor --json")).stdout).model.status).toBe("missing");
  expect(box.list()).toEqual(["a.json", "a.png"]);
});
