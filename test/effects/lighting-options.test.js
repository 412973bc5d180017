// Keys that add to an effect's look, and change nothing at their defaults.

import { describe, expect, test } from "vitest";
import { loadPreset, render } from "../../dist/index.js";
import { makePng, rgbaFrames, sandbox } from "../support/index.js";

const reds = (frame) => frame.filter((_, at) => at % 4 === 0);

describe.each([false, true])("ripple, with smooth %s", (smooth) => {
  /** One drop on a grey picture. */
  async function levels(params, frame, drop = {}) {
    const { root } = sandbox({ "grey.png": makePng(81, 81, () => 120) });
    const splashes = [{ type: "drop", x: 40, y: 40, radius: 3, height: -1500, ...drop }];
    const preset = { effect: "ripple", width: 81, height: 81, frames: 200, smooth };
    const all = { image: "grey.png", dampingShift: 8, splashes, ...params };
    return reds((await rgbaFrames({ ...preset, params: all }, [frame], { cwd: root }))[0]);
  }
  const unrest = (values) => values.reduce((sum, value) => sum + Math.abs(value - 120), 0);

  test("rings sends out more rings", async () => {
    const crests = async (rings) => {
      const row = (await levels({}, 45, { rings })).subarray(40 * 81, 40 * 81 + 40);
      return row.filter((value, x) => value < 114 && !(row[x - 1] < 114)).length;
    };
    expect(await crests(4)).toBeGreaterThanOrEqual((await crests(1)) + 2);
  });

  test("open edges let the waves run out", async () => {
    expect(unrest(await levels({ edges: "open" }, 150))).toBeLessThan(unrest(await levels({}, 150)) / 5);
  });

  test("shade and highlight are set apart", async () => {
    const [lit, shaded] = [await levels({ light: { shade: 0 } }, 20), await levels({ light: { highlight: 0 } }, 20)];
    expect(Math.min(...lit)).toBeGreaterThanOrEqual(118);
    expect(Math.max(...lit)).toBeGreaterThan(130);
    expect(Math.min(...shaded)).toBeLessThan(110);
    expect(Math.max(...shaded)).toBeLessThanOrEqual(122);
  });

  test("caustics brighten and darken with no other light", async () => {
    const values = await levels({ light: { shade: 0, highlight: 0, caustics: 2 } }, 20);
    expect(Math.min(...values)).toBeLessThan(112);
    expect(Math.max(...values)).toBeGreaterThan(128);
  });
});

test("relief gives raised water other colours, and leaves flat water alone", async () => {
  const frame = async (relief, splashes) =>
    (await rgbaFrames({ effect: "heartquake", params: { relief, splashes } }, [20]))[0];
  const word = [{ type: "text", text: "HI" }];
  expect((await frame(8, [])).equals(await frame(0, []))).toBe(true);
  expect((await frame(8, word)).equals(await frame(0, word))).toBe(false);
});

test("each island shape, the sun's disc and its glitter give a picture of their own", async () => {
  const low = { azimuth: 0, elevation: 6 };
  const looks = [
    ...["cone", "ridge", "hills", "atoll", "archipelago"].map((shape) => ({ island: { shape }, sun: low })),
    { sun: { ...low, size: 20 } },
    { sun: { ...low, glitter: 2 } },
  ];
  const frames = new Set();
  for (const params of looks)
    frames.add((await rgbaFrames({ effect: "terrain", width: 80, height: 50, params }, [0]))[0].toString("hex"));
  expect(frames.size).toBe(looks.length);
});

test("a built-in preset's lossy brings no warning for other formats", async () => {
  const box = sandbox();
  const warnings = async (overrides) =>
    (await render(await loadPreset("ripple-logo", { overrides }), { output: [box.path("a.png")], frame: 0 })).warnings;
  expect(await warnings({})).toEqual([]);
  expect(await warnings({ lossy: 9 })).toEqual([expect.stringContaining("GIF alone")]);
});

test("crop takes the rows that a wide heartquake loses from its sky alone", async () => {
  const frameOf = async (height, crop) =>
    (await rgbaFrames({ extends: "title", width: 160, height, params: { crop } }, [30]))[0];
  const [whole, wide] = [await frameOf(100, "evenly"), await frameOf(60, "sky")];
  const worst = Math.max(...wide.map((level, at) => Math.abs(level - whole[at + 4 * 160 * 40])));
  expect(worst).toBeLessThanOrEqual(1);
});
