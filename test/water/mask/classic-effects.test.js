import { describe, expect, test } from "vitest";
import { makePng, play, sandbox } from "../../support/index.js";

describe.each([
  ["ripple", {}],
  ["ripple", { mode: "classic" }],
  ["underwater", {}],
  ["underwater", { mode: "quake", tint: "lava" }],
])("a mask on %s with %j", (effect, more) => {
  test("is the same as a polygon or a picture, and keeps all outside it still", async () => {
    const box = sandbox({ "mask.png": makePng(80, 50, (_, y) => (y >= 20 ? 255 : 0)) });
    const render = (mask) =>
      play({ effect, width: 80, height: 50, frames: 30, params: { image: "builtin:pool", mask, ...more } }, box.root);
    const { rgb } = await render([
      [0, 20],
      [80, 20],
      [80, 50],
      [0, 50],
    ]);
    expect((await render("mask.png")).rgb).toEqual(rgb);
    const change = (frame, from, to) =>
      frame.subarray(from, to).reduce((sum, value, at) => sum + Math.abs(value - rgb[0][from + at]), 0);
    const motion = (top, bottom) => rgb.reduce((sum, frame) => sum + change(frame, top * 240, bottom * 240), 0);
    expect(motion(0, 20)).toBe(0);
    expect(motion(20, 22) * 2).toBeLessThan(motion(34, 36));
  });
});
