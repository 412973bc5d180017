import { describe, expect, test } from "vitest";
import { checkPreset, loadPreset } from "../../dist/index.js";
import { longTest, makePhoto, makePng, rgbaFrames, sandbox } from "../support/index.js";

const [WIDTH, HEIGHT] = [96, 60];
const STILL = { wind: { strength: 0 }, reflectivity: { near: 1, far: 1 } };
const rows = (frame, from, to, width = WIDTH) => frame.subarray(4 * width * from, 4 * width * to);
const difference = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;

function lake(params, more = {}, numbers = [0, 7], image = makePhoto(WIDTH, HEIGHT)) {
  const { root } = sandbox({ "a.png": image });
  const preset = { effect: "lake", width: WIDTH, height: HEIGHT, smooth: true, frames: 20, ...more };
  return rgbaFrames({ ...preset, params: { image: "a.png", horizon: 0.5, ...params } }, numbers, { cwd: root });
}

const picture = async () => (await lake({ ...STILL, horizon: 1 }))[0];

describe("lake", () => {
  test.each(["reflect", "animate"])("in %s mode, only what lies below the horizon moves", async (mode) => {
    const [first, later] = await lake({ mode });
    expect(rows(later, 0, 30)).toEqual(rows(await picture(), 0, 30));
    expect(difference(rows(first, 45, 60), rows(later, 45, 60))).toBeGreaterThan(1);
  });

  test("still water mirrors the picture, or in animate mode leaves it alone", async () => {
    const [frame] = await lake(STILL);
    for (const depth of [3, 12, 25])
      expect(difference(rows(frame, 30 + depth, 31 + depth), rows(frame, 29 - depth, 30 - depth))).toBeLessThan(1);
    expect((await lake({ ...STILL, mode: "animate" }))[0]).toEqual(await picture());
  });

  test("the water is calmer far away than near by", async () => {
    const [first, later] = await lake({});
    const moved = (from) => difference(rows(first, from, from + 4), rows(later, from, from + 4));
    expect(moved(30)).toBeLessThan(moved(54) / 4);
  });

  test("without flood, the whole picture stands above the water", async () => {
    const [frame] = await lake({ flood: false, horizon: 0.6 }, { height: "auto" });
    expect(frame.length).toBe(4 * WIDTH * 100);
    expect(rows(frame, 0, HEIGHT)).toEqual(await picture());
  });

  test.each(["reflect", "animate"])("a mask keeps a bank as it is, in %s mode", async (mode) => {
    const mask = [
      [48, 0],
      [96, 0],
      [96, 60],
      [48, 60],
    ];
    const [[frame], still] = [await lake({ mode, mask }), await picture()];
    expect(rows(frame, 50, 51).subarray(0, 4 * 40)).toEqual(rows(still, 50, 51).subarray(0, 4 * 40));
    expect(rows(frame, 50, 51)).not.toEqual(rows(still, 50, 51));
  });

  test("a transparent logo has a transparent reflection", async () => {
    const logo = makePng(WIDTH, HEIGHT, (x, y) => [255, 0, 0, x > 30 && x < 60 && y > 10 && y < 30 ? 255 : 0]);
    const [frame] = await lake({ background: "transparent" }, {}, [3], logo);
    const alpha = (x, y) => frame[4 * (y * WIDTH + x) + 3];
    expect(alpha(45, 20)).toBe(255);
    expect(alpha(5, 20)).toBe(0);
    expect(alpha(5, 40)).toBe(0);
    expect(alpha(45, 38)).toBeGreaterThan(100);
  });

  test("the horizon takes keyframes", async () => {
    const keyframes = {
      horizon: [
        { frame: 0, value: 1 },
        { frame: 10, value: 0.5 },
      ],
    };
    const [dry, flooded] = await lake(STILL, { keyframes, seamless: false }, [0, 10]);
    expect(dry).toEqual(await picture());
    expect(flooded).toEqual((await lake(STILL))[0]);
  });

  test.each([7, 31, 100])("a loop of %i frames has no seam", async (frames) => {
    const [first, second, last] = await lake({}, { frames }, [0, 1, frames - 1]);
    expect(difference(last, first) / difference(first, second)).toBeCloseTo(1, 0);
  });

  longTest("a drop's ring is a flat ellipse, and smaller far away", async () => {
    const ringAt = async (y) => {
      const splashes = [{ type: "drop", x: 160, y, radius: 3, height: -2000 }];
      const more = { width: 320, height: 200, seamless: false, frames: 30 };
      const [[calm], [rippled]] = [await lake(STILL, more, [20]), await lake({ ...STILL, splashes }, more, [20])];
      const changed = [...Array(320 * 200).keys()].filter((at) => Math.abs(calm[4 * at] - rippled[4 * at]) > 2);
      const span = (values) => Math.max(...values) - Math.min(...values);
      return { width: span(changed.map((at) => at % 320)), height: span(changed.map((at) => Math.floor(at / 320))) };
    };
    const [far, near] = [await ringAt(145), await ringAt(180)];
    expect(near.height).toBeLessThan(0.55 * near.width);
    expect(far.width).toBeLessThan(0.8 * near.width);
    expect(far.height / far.width).toBeLessThan(near.height / near.width);
  });

  test("a user's own lake.json wins over the built-in preset", async () => {
    const { root: cwd } = sandbox({ "lake.json": { effect: "fluid" } });
    const effects = [
      await loadPreset("lake", { cwd }),
      await checkPreset({ extends: "lake" }, { cwd }),
      await loadPreset("builtin:lake", { cwd }),
    ];
    expect(effects.map(({ effect }) => effect)).toEqual(["fluid", "fluid", "lake"]);
  });
});
