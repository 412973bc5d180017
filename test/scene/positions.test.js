import { expect, test } from "vitest";
import { checkPreset } from "../../dist/index.js";
import { noise } from "../../src/maths/noise.js";
import { decodePng } from "../support/decode.js";
import { longTest, makePng, play, refusal, rgbaFrames, sampled, sandbox } from "../support/index.js";
import { bundledSource } from "../support/stand-in/index.js";

/** Grey, with a red spot at 0.3 across and 0.6 down. */
const spotted = (scale) =>
  makePng(200 * scale, 100 * scale, (x, y) =>
    Math.hypot((x + 0.5) / scale - 60, (y + 0.5) / scale - 60) < 5 ? [255, 0, 0] : 120,
  );

async function placed(preset, files) {
  const { renderContextFor, resolveLayers } = await bundledSource();
  const checked = await checkPreset(preset, { cwd: sandbox(files).root });
  const context = await renderContextFor(checked, {}, () => {}, {});
  return { context, motion: (await resolveLayers(checked, context))[0].motion };
}

function centreOf(rgba, width, counts) {
  const pixels = [...Array(rgba.length / 4).keys()].filter((pixel) => counts(4 * pixel));
  const mean = (value) => pixels.reduce((sum, pixel) => sum + value(pixel), 0) / pixels.length;
  return [mean((pixel) => pixel % width), mean((pixel) => Math.floor(pixel / width))];
}

test.each([
  [{ width: 200, height: 100 }, {}, 1],
  [{ width: 120, height: 150 }, { align: [0.1, 0.5] }, 1],
  [{ width: 300, height: 70, design: { width: 200, height: 200 } }, { align: [0.5, 0.7] }, 3],
  [{ width: 160, height: 160 }, { fit: "contain", padding: 12, align: [0, 0.2] }, 1],
  [{ width: 130, height: 170 }, { fit: "stretch" }, 2],
  [{ width: 190, height: 90 }, { fit: "tile" }, 1],
])("a drop falls on the same spot of the picture with %j and %j", async (keys, params, scale) => {
  const cwd = sandbox({ "a.png": spotted(scale) }).root;
  const frameWith = async (splashes) =>
    (
      await rgbaFrames(
        {
          effect: "ripple",
          smooth: true,
          coordinates: "picture",
          ...keys,
          params: { image: "a.png", splashes, ...params },
        },
        [3],
        { cwd },
      )
    )[0];
  const [still, struck] = [await frameWith([]), await frameWith([{ type: "drop", x: 0.3, y: 0.6, height: 3000 }])];
  const spot = centreOf(still, keys.width, (at) => still[at] > 200);
  const ring = centreOf(still, keys.width, (at) => still[at + 1] !== struck[at + 1]);
  expect(Math.hypot(spot[0] - ring[0], spot[1] - ring[1])).toBeLessThan(2.5);
});

test("the horizon, the sun and their keyframes follow a crop", async () => {
  const keyframes = {
    "sun.x": [
      { frame: 0, value: 0.25 },
      { frame: 10, value: 0.5 },
    ],
  };
  const preset = {
    effect: "lake",
    coordinates: "picture",
    width: 400,
    height: 50,
    keyframes,
    params: { image: "a.png", horizon: 0.55 },
  };
  const { motion } = await placed(preset, { "a.png": spotted(1) });
  expect(motion.at(0).horizon).toBeCloseTo(0.7);
  const tall = await placed({ ...preset, width: 100, height: 100 }, { "a.png": spotted(1) });
  expect([0, 10].map((frame) => tall.motion.at(frame).sun.x)).toEqual([0, 0.5]);
});

test("inherited positions keep their meaning, whichever way round", async () => {
  const base = {
    effect: "ripple",
    width: 200,
    height: 100,
    params: { image: "a.png", splashes: [{ type: "drop", x: 150, y: 20 }] },
  };
  const mask = [
    [0, 0],
    [1, 0],
    [0.5, 1],
  ];
  const files = {
    "a.png": spotted(1),
    "base.json": base,
    "middle.json": { extends: "base.json", coordinates: "picture", params: { mask } },
  };
  const { params } = (await placed({ extends: "middle.json", coordinates: "design" }, files)).motion;
  expect(params.splashes[0].x).toBe(150);
  expect(params.mask[2]).toEqual([100, 100]);
});

test("pixels in place of shares are refused, in keyframes too", async () => {
  const preset = { effect: "ripple", coordinates: "picture", params: { splashes: [{ type: "drop", x: 480 }] } };
  expect((await refusal(preset)).message).toMatch(/splashes\[0\].x: found 480, but .* share of the picture/);
  const moving = {
    ...preset,
    params: { splashes: [{ type: "drop" }] },
    keyframes: { "splashes[0].y": [{ frame: 0, value: 90 }] },
  };
  expect((await refusal(moving)).message).toMatch(/found 90, but .* its height/);
});

test.each([
  [
    { extends: "builtin:ripple-rain", params: { splashes: [{ type: "drop", x: 100, y: 20 }] } },
    /splashes\[0\] lies outside.*560x560/,
  ],
  [
    { effect: "ripple", height: 40, coordinates: "picture", params: { splashes: [{ type: "drop", y: 0.1 }] } },
    /outside.*shares of the picture/,
  ],
  [
    {
      effect: "underwater",
      params: {
        mask: [
          [400, 0],
          [500, 0],
          [500, 90],
        ],
      },
    },
    /no water inside the frame.*320x200/,
  ],
])("what lies outside the frame is said: %j", async (preset, message) => {
  expect((await play({ ...preset, frames: 1 })).warnings).toEqual([expect.stringMatching(message)]);
});

/** A sky of the water's colour, a dark shore that winds, and a white boat. */
const isBoat = (x, y) => Math.abs(x - 0.7) < 0.06 && Math.abs(y - 0.72) < 0.04;
const isWater = (x, y) => y > 0.5 + 0.06 * Math.sin(14 * x) && !isBoat(x, y);
const harbour = (width, height) =>
  makePng(width, height, (column, row) => {
    const [x, y] = [(column + 0.5) / width, (row + 0.5) / height];
    const colour = isBoat(x, y) ? [235, 235, 225] : isWater(x, y) || y < 0.3 ? [90, 140, 190] : [50, 80, 40];
    return colour.map((level) => Math.round(level + 20 * noise(3, 60 * x, 120 * y)));
  });
const STROKES = {
  water: [
    [
      [0.05, 0.9],
      [0.95, 0.9],
    ],
  ],
  land: [
    [
      [0.05, 0.37],
      [0.95, 0.37],
    ],
  ],
};

async function maskOn(picture, mask, keys, params) {
  const preset = {
    effect: "ripple",
    coordinates: "picture",
    width: 300,
    height: 200,
    ...keys,
    params: { image: "a.png", mask, ...params },
  };
  const { context, motion } = await placed(preset, { "a.png": picture });
  const { openMask } = await bundledSource();
  return (await openMask(motion.params, context)).wet;
}

test.each(
  sampled([
    [300, 200],
    [1500, 1000],
  ]),
)("two strokes find the water of a %ix%i picture, round a boat that none touches", async (width, height) => {
  const wet = await maskOn(harbour(width, height), STROKES);
  const truth = wet.map((_, pixel) => isWater(((pixel % 300) + 0.5) / 300, (Math.floor(pixel / 300) + 0.5) / 200));
  const count = (holds) => wet.filter((isWet, pixel) => holds(isWet, truth[pixel])).length;
  expect(count((a, b) => a && b) / count((a, b) => a || b)).toBeGreaterThan(0.99);
  expect(wet[144 * 300 + 210]).toBe(0);
});

longTest("a crop does not change the mask", async () => {
  const [whole, banner] = [
    await maskOn(harbour(600, 400), STROKES),
    await maskOn(harbour(600, 400), STROKES, { height: 60 }),
  ];
  expect(Buffer.from(banner).equals(whole.subarray(70 * 300, 130 * 300))).toBe(true);
});

test("a stroke wins where it lies, and a narrow one wins over a wide one", async () => {
  const mask = {
    water: [...STROKES.water, { points: [[0.2, 0.7]], width: 6 }, [[0.5, 0.1]]],
    land: [...STROKES.land, { points: [[0.2, 0.7]], width: 40 }],
  };
  const wet = await maskOn(harbour(300, 200), mask);
  expect(
    [
      [60, 140],
      [75, 140],
      [150, 20],
    ].map(([x, y]) => wet[y * 300 + x]),
  ).toEqual([1, 0, 1]);
});

longTest("a video's mask comes from its first frame, and its crop follows align", async () => {
  const box = sandbox({ "clip/1.png": harbour(300, 200), "clip/2.png": makePng(300, 200, (x) => x & 255) });
  await box.run(
    "render underwater --video clip --size 300x200 --smooth --set params.amplitudeX=0 --set params.amplitudeY=0 --set params.edges=clamp --set params.tint=none -o a.mp4",
  );
  const preset = {
    effect: "underwater",
    smooth: true,
    coordinates: "picture",
    width: 300,
    height: 100,
    params: { video: "a.mp4", align: [0.5, 1], mask: STROKES, tint: { colour: "red", amount: 1 } },
  };
  const [frame] = await rgbaFrames(preset, [1], { cwd: box.root });
  const isRed = (x, y) => frame[4 * (y * 300 + x)] - frame[4 * (y * 300 + x) + 1] > 200;
  expect(isRed(100, 60)).toBe(true);
  expect(isRed(210, 44)).toBe(false);
});

longTest("guides tint the water and draw the strokes", async () => {
  const box = sandbox({
    "a.png": harbour(300, 200),
    "a.json": { extends: "lake-photo", params: { image: "a.png", mask: STROKES } },
  });
  expect((await box.run("sheet a.json --guides -o guides.png")).status).toBe(0);
  const { width, rgb } = decodePng(box.read("guides.png"));
  const at = (x, y) => [...rgb.subarray(3 * ((8 + Math.floor(y * 533)) * width + 8 + x * 800)).subarray(0, 3)];
  expect(at(0.25, 0.75)[0]).toBeGreaterThan(150);
  expect(at(0.25, 0.15)[0]).not.toBeGreaterThan(150);
  expect(at(0.25, 0.37)).toEqual([255, 225, 0]);
});

test("a lake's horizon is the top of its strokes' water, unless it is stated", async () => {
  const horizonWith = async (params) =>
    (
      await placed(
        { extends: "lake-photo", params: { image: "a.png", mask: STROKES, ...params } },
        { "a.png": harbour(300, 200) },
      )
    ).motion.params.horizon;
  expect(await horizonWith({})).toBeCloseTo(0.44, 1.7);
  expect(await horizonWith({ horizon: 0.7 })).toBeCloseTo(0.7, 2);
});
