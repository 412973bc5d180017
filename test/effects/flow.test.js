import { expect, test } from "vitest";
import { noise } from "../../src/maths/noise.js";
import { longTest, makePng, play, refusal, rgbaFrames, sandbox } from "../support/index.js";

const [WIDTH, HEIGHT] = [180, 120];
const grain = (x, y) => Math.round(40 + 170 * noise(5, x / 3, y / 3));
const ROCK = [230, 20, 20];
/** A blue river that runs right and then down, between red banks. */
const inRiver = (x, y) => (y >= 15 && y < 55 && x < 160) || (x >= 120 && x < 160 && y >= 15);
const RIVER = makePng(WIDTH, HEIGHT, (x, y) => (inRiver(x, y) ? [0, grain(x, y), 200] : ROCK));
const BEND = [
  [0, 0.29],
  [0.78, 0.29],
  [0.78, 1],
];

function draw(picture, params, keys, numbers) {
  const preset = { extends: "builtin:flow", width: WIDTH, ...keys, params: { image: "a.png", ...params } };
  return rgbaFrames(preset, numbers, { cwd: sandbox({ "a.png": picture }).root });
}

/** The whole shift that best takes a patch of each frame to the frame `gap` later. */
function motionAt(frames, x, y, gap = 4) {
  let best = { cost: Infinity };
  for (let down = -8; down <= 8; down++) {
    for (let across = -8; across <= 8; across++) {
      let cost = 0;
      for (let frame = 0; frame + gap < frames.length; frame += 3) {
        for (let at = 0; at < 121; at++) {
          const pixel = (y - 5 + Math.floor(at / 11)) * WIDTH + x - 5 + (at % 11);
          cost += Math.abs(frames[frame][4 * pixel + 1] - frames[frame + gap][4 * (pixel + down * WIDTH + across) + 1]);
        }
      }
      if (cost < best.cost) best = { cost, shift: [across, down] };
    }
  }
  return best.shift;
}

const difference = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;
const RIVER_KEYS = { arrows: [BEND], mask: {}, speed: 1.25 };

test("the water follows a bend at its speed, and the land is neither moved nor carried", async () => {
  const frames = await draw(RIVER, RIVER_KEYS);
  expect(motionAt(frames, 50, 35)).toEqual([3, 0]);
  expect(motionAt(frames, 140, 95)).toEqual([0, 3]);
  let wrong = 0;
  for (const frame of frames) {
    for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
      const isWater = inRiver(pixel % WIDTH, Math.floor(pixel / WIDTH));
      wrong += Number(
        isWater ? frame[4 * pixel] > 25 : ROCK.some((level, channel) => frame[4 * pixel + channel] !== level),
      );
    }
  }
  expect(wrong).toBe(0);
});

test("with no mask all of it flows, and an arrow has a speed of its own", async () => {
  const arrows = [
    [
      [0.1, 1],
      [0.1, 0],
    ],
    {
      points: [
        [0.9, 1],
        [0.9, 0],
      ],
      speed: 2,
    },
  ];
  const frames = await draw(makePng(WIDTH, HEIGHT, grain), { arrows, speed: 2.5 });
  expect(motionAt(frames, 20, 60, 2)).toEqual([0, -3]);
  expect(motionAt(frames, 160, 60, 2)).toEqual([0, -6]);
});

test("water with no texture gets streaks, which move", async () => {
  const flat = makePng(WIDTH, HEIGHT, () => 200);
  const arrows = [
    [
      [0.5, 0],
      [0.5, 1],
    ],
  ];
  expect(motionAt(await draw(flat, { arrows, speed: 1.25 }), 90, 60).map(Math.sign)).toEqual([0, 1]);
  expect(new Set((await draw(flat, { arrows, streaks: 0 }, {}, [7]))[0])).toEqual(new Set([200, 255]));
});

longTest("it keeps the picture's contrast in every frame, and does not repeat within the loop", async () => {
  const frames = await draw(
    makePng(600, 36, grain),
    {
      arrows: [
        [
          [0, 0.5],
          [1, 0.5],
        ],
      ],
      speed: 2,
    },
    { width: 600 },
  );
  const spread = (levels) => Math.sqrt(levels.reduce((sum, level) => sum + (level - 125) ** 2, 0) / levels.length);
  const ofPicture = spread(Array.from({ length: 600 * 36 }, (_, pixel) => grain(pixel % 600, Math.floor(pixel / 600))));
  for (const frame of frames) expect(spread(frame.filter((_, at) => at % 4 === 1)) / ofPicture).toBeCloseTo(1, 0.6);
  const afterLag = (lag) =>
    [0, 23, 41, 67, 88].reduce((sum, frame) => sum + difference(frames[frame], frames[(frame + lag) % 100]), 0);
  // One frame moves the water further than its grain, so frames can hardly differ more than neighbours do.
  for (let lag = 3; lag <= 50; lag++) expect(afterLag(lag)).toBeGreaterThan(0.75 * afterLag(1));
});

test.each([
  { frames: 7 },
  { frames: 61, fps: 30 },
  {
    frames: 40,
    keyframes: {
      speed: [
        { frame: 0, value: 1 },
        { frame: 20, value: 3 },
      ],
    },
  },
])("the loop has no seam with %j", async (keys) => {
  const frames = await draw(RIVER, RIVER_KEYS, keys);
  const steps = frames.map((frame, index) => difference(frame, frames.at(index - 1)));
  expect(steps[0]).toBeLessThan(1.25 * Math.max(steps[1], steps.at(-1)));
  expect(steps[0]).toBeGreaterThan(0);
});

test("a transparent picture keeps its shape, and takes in no hidden colour", async () => {
  const picture = makePng(WIDTH, HEIGHT, (x, y) => (inRiver(x, y) ? [0, grain(x, y), 200] : [...ROCK, 0]));
  const [frame] = await draw(picture, { arrows: [BEND], background: "transparent" }, {}, [9]);
  const isRight = (pixel) =>
    inRiver(pixel % WIDTH, Math.floor(pixel / WIDTH))
      ? frame[4 * pixel + 3] === 255 && frame[4 * pixel] < 25
      : frame[4 * pixel + 3] === 0;
  expect([...Array(WIDTH * HEIGHT).keys()].every(isRight)).toBe(true);
});

longTest("as a pass it draws what the effect does", async () => {
  const still = {
    effect: "underwater",
    smooth: true,
    coordinates: "picture",
    seamless: true,
    frames: 100,
    width: WIDTH,
    height: HEIGHT,
  };
  const cwd = sandbox({ "a.png": RIVER }).root;
  const pass = {
    ...still,
    params: { image: "a.png", amplitudeX: 0, amplitudeY: 0 },
    post: [{ effect: "flow", params: RIVER_KEYS }],
  };
  const [[passed], [direct]] = await Promise.all(
    [pass, { ...still, effect: "flow", params: { image: "a.png", ...RIVER_KEYS } }].map((preset) =>
      rgbaFrames(preset, [11], { cwd }),
    ),
  );
  expect(passed.equals(direct)).toBe(true);
});

test("alone it moves its own river in a palette; over another picture it asks for arrows", async () => {
  const builtIn = await play({ effect: "flow", frames: 3 });
  expect(builtIn.warnings).toEqual([]);
  expect(builtIn.indices[0].equals(builtIn.indices[1])).toBe(false);
  expect((await play({ effect: "flow", frames: 1, params: { image: "builtin:checker" } })).warnings).toEqual([
    expect.stringMatching(/no arrows/),
  ]);
  expect(
    (
      await refusal({
        effect: "flow",
        params: {
          arrows: [
            [
              [1, 1],
              [1, 1],
            ],
          ],
        },
      })
    ).message,
  ).toMatch(/points nowhere/);
});

const DOWN = [
  [
    [0.5, 0],
    [0.5, 1],
  ],
];
const greenAt = (frame, x, y) => frame[4 * (y * WIDTH + x) + 1];

test("a horizon makes far water slower than near water", async () => {
  const frames = await draw(makePng(WIDTH, HEIGHT, grain), {
    arrows: [
      [
        [0, 0.5],
        [1, 0.5],
      ],
    ],
    horizon: -0.1,
    speed: 3,
  });
  const [[far], [near]] = [motionAt(frames, 90, 20), motionAt(frames, 90, 105)];
  expect(far).toBeGreaterThan(0);
  expect(near).toBeGreaterThanOrEqual(2.5 * far);
});

longTest("with carry set to detail, a ledge stays while ripples pass over it", async () => {
  const ledge = (x, y) => (y >= 50 && y < 70 ? 50 : 160) + Math.round(30 * (noise(5, x / 2, y / 1.5) - 0.5));
  const levelsOf = async (carry) => {
    const frames = await draw(makePng(WIDTH, HEIGHT, ledge), { arrows: DOWN, carry });
    const mean = (frame, y) =>
      Array.from({ length: WIDTH }, (_, x) => greenAt(frame, x, y)).reduce((a, b) => a + b) / WIDTH;
    return {
      frames,
      worst: Math.max(...frames.flatMap((frame) => [Math.abs(mean(frame, 52) - 50), Math.abs(mean(frame, 72) - 160)])),
    };
  };
  const [all, detail] = [await levelsOf("all"), await levelsOf("detail")];
  expect(all.worst).toBeGreaterThan(40);
  expect(detail.worst).toBeLessThan(12);
  expect(motionAt(detail.frames, 90, 100)[1]).toBeGreaterThan(0);
});

longTest("carried detail holds its contrast steadier", async () => {
  const swingOf = async (carry) => {
    const frames = await draw(
      makePng(WIDTH, HEIGHT, (x, y) => Math.round(110 + 40 * noise(5, x / 2, y / 1.5))),
      { arrows: DOWN, carry },
    );
    const contrasts = frames.map((frame) => difference(frame.subarray(4 * WIDTH), frame));
    return Math.max(...contrasts) / Math.min(...contrasts) - 1;
  };
  expect(await swingOf("detail")).toBeLessThan(0.6 * (await swingOf("all")));
});

test("smooth water gets level ripples from the preset river, and no streaks like rain", async () => {
  const [frame] = await draw(
    makePng(WIDTH, HEIGHT, () => 170),
    { arrows: DOWN, mask: false },
    { extends: "river" },
    [9],
  );
  const [across, down] = [4, 4 * WIDTH].map((step) => difference(frame.subarray(step), frame));
  expect(down).toBeGreaterThan(2 * across);
  expect(across).toBeGreaterThan(0);
});

test("with no arrow and no water, it says only that nothing moves", async () => {
  const { root } = sandbox({ "a.png": makePng(60, 40, () => [200, 150, 90]) });
  const { warnings } = await play({ extends: "builtin:river", width: 60, frames: 1, params: { image: "a.png" } }, root);
  expect(warnings).toEqual([expect.stringMatching(/nothing moves/)]);
});
