import { describe, expect, test } from "vitest";
import { checkPreset, EFFECT_NAMES, loadPreset, openAnimation } from "../../dist/index.js";
import { builtinPresetNames } from "../../src/preset/paths.js";
import { createMotion } from "../../src/scene/motion.js";
import { decodePng } from "../support/decode.js";
import { inTurn, play, refusal, sampled, sandbox } from "../support/index.js";

const SMALL = { width: 96, height: 60 };
const track = (...keyframes) => [
  {
    path: ["v"],
    whole: false,
    keyframes: keyframes.map(([frame, value, ease = "linear"]) => ({ frame, value, ease })),
  },
];
const motionOf = (tracks, loop, v = 0) => createMotion({ v }, tracks, loop, () => {});
const CYCLE = { name: "it", period: 100, advance: ({ v }, frames) => v * frames };

/** The change into each frame from the one before, the seam last. */
async function stepsOf(preset) {
  const { frames, palette, draw } = await openAnimation(preset);
  const distances = Int16Array.from({ length: 65_536 }, (_, pair) => {
    const [a = [], b = a] = [palette[pair >> 8], palette[pair & 255]];
    return a.reduce((sum, value, channel) => sum + Math.abs(value - b[channel]), 0);
  });
  const steps = [];
  for (let frame = 1, before = await draw(0); frame <= frames; frame++) {
    const after = await draw(frame % frames);
    let sum = 0;
    for (let pixel = 0; pixel < after.length; pixel++) sum += distances[(before[pixel] << 8) | after[pixel]];
    steps.push(sum);
    before = after;
  }
  return steps;
}

async function expectSeamless(preset) {
  const steps = await stepsOf(preset);
  const seam = steps.pop();
  expect(seam).toBeLessThanOrEqual(Math.max(...steps));
  // Nor is the first frame repeated at the end.
  expect(seam).toBeGreaterThanOrEqual(Math.min(1, ...steps));
}

describe("seamless", () => {
  test.each(sampled(builtinPresetNames(), (name) => /^(heartquake|ripple|fluid|underwater|terrain)$/.test(name)))(
    "the shipped %s loops, unless it plays once",
    async (name) => {
      const preset = await loadPreset(`builtin:${name}`);
      expect(preset.seamless).toBe(preset.plays !== 1);
      // A smooth preset is the same scene at any size, and this one is quick.
      if (preset.seamless) await expectSeamless(preset.smooth ? { ...preset, ...SMALL } : preset);
    },
  );

  describe.each(sampled([23, 60], (frames) => frames === 23))("in %i frames", (frames) => {
    test.each([
      ...sampled(EFFECT_NAMES, (name) => name !== "sea" && name !== "flow").map((effect) => [effect, {}]),
      ["heartquake", { dampingShift: 10 }],
      ["ripple", { dampingShift: 14 }],
      ["ripple", { splashes: [{ type: "text", text: "Hi", scroll: 2 }, { type: "sine" }] }],
      ["fluid", { mode: "quake", speed: -1 }],
      ["underwater", { mode: "quake" }],
      ["terrain", { camera: { orbit: 3 } }],
    ])("%s with %j", async (effect, params) =>
      expectSeamless(await checkPreset({ effect, params, frames, seamless: true })),
    );
  });

  test.each([
    [{ effect: "underwater", params: { periodFrames: 40.2 } }, 40],
    [{ effect: "fluid" }, 252],
    [{ effect: "fluid", params: { mode: "quake", speed: -2 } }, 80],
    [{ effect: "fluid", params: { speed: 0 } }, 100],
    [{ effect: "terrain" }, 64],
    [{ effect: "terrain", params: { camera: { orbit: 2 } } }, 180],
    [{ effect: "ripple" }, 100],
    [{ effect: "ripple", params: { splashes: [{ type: "trail", period: 70 }] } }, 70],
    [{ effect: "heartquake", post: [{ effect: "underwater" }] }, 64],
  ])("without frames, %j has one natural period of %i", async (preset, frames) => {
    expect((await checkPreset({ ...preset, seamless: true })).frames).toBe(frames);
  });

  test("a whole number of periods is fitted, with a remark where the speed changes by more than a tenth", async () => {
    const warp = (frames, params, seamless) =>
      play({ effect: "underwater", ...SMALL, frames, seamless, params: { image: "builtin:checker", ...params } });
    const fitted = await warp(100, { periodFrames: 64 }, true);
    expect(fitted.indices).toEqual((await warp(100, { periodFrames: 50 }, false)).indices);
    expect(fitted.warnings).toEqual([expect.stringMatching(/2 periods into 100 frames.*1\.28 times/)]);
    expect((await warp(60, { periodFrames: 64 }, true)).warnings).toEqual([]);
    expect((await warp(5, { periodFrames: 64 }, true)).warnings).toEqual([expect.stringMatching(/1 period into/)]);
  });
});

describe("keyframes", () => {
  test.each([
    ["linear", [10, 10, 12.5, 15, 20, 20]],
    ["step", [10, 10, 10, 10, 20, 20]],
    ["in", [10, 10, 10.625, 12.5, 20, 20]],
    ["out", [10, 10, 14.375, 17.5, 20, 20]],
    ["in-out", [10, 10, 11.5625, 15, 20, 20]],
  ])("%s", (ease, expected) => {
    const motion = motionOf(track([4, 10], [8, 20, ease]));
    expect([0, 4, 5, 6, 8, 99].map((frame) => motion.at(frame).v)).toEqual(expected);
  });

  test("a changing speed accumulates phase", () => {
    const phase = motionOf(track([0, 1], [3, 10, "step"])).phase(CYCLE);
    expect([0, 1, 3, 4, 6].map((frame) => phase(frame))).toEqual([0, 1, 3, 13, 33]);
  });

  test("in a loop, values run on round the seam, and a pause stays a pause", () => {
    expect([0, 2, 6, 9].map((frame) => motionOf(track([2, 0], [6, 12]), 10).at(frame).v)).toEqual([4, 0, 12, 6]);
    const phase = motionOf(track([0, 0, "step"], [5, 18, "step"]), 10).phase(CYCLE);
    expect(phase(0)).toBe(0);
    expect(phase(5)).toBe(0);
    expect(phase(6)).toBe(20);
    expect(phase(9, 1)).toBe(100);
  });

  test.each([
    ["fluid", "intensity", 0.3, { intensity: 0.3 }],
    ["underwater", "params.AmplitudeX", 20, { amplitudeX: 20 }],
    ["heartquake", "heightStep", 3, { heightStep: 3 }],
    ["ripple", "light.direction", 90, { light: { direction: 90 } }],
    ["terrain", "sun.azimuth", 40, { sun: { azimuth: 40 } }],
  ])("%s reaches the picture of %s = %f", async (effect, key, value, params) => {
    const keyframes = {
      [key]: [
        { frame: 5, value },
        { frame: 0, value: 1 },
      ],
    };
    const [keyed, fixed] = await Promise.all(
      [{ keyframes }, { params }].map((more) => play({ effect, ...SMALL, frames: 6, palette: "grey", ...more })),
    );
    expect(keyed.indices[5]).toEqual(fixed.indices[5]);
    expect(keyed.indices[2]).not.toEqual(fixed.indices[2]);
  });

  test.each([
    ["fluid", "mode", /cannot be keyframed, as it is not a number; these can: textureScale, speed/],
    ["fluid", "sped", /did you mean "speed"/],
    ["terrain", "waterLevel", /cannot be keyframed, as it is fixed before the first frame/],
    ["terrain", "camera.position", /such as "camera\.position\[0\]"/],
    ["terrain", "camera.position[1]", /state camera\.position in params/],
    ["underwater", "tint.amount", /cannot be keyframed/],
  ])("%s says why %s takes none", async (effect, key, message) => {
    expect((await refusal({ effect, keyframes: { [key]: [{ frame: 0, value: 1 }] } })).message).toMatch(message);
  });

  test("a value that cannot get back to its start in a loop is remarked on", async () => {
    const keyframes = {
      intensity: [
        { frame: 0, value: 0 },
        { frame: 49, value: 1 },
      ],
    };
    expect((await checkPreset({ effect: "fluid", seamless: true, frames: 50, keyframes })).warnings).toEqual([
      expect.stringMatching(/jumps/),
    ]);
  });
});

test("a post pass is the underwater effect applied to each frame, and passes chain", async () => {
  const base = { effect: "fluid", ...SMALL, frames: 4 };
  const passes = [
    { mode: "quake", tint: "water" },
    { mode: "stretch", edges: "mirror" },
  ];
  const box = sandbox({ "base.json": base, "pass.json": { effect: "underwater", ...SMALL } });
  await box.run("render base.json --frame 3 -o 0.png");
  await inTurn(passes, async (params, i) => {
    await box.run([
      "render",
      "pass.json",
      "--set",
      `params=${JSON.stringify(params)}`,
      "--image",
      `${i}.png`,
      "--frame",
      "3",
      "-o",
      `${i + 1}.png`,
    ]);
  });
  const { rgb } = await play({ ...base, post: passes.map((params) => ({ effect: "underwater", params })) });
  expect(rgb[3]).toEqual(decodePng(box.read("2.png")).rgb);
});

describe.each(sampled([false, true], Boolean))("with seamless %s", (seamless) => {
  test.each(EFFECT_NAMES)("%s gives the same frame in any order, and after a warm-up", async (effect) => {
    // At this size these fit their palettes to the frames shown, so a warm-up would change them.
    const preset = {
      effect,
      ...SMALL,
      frames: 12,
      seamless,
      ...(["lake", "flow", "sea", "pixel-art"].includes(effect) && { palette: "ocean" }),
    };
    const { indices } = await play(preset);
    const { draw } = await openAnimation(await checkPreset(preset));
    for (const frame of [9, 2, 11, 0]) expect(Buffer.from(await draw(frame))).toEqual(indices[frame]);
    expect((await play({ ...preset, warmup: 5 })).indices.slice(0, 7)).toEqual(indices.slice(5));
  });
});
