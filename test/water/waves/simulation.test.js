import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkPreset } from "../../../dist/index.js";
import { pictureLoader } from "../../../src/pictures/load.js";
import { createMotion } from "../../../src/scene/motion.js";
import { simulate } from "../../../src/water/waves/index.js";
import { makePng, sandbox, seeded } from "../../support/index.js";

const SIDE = 64;

async function simulation(splashes, { wet, cwd, seed = 1, loop, ...params } = {}) {
  const preset = await checkPreset({ effect: "ripple", params: { splashes, ...params } }, { cwd });
  const stage = { fps: 25, seed, loop, pictures: pictureLoader(() => {}) };
  const grid = { width: SIDE, height: SIDE, cellAspect: 1, soften: 0, wet };
  const { heightsAt } = await simulate(
    createMotion(preset.params, [], loop, () => {}),
    stage,
    grid,
    [],
  );
  return (frame) => heightsAt(frame).slice();
}

const cellsOf = (heights) =>
  [...heights.keys()].filter((cell) => heights[cell] !== 0).map((cell) => [cell % SIDE, Math.floor(cell / SIDE)]);
const peakOf = (heights) => heights.indexOf(Math.max(...heights));
const at = (x, y) => y * SIDE + x;

test("unforced water dies down at the default damping", async () => {
  const splash = fc.record({
    type: fc.constantFrom("block", "drop"),
    x: fc.nat(63),
    y: fc.nat(63),
    height: fc.integer({ min: -30_000, max: 30_000 }),
  });
  const property = fc.asyncProperty(fc.array(splash, { minLength: 1, maxLength: 5 }), async (splashes) => {
    expect(cellsOf((await simulation(splashes))(600))).toEqual([]);
  });
  await fc.assert(property, seeded(25));
});

test("a drop is round, smooth, and as high as stated", async () => {
  const heights = (await simulation([{ type: "drop", x: 30, y: 20, radius: 10, height: 1000 }]))(0);
  expect([0, 5, 9, 10].map((x) => heights[at(30 + x, 20)])).toEqual([1000, 563, 36, 0]);
  expect(heights[at(33, 24)]).toBe(563);
});

test("splashes repeat with every, and stop after until", async () => {
  const heightsAt = await simulation(
    [{ type: "block", x: 30, y: 30, size: 1, height: 9, frame: 20, every: 50, until: 120 }],
    { dampingShift: 1 },
  );
  expect([...Array(200).keys()].filter((frame) => heightsAt(frame)[at(30, 30)] === 9)).toEqual([20, 70, 120]);
});

test("two steps a frame run the water twice as fast", async () => {
  const [slow, fast] = await Promise.all(
    [1, 2].map((stepsPerFrame) => simulation([{ type: "drop" }], { stepsPerFrame })),
  );
  expect(fast(5)).toEqual(slow(10));
});

describe("rain", () => {
  const rain = { type: "rain", rate: 2500, radius: 1, height: 100 };

  test("falls at its rate, in its area, by the seed", async () => {
    const area = { x: 10, y: 20, width: 8, height: 4 };
    const [one, again, other] = await Promise.all(
      [1, 1, 2].map(async (seed) => (await simulation([{ ...rain, area }], { seed }))(0)),
    );
    expect(cellsOf(one).filter(([x, y]) => x < 10 || x > 18 || y < 20 || y > 24)).toEqual([]);
    // 100 drops, each with a volume of about pi/3 of its height.
    expect(one.reduce((sum, height) => sum + height) / 100 / (Math.PI / 3)).toBeCloseTo(100, -1);
    expect(again).toEqual(one);
    expect(other).not.toEqual(one);
  });

  test("falls only on water, and loses no drops to the land", async () => {
    const wet = new Uint8Array(SIDE * SIDE).map((_, cell) => +(cell % SIDE >= 48));
    const heights = (await simulation([rain], { wet }))(0);
    expect(cellsOf(heights).filter(([x]) => x < 48)).toEqual([]);
    expect(heights.reduce((sum, height) => sum + height)).toBeGreaterThan(8000);
  });
});

test("waves reflect from a shore as they do from the grid's edge", async () => {
  const wet = new Uint8Array(SIDE * SIDE).map((_, cell) => +(cell % SIDE > 10));
  const shore = (await simulation([{ type: "drop", x: 18 }], { wet, stepsPerFrame: 2 }))(12);
  const edge = (await simulation([{ type: "drop", x: 8 }], { stepsPerFrame: 2 }))(12);
  expect(shore.subarray(at(10, 32), at(50, 32))).toEqual(edge.subarray(at(0, 32), at(40, 32)));
});

test("a trail follows its points at an even pace, or a Lissajous curve", async () => {
  const finger = { type: "trail", period: 80, height: 3000, radius: 3 };
  const along = await simulation(
    [
      {
        ...finger,
        points: [
          [10, 10],
          [40, 10],
          [40, 20],
        ],
      },
    ],
    { dampingShift: 1 },
  );
  const near = (heights, x, y) => Math.hypot((peakOf(heights) % SIDE) - x, Math.floor(peakOf(heights) / SIDE) - y);
  expect(Math.max(near(along(0), 10, 10), near(along(40), 30, 10), near(along(70), 40, 15))).toBeLessThanOrEqual(1);
  const curve = await simulation([{ ...finger, lissajous: { radiusX: 20, radiusY: 5, frequencyY: 1 } }], {
    dampingShift: 1,
  });
  expect(near(curve(20), 52, 37)).toBeLessThanOrEqual(1);
});

test("a sine ridge winds about its row and travels", async () => {
  const heightsAt = await simulation(
    [{ type: "sine", y: 30, amplitude: 10, wavelength: 40, period: 80, height: 1000 }],
    {
      dampingShift: 1,
    },
  );
  const crest = (frame, x) => peakOf(heightsAt(frame).filter((_, cell) => cell % SIDE === x));
  expect(crest(0, 10)).toBe(40);
  expect(crest(0, 30)).toBe(20);
  expect(crest(20, 20)).toBe(40);
});

describe("text and stamps", () => {
  const text = { type: "text", text: "L", size: 4, height: 200 };

  test("held text stands evenly at its height, and is gone after until", async () => {
    const heightsAt = await simulation([{ ...text, until: 300 }]);
    expect(new Set(heightsAt(250))).toEqual(new Set([0, 200]));
    expect(cellsOf(heightsAt(500))).toEqual([]);
  });

  test("struck text is added once", async () => {
    const [held, struck] = await Promise.all([true, false].map((hold) => simulation([{ ...text, hold }])));
    expect(struck(0)).toEqual(held(300));
    expect(cellsOf(struck(400))).toEqual([]);
  });

  test("slanted text leans right, and scrolled text moves left", async () => {
    const start = async (more, frame) =>
      (await simulation([{ ...text, ...more }], { dampingShift: 1 }))(frame).findIndex((height) => height > 150) % SIDE;
    expect(await start({ slant: true }, 0)).toBeGreaterThan((await start({}, 0)) + 1);
    expect(await start({ scroll: 0.5 }, 20)).toBe((await start({}, 20)) - 10);
  });

  test("a stamp lifts a shape evenly, or by brightness", async () => {
    const { root: cwd } = sandbox({
      "grey.png": makePng(3, 1, (x) => [0, 102, 255][x]),
      "cut.png": makePng(3, 1, (x) => [0, 0, 0, x === 0 ? 255 : 0]),
    });
    const row = async (more) => [
      ...(await simulation([{ type: "stamp", hold: false, height: 100, x: 11.5, y: 5.5, ...more }], { cwd }))(
        0,
      ).subarray(at(10, 5), at(13, 5)),
    ];
    expect(await row({ image: "grey.png" })).toEqual([0, 0, 100]);
    expect(await row({ image: "grey.png", invert: true })).toEqual([100, 100, 0]);
    expect(await row({ image: "grey.png", mode: "brightness" })).toEqual([0, 40, 100]);
    expect(await row({ image: "cut.png" })).toEqual([100, 0, 0]);
  });
});

test.each([4, 9, 15])(
  "looped heights repeat exactly, with no jolt at the seam, at dampingShift %i",
  async (dampingShift) => {
    const heightsAt = await simulation([{ type: "drop", frame: 7, radius: 8, height: 300 }], {
      dampingShift,
      loop: 31,
    });
    const frames = [...Array(32).keys()].map(heightsAt);
    const steps = frames
      .slice(1)
      .map((frame, i) => frame.reduce((sum, height, cell) => sum + Math.abs(height - frames[i][cell]), 0));
    expect(frames[31]).toEqual(frames[0]);
    expect(steps.pop()).toBeLessThanOrEqual(Math.max(...steps));
  },
);
