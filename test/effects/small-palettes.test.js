import { expect, test } from "vitest";
import { makePng, play, rgbaFrames, sandbox } from "../support/index.js";

test.each([false, true])("with smooth %s, match: brightness keeps the tones of a blue sky", async (smooth) => {
  const box = sandbox({ "a.png": makePng(64, 1, (x) => [100 + 2 * x, 130 + 2 * x - 2, 255]) });
  const preset = {
    effect: "underwater",
    smooth,
    width: 64,
    height: 1,
    frames: 1,
    palette: "amber",
    params: { image: "a.png", amplitudeX: 0, amplitudeY: 0 },
  };
  const [indices] = (await play({ ...preset, match: "brightness" }, box.root)).indices;
  expect([...indices]).toEqual([...indices].sort((a, b) => a - b));
  expect(new Set(indices).size).toBeGreaterThan(55);
  expect(indices[0]).toBeLessThan(140);
  expect(indices[63]).toBeGreaterThan(235);
});

test("heartquake dithers to a short palette, so each band keeps its brightness", async () => {
  const preset = {
    effect: "heartquake",
    frames: 1,
    params: { splashes: [], water: ["white", "black"], sky: "#404040" },
  };
  const bands = ({ rgb: [rgb] }) =>
    [20, 130, 150, 180].map((y) => rgb.subarray(y * 960, (y + 4) * 960).reduce((sum, value) => sum + value) / 3840);
  const wanted = bands(await play(preset));
  const dithered = bands(await play({ ...preset, palette: "mono", dither: "ordered" }));
  for (const [index, level] of dithered.entries()) expect(Math.abs(level - wanted[index])).toBeLessThan(12);
});

test.each([false, true])("with smooth %s, rain as a pass is ripple over the frame", async (smooth) => {
  const base = { effect: "heartquake", smooth, width: 96, height: 60, frames: 6, params: { splashes: [] } };
  const splashes = [{ type: "drop", x: 48, y: 40, height: -2000 }];
  const [[dry], [wet]] = await Promise.all(
    [base, { ...base, post: [{ effect: "ripple", params: { splashes } }] }].map((preset) => rgbaFrames(preset, [5])),
  );
  const changes = (from, to) =>
    [...wet.subarray(from * 384, to * 384)].filter((value, at) => Math.abs(value - dry[from * 384 + at]) > 6).length;
  expect(changes(0, 20)).toBe(0);
  expect(changes(30, 50)).toBeGreaterThan(100);
});
