import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { checkPreset, EFFECT_NAMES, loadPreset } from "../../dist/index.js";
import { psnr, withoutAlpha } from "../support/decode.js";
import { longTest, rgbaFrames, sampled, sandbox } from "../support/index.js";

const DESIGN = { width: 96, height: 60, fps: 25 };
const POND = [
  [10, 25],
  [90, 20],
  [80, 58],
  [5, 55],
];

const SCENES = [
  ...EFFECT_NAMES.map((effect) => (effect === "sea" ? { effect, params: { shore: [] } } : { effect })),
  {
    effect: "heartquake",
    params: { captions: [{ text: "Hi", size: 2 }], splashes: [{ type: "sine", amplitude: 3, radius: 4 }] },
  },
  { effect: "ripple", params: { image: false, mask: POND, stepsPerFrame: 3 } },
  { effect: "ripple", params: { image: "builtin:sand", fit: "tile", mode: "classic" } },
  { effect: "fluid", params: { view: "floor" } },
  {
    effect: "underwater",
    params: { mask: POND, tint: "slime" },
    keyframes: {
      amplitudeX: [
        { frame: 0, value: 0 },
        { frame: 20, value: 5 },
      ],
    },
  },
  {
    effect: "fluid",
    params: { mode: "breathe" },
    post: [{ effect: "underwater", params: { edges: "overscan", amplitudeX: 3 } }],
  },
];

function averagedDown(rgba, width, height, factor) {
  const sums = new Float64Array(width * height * 3);
  for (let pixel = 0; pixel < rgba.length / 4; pixel++) {
    const at =
      3 * (Math.floor(pixel / (width * factor * factor)) * width + Math.floor((pixel % (width * factor)) / factor));
    for (let channel = 0; channel < 3; channel++) sums[at + channel] += rgba[4 * pixel + channel] / factor ** 2;
  }
  return sums;
}

describe.each([
  [true, 29],
  [false, 21],
])("with smooth %s", (smooth, decibels) => {
  test.each(sampled(SCENES))("three times the size, averaged down, is the same scene: %j", async (scene) => {
    const at = async (factor) =>
      (await rgbaFrames({ ...scene, smooth, design: DESIGN, width: 96 * factor, height: 60 * factor }, [15]))[0];
    expect(psnr(averagedDown(await at(3), 96, 60, 3), withoutAlpha(await at(1)))).toBeGreaterThan(decibels);
  });

  test.each(sampled(SCENES))("at twice the rate, even frames match and odd ones are new: %j", async (scene) => {
    const preset = { ...scene, smooth, design: DESIGN, width: 96, height: 60, frames: 40, seamless: true };
    const [before, after] = await rgbaFrames(preset, [9, 10]);
    const [first, middle, last] = await rgbaFrames({ ...preset, fps: 50 }, [18, 19, 20]);
    expect(first.equals(before)).toBe(true);
    expect(last.equals(after)).toBe(true);
    for (const end of [before, after]) expect(psnr(middle, end)).toBeGreaterThan(psnr(before, after));
    expect(middle.equals(before)).toBe(false);
    expect(middle.equals(after)).toBe(false);
  });
});

// The surf's white edge is only a pixel wide at the smaller size, so it matches a little less well than the scenes above.
longTest("the surf runs as far up the beach at three times the size", async () => {
  const at = async (factor) =>
    (
      await rgbaFrames({ effect: "sea", smooth: true, design: DESIGN, width: 96 * factor, height: 60 * factor }, [15])
    )[0];
  expect(psnr(averagedDown(await at(3), 96, 60, 3), withoutAlpha(await at(1)))).toBeGreaterThan(28);
});

test.each(["heartquake", "ripple", "fluid", "terrain"])(
  "a narrower %s is the middle of the same scene",
  async (effect) => {
    const preset = {
      effect,
      params: effect === "ripple" ? { image: false } : {},
      smooth: true,
      design: DESIGN,
      height: 120,
    };
    const [[wide], [narrow]] = await Promise.all([192, 80].map((width) => rgbaFrames({ ...preset, width }, [12])));
    const middle = sharp(wide, { raw: { width: 192, height: 120, channels: 4 } }).extract({
      left: 56,
      top: 0,
      width: 80,
      height: 120,
    });
    expect(psnr(await middle.toBuffer(), narrow)).toBeGreaterThan(45);
  },
);

test("frames count at the design's rate, and --frame counts those shown", async () => {
  const box = sandbox();
  const render = (flags) => box.run(`render fluid --size 16x10 --design 320x200@25 --frames 100 --fps 60 ${flags}`);
  expect(JSON.parse((await render("-o d/ --json")).stdout).outputs[0]).toMatchObject({ frames: 240, seconds: 4 });
  expect((await render("--frame 239 -o a.png")).status).toBe(0);
  expect((await render("--frame 240 -o a.png")).status).toBe(2);
  expect(box.read("a.png")).toEqual(box.read("d/frame-0239.png"));
});

test.each(["heartquake", "ripple", "fluid"])(
  "a loop of %s stays seamless at a rate that does not divide it",
  async (effect) => {
    const frames = await rgbaFrames({
      effect,
      smooth: true,
      seamless: true,
      design: DESIGN,
      width: 96,
      height: 60,
      frames: 41,
      fps: 60,
    });
    const steps = frames.map((frame, index) => psnr(frame, frames[(index + 1) % frames.length]));
    const seam = steps.pop();
    expect(frames).toHaveLength(98);
    expect(seam).toBeGreaterThanOrEqual(Math.min(...steps) - 0.1);
    expect(seam).toBeLessThan(Infinity);
  },
);

test.each([
  [{}, true],
  [{ "params.light.strength": 2, "params.splashes[0].rate": 9 }, true],
  [{ "params.maskFeather": 20 }, false],
  [{ "params.splashes[0].radius": 8 }, false],
  [{ keyframes: { refractionX: [{ frame: 0, value: 4 }] } }, false],
  [{ post: [{ effect: "underwater", params: { amplitudeX: 2 } }] }, false],
  [{ "params.maskFeather": 20, design: { width: 320, height: 200 } }, true],
])("a larger ripple-lake with %j follows its design: %s", async (overrides, follows) => {
  const { design, warnings } = await loadPreset("ripple-lake", {
    overrides: { width: 640, height: 400, ...overrides },
  });
  expect(design.width).toBe(follows ? 320 : undefined);
  expect(warnings).toEqual(follows ? [] : [expect.stringContaining("--design")]);
});

test.each([
  [{ design: { width: 320 } }, /both its width and its height/],
  [{ design: { fps: 1 }, fps: 100, frames: 20_000 }, /2,000,000 frames; the limit/],
])("%j is refused", (keys, message) => expect(checkPreset({ effect: "fluid", ...keys })).rejects.toThrow(message));
