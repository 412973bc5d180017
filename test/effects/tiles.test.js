import { describe, expect, test } from "vitest";
import { differingPixels, makePng, rgbaFrames, sandbox } from "../support/index.js";

const SIDE = 32;
const CLIP = { width: SIDE, height: SIDE, frames: 30 };
const grain = (x, y) => [(x * 53 + y * y * 7) % 64, 80 + ((x * x + y * 29) % 64), 200];

/** A square of RGBA, moved right and down and wrapped round. */
function rolled(rgba, by) {
  const side = Math.sqrt(rgba.length / 4);
  const from = (at) => (at + side - by) % side;
  return Buffer.from(
    rgba.map((_, at) => rgba[4 * (from(Math.floor(at / 4 / side)) * side + from((at >> 2) % side)) + (at & 3)]),
  );
}

describe("ripples that wrap have no edge: moving the picture and the splashes moves the frames", () => {
  test.each([
    ["natural", { palette: "ocean" }, {}],
    ["classic", { palette: "ocean" }, { mode: "classic" }],
    ["smooth", { smooth: true }, { light: { caustics: 1 } }],
    ["smooth and larger", { smooth: true, width: 64, height: 64, design: { width: SIDE, height: SIDE } }, {}],
    ["bare, in a loop", { seamless: true }, { image: false }],
  ])("%s", async (_, keys, params) => {
    const frames = (by) => {
      const box = sandbox({
        "a.png": makePng(SIDE, SIDE, (x, y) => grain((x + SIDE - by) % SIDE, (y + SIDE - by) % SIDE)),
      });
      const place = { x: 15 + by, y: 14 + by };
      const splashes = [
        { type: "drop", ...place, radius: 5 },
        { type: "block", ...place, frame: 4 },
        { type: "text", text: "o", size: 1, ...place, frame: 8, hold: 5 },
      ];
      const preset = {
        effect: "ripple",
        ...CLIP,
        ...keys,
        params: { image: "a.png", edges: "wrap", splashes, ...params },
      };
      return rgbaFrames(preset, [0, 12, 29], { cwd: box.root });
    };
    const [middle, corner] = [await frames(0), await frames(16)];
    expect(corner).toEqual(middle.map((rgba) => rolled(rgba, (16 * (keys.width ?? SIDE)) / SIDE)));
    expect(differingPixels(middle[0], middle[1])).toBeGreaterThan(200);
  });
});

test("pixel art that wraps loses no pixel of a row, and its waves join at top and bottom", async () => {
  const box = sandbox({ "a.png": makePng(SIDE, SIDE, (x) => [7 * x, 100, 200]) });
  const params = { image: "a.png", edges: "wrap", mask: false, sparkles: 0, strength: 3 };
  const frames = await rgbaFrames({ effect: "pixel-art", ...CLIP, params }, undefined, { cwd: box.root });
  const steps = frames.map((rgba) => {
    const rows = Array.from({ length: SIDE }, (_, y) =>
      Array.from({ length: SIDE }, (_, x) => rgba[4 * (y * SIDE + x)] / 7),
    );
    for (const row of rows) expect(row).toEqual(row.map((_, x) => (row[0] + x) % SIDE));
    return rows.map((row, y) => Math.abs(row[16] - rows.at(y - 1)[16]));
  });
  expect(Math.max(...steps.map(([atSeam]) => atSeam))).toBeLessThanOrEqual(
    Math.max(...steps.flatMap((rows) => rows.slice(1))),
  );
});

describe("a replacement texture", () => {
  const files = {
    "a.png": makePng(8, 4, grain),
    "b.png": makePng(32, 32, (x, y) => grain(x >> 2, y >> 3)),
    "c.png": makePng(32, 16, (x) => 255 * (x & 1)),
  };

  test.each(["quake", "swirl", "breathe"])("warps as its original does in %s mode", async (mode) => {
    const { root: cwd } = sandbox(files);
    const frames = (params) => rgbaFrames({ effect: "fluid", ...CLIP, params: { mode, ...params } }, [0, 29], { cwd });
    expect(await frames({ image: "b.png", textureSize: [8, 4] })).toEqual(await frames({ image: "a.png" }));
  });

  test.each([false, true])("shows its detail in a larger frame (smooth: %s)", async (smooth) => {
    const params = { mode: "quake", image: "c.png", textureSize: [8, 4] };
    const preset = { effect: "fluid", smooth, width: 128, height: 8, design: { width: 16, height: 1 }, params };
    const [rgba] = await rgbaFrames(preset, [0], { cwd: sandbox(files).root });
    const row = Array.from({ length: 128 }, (_, x) => rgba[4 * x] > 127);
    expect(row.filter((isLight, x) => isLight && !row[x - 1]).length).toBeCloseTo(32, -0.5);
  });
});
