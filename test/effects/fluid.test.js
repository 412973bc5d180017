import { expect, test } from "vitest";
import { psnr } from "../support/decode.js";
import { play } from "../support/index.js";

test("a speed of 0 stands still, and an intensity of 0 does not warp", async () => {
  for (const params of [{ speed: 0 }, { intensity: 0 }]) {
    const { indices } = await play({ effect: "fluid", frames: 9, params });
    expect(indices[8]).toEqual(indices[0]);
  }
});

test("the floor has a still sky, and its distance is calmer than its foreground even without fog", async () => {
  const { rgb } = await play({ effect: "fluid", frames: 2, params: { view: "floor", fog: 0, pitch: 0 } });
  const change = (top, bottom) => psnr(...rgb.map((frame) => frame.subarray(top * 960, bottom * 960)));
  expect(change(0, 100)).toBe(Infinity);
  expect(change(100, 115)).toBeGreaterThan(change(185, 200) + 10);
});
