import { describe, expect, test } from "vitest";
import { noise } from "../../src/maths/noise.js";
import { differingPixels, longTest, makePng, play, rgbaFrames, sampled, sandbox } from "../support/index.js";
import { HORIZON, makeCoast } from "../support/scenes.js";

const [WIDTH, HEIGHT] = [256, 192];
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const green = (frame, x, y) => frame[4 * (y * WIDTH + x) + 1];
const water = (change) => [50 + change, 100 + change, 140 + change].map(Math.round);
/** Crests that lie level, this many pixels apart. */
const crests = (length) => (x, y) => water(25 * Math.sin((2 * Math.PI * y) / length + 2 * noise(1, x / 60, y / 60)));
const choppy = (x, y) =>
  water(90 * Math.max(noise(2, x / 12, y / 2) - 0.5, -0.2) + 20 * (noise(3, x / 30, y / 6) - 0.5));

function draw(colourAt, params, keys, numbers) {
  const cwd = sandbox({ "a.png": makePng(WIDTH, HEIGHT, colourAt) }).root;
  const preset = {
    extends: "builtin:sea",
    width: WIDTH,
    ...keys,
    params: { image: "a.png", mask: false, horizon: 0, ...params },
  };
  return rgbaFrames(preset, numbers, { cwd });
}

/** Pixels a frame at which the pattern in some rows goes down, or across, by least squares. */
function speedOf(frames, from, to, [across, down] = [0, 1]) {
  let [products, squares] = [0, 0];
  for (let frame = 1; frame < frames.length - 1; frame++) {
    for (let y = from; y < to; y++) {
      for (let x = 20; x < WIDTH - 20; x += 3) {
        const slope = green(frames[frame], x + across, y + down) - green(frames[frame], x - across, y - down);
        products -= slope * (green(frames[frame + 1], x, y) - green(frames[frame - 1], x, y));
        squares += slope * slope;
      }
    }
  }
  return products / squares;
}

function overWater(valueAt) {
  let sum = 0;
  for (let y = 30; y < HEIGHT - 2; y++) for (let x = 0; x < WIDTH; x++) sum += valueAt(x, y);
  return sum / (WIDTH * (HEIGHT - 32));
}

const sharpness = (frame) => overWater((x, y) => Math.abs(green(frame, x, y) - green(frame, x, y + 1)));
const change = (a, b) => overWater((x, y) => Math.abs(green(a, x, y) - green(b, x, y)));
const FIRST = range(0, 30);

describe("the waves", () => {
  test.each(
    sampled([
      [0, [0, 1], 1],
      [180, [0, 1], -1],
      [270, [1, 0], 1],
      [90, [1, 0], -1],
    ]),
  )("of a wind from %i degrees go the other way", async (direction, axis, sign) => {
    const frames = await draw(
      (x, y) => water(70 * (noise(4, x / 4, y / 4) - 0.5)),
      { horizon: false, wind: { direction } },
      {},
      FIRST,
    );
    expect(sign * speedOf(frames, 40, 150, axis)).toBeGreaterThan(0.1);
  });

  longTest("that are four times as long go twice as fast, as on deep water", async () => {
    const speedAt = async (length) => {
      const measured = speedOf(await draw(crests(length), { horizon: false }, { frames: 400 }, range(0, 80)), 40, 150);
      // A slope that is taken over two pixels is too low for a short wave.
      return (measured * Math.sin((2 * Math.PI) / length) * length) / (2 * Math.PI);
    };
    const ratio = (await speedAt(16)) / (await speedAt(4));
    expect(ratio).toBeGreaterThan(1.5);
    expect(ratio).toBeLessThan(2.7);
  });

  longTest("of one length in the picture go faster near by, in step with the distance below the horizon", async () => {
    const frames = await draw(crests(7), {}, { frames: 400 }, range(0, 80));
    const ratio = speedOf(frames, 140, 170) / speedOf(frames, 40, 60);
    expect(ratio).toBeGreaterThan(2);
    expect(ratio).toBeLessThan(4.2);
  });

  longTest("follow speed and waveSize", async () => {
    const speedWith = async (params) =>
      speedOf(await draw(crests(9), params, { seamless: false, frames: 30 }), 100, 160);
    const usual = await speedWith({});
    expect((await speedWith({ speed: 0.5 })) / usual).toBeCloseTo(0.5, 1);
    expect((await speedWith({ waveSize: 4 })) / usual).toBeCloseTo(0.5, 1);
  });
});

longTest("every frame has the photo's sharpness, brightness and glints", async () => {
  const [photo] = await draw(choppy, { strength: 0 }, {}, [0]);
  expect(green(photo, 77, 99)).toBe(choppy(77, 99)[1]);
  const brightness = (frame) => overWater((x, y) => green(frame, x, y));
  const glints = (frame) => overWater((x, y) => Number(green(frame, x, y) > 128));
  for (const frame of await draw(
    choppy,
    {},
    {},
    range(0, 12).map((index) => 8 * index),
  )) {
    expect(Math.abs(sharpness(frame) / sharpness(photo) - 1), "sharpness").toBeLessThan(0.12);
    expect(Math.abs(brightness(frame) - brightness(photo)), "brightness").toBeLessThan(1);
    expect(glints(frame) / glints(photo), "glints").toBeGreaterThan(0.7);
  }
});

test.each(sampled([{ frames: 37 }, { frames: 200 }, { frames: 50, fps: 40 }]))(
  "a loop of %j has no seam, and does not repeat",
  async (keys) => {
    const frames = await draw(choppy, {}, keys);
    const steps = frames.map((frame, index) => change(frame, frames[(index + 1) % frames.length]));
    expect(steps.at(-1)).toBeLessThan(1.15 * mean(steps));
    expect(Math.min(...frames.slice(9, -9).map((frame) => change(frame, frames[0])))).toBeGreaterThan(
      1.5 * mean(steps),
    );
  },
);

test("smooth water gets a swell, and a large reflection stays where it is", async () => {
  const [first, later] = await draw((x) => water(x > 100 && x < 150 ? 70 : 0), {}, {}, [0, 25]);
  expect(change(first, later)).toBeGreaterThan(0.7);
  for (const frame of [first, later]) expect(green(frame, 105, 150) - green(frame, 95, 150)).toBeGreaterThan(55);
});

longTest("a breaker keeps its place, and its spray rolls forward", async () => {
  const spray = (x, y) => Array(3).fill(Math.round(215 + 70 * (noise(5, x / 3, y / 3) - 0.5)));
  const frames = await draw((x, y) => (y >= 100 && y < 130 ? spray(x, y) : choppy(x, y)), {}, {}, FIRST);
  for (const frame of frames) {
    expect(mean(range(0, WIDTH).map((x) => green(frame, x, 104))), "inside").toBeGreaterThan(195);
    expect(mean(range(0, WIDTH).map((x) => green(frame, x, 136))), "before it").toBeLessThan(125);
  }
  expect(speedOf(frames, 108, 122)).toBeGreaterThan(0.04);
});

test("with only a photo, its sea moves and its sky and sand are exact", async () => {
  const cwd = sandbox({ "a.png": makeCoast(WIDTH, HEIGHT) }).root;
  const frameOf = async (params) =>
    (await rgbaFrames({ extends: "sea", width: WIDTH, params: { image: "a.png", ...params } }, [9], { cwd }))[0];
  const [photo, frame] = [await frameOf({ strength: 0 }), await frameOf({})];
  const changedIn = (rows, columns) =>
    mean(rows.flatMap((y) => columns.map((x) => Number(green(photo, x, y) !== green(frame, x, y)))));
  expect(changedIn(range(0, Math.floor(HORIZON * HEIGHT) - 1), range(0, WIDTH)), "the sky").toBe(0);
  expect(changedIn(range(175, HEIGHT), range(215, WIDTH)), "the sand").toBe(0);
  expect(changedIn(range(140, 180), range(0, 100)), "the sea").toBeGreaterThan(0.8);
});

describe("a shore", () => {
  const SAND = [220, 195, 150];
  const isRock = (x, y) => x >= 120 && x < 140 && y >= 142 && y < 156;
  const beach = (x, y) => (isRock(x, y) ? [60, 50, 50] : y < 140 ? choppy(x, y) : SAND);
  const line = 140 / HEIGHT;
  const BEACH = {
    mask: [
      [0, 0],
      [1, 0],
      [1, line],
      [0, line],
    ],
    shore: [
      [
        [0, line + 0.01],
        [1, line - 0.01],
      ],
    ],
  };
  const isWater = (frame, x, y) => frame[4 * (y * WIDTH + x) + 2] > frame[4 * (y * WIDTH + x)];
  const runsAt = (frames, x) => frames.map((frame) => range(140, HEIGHT).filter((y) => isWater(frame, x, y)).length);

  longTest(
    "has water that runs up quickly and unevenly, drains slowly, leaves the sand wet, and passes behind a rock",
    async () => {
      const frames = await draw(beach, BEACH);
      const runs = runsAt(frames, 40);
      expect(Math.max(...runs)).toBeGreaterThan(4);
      expect(Math.min(...runs)).toBeLessThan(2);
      expect(Math.max(...runs.slice(0, 100))).not.toBe(Math.max(...runs.slice(110)));
      expect(runsAt(frames, 220)).not.toEqual(runs);
      const top = runs.indexOf(Math.max(...runs));
      expect(runs.at(top - 22)).toBeLessThan(runs[(top + 22) % runs.length]);
      const sand = frames.filter((frame) => !isWater(frame, 40, 144)).map((frame) => green(frame, 40, 144));
      expect(Math.min(...sand.slice(0, -1)), "wet").toBeLessThan(SAND[1] - 10);
      expect(new Set(frames.map((frame) => green(frame, 130, 145))), "the rock").toEqual(new Set([50]));
      expect(new Set(frames.map((frame) => green(frame, 40, 185))), "dry sand").toEqual(new Set([SAND[1]]));
    },
  );

  longTest("is run up further with more surf", async () => {
    const furthest = async (surf) => Math.max(...runsAt(await draw(beach, { ...BEACH, surf }, { frames: 40 }), 40));
    expect(await furthest(2)).toBeGreaterThan(1.5 * (await furthest(1)));
  });

  test("that lies away from the water is said", async () => {
    const { warnings } = await play({
      effect: "sea",
      frames: 1,
      params: {
        mask: [
          [0, 0],
          [320, 0],
          [320, 60],
        ],
        shore: [
          [
            [0, 190],
            [90, 190],
          ],
        ],
      },
    });
    expect(warnings).toEqual([expect.stringMatching(/lie away from the water's edge/)]);
  });
});

longTest("keyframes can raise it from the still photo", async () => {
  const keyframes = {
    strength: [
      { frame: 0, value: 0 },
      { frame: 20, value: 1 },
    ],
  };
  const [still, moving] = await draw(choppy, {}, { keyframes, seamless: false }, [0, 20]);
  expect(differingPixels(still, (await draw(choppy, { strength: 0 }, {}, [0]))[0])).toBe(0);
  expect(change(still, moving)).toBeGreaterThan(5);
});

test("a video is refused, with what to give instead", async () => {
  const { status, stderr } = await sandbox({ "a.mp4": "" }).run("render sea --video a.mp4");
  expect(stderr).toMatch(/sea takes no video; give it a still picture/);
  expect(status).toBe(2);
});

longTest("the tiles of a pool stay in their places", async () => {
  const tiles = (x, y) => water(x % 16 < 2 || y % 16 < 2 ? -45 : 20);
  const [photo] = await draw(tiles, { horizon: false, strength: 0 }, {}, [0]);
  const [frame] = await draw(tiles, { horizon: false, strength: 0.3 }, {}, [30]);
  const [moved] = await draw(tiles, { horizon: false }, {}, [30]);
  expect(change(photo, frame)).toBeGreaterThan(0.5);
  expect(change(photo, moved)).toBeLessThan(9);
});

longTest("on a rocky beach the surf keeps one clean edge, and the rocks stay", async () => {
  const EDGE = 130;
  const isRock = (x, y) => x > 150 && y >= EDGE - 4 && y < EDGE + 16;
  const rockyBeach = (x, y) => {
    if (isRock(x, y)) return [30, 28, 30].map((level) => level + 30 * noise(5, x / 3, y / 3));
    if (y < EDGE) return choppy(x, y);
    return y < EDGE + 4 ? [150, 135, 135] : [226, 190, 156].map((level) => level + 8 * noise(6, x / 4, y / 2));
  };
  const mask = [
    [0, 0],
    [1, 0],
    [1, (EDGE - 4) / HEIGHT],
    [150 / WIDTH, (EDGE - 4) / HEIGHT],
    [150 / WIDTH, EDGE / HEIGHT],
    [0, EDGE / HEIGHT],
  ];
  const shore = [
    [
      [0, EDGE / HEIGHT],
      [1, EDGE / HEIGHT],
    ],
  ];
  const frames = await draw(rockyBeach, { mask, shore }, {}, [0, 20, 40, 66]);
  const isWater = (frame, x, y) => frame[4 * (y * WIDTH + x) + 2] > frame[4 * (y * WIDTH + x)];
  const edgesIn = (frame, x) => range(100, HEIGHT - 1).filter((y) => isWater(frame, x, y) !== isWater(frame, x, y + 1));
  const edges = frames.flatMap((frame) => range(10, 120).map((x) => edgesIn(frame, x)));
  expect(new Set(edges.map(({ length }) => length))).toEqual(new Set([1]));
  expect(Math.max(...edges.flat())).toBeGreaterThan(EDGE + 6);
  const rocks = (frame) => range(EDGE - 3, EDGE + 15).flatMap((y) => range(152, WIDTH).map((x) => green(frame, x, y)));
  for (const frame of frames) expect(rocks(frame)).toEqual(rocks(frames[0]));
});

longTest("faithful surf draws no dark outline on the sand", async () => {
  const beach = (_, y) => (y < 120 ? [230, 230, 230] : [200, 180, 140]);
  const corners = [0, 1, 1, 0].map((x, at) => [x, at < 2 ? 0 : 120 / HEIGHT]);
  const params = { mask: corners, shore: [corners.slice(2)] };
  const darkestOf = async (faithful) => {
    const frames = await draw(beach, { ...params, faithful }, {}, [20, 50, 80]);
    expect(frames.some((frame) => green(frame, 128, 122) > 200)).toBe(true);
    return Math.min(...frames.flatMap((frame) => range(110, 160).map((y) => green(frame, 128, y))));
  };
  expect(await darkestOf(true)).toBeGreaterThanOrEqual(179);
  expect(await darkestOf(false)).toBeLessThan(170);
});
