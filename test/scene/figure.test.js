import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { checkPreset, openAnimation } from "../../dist/index.js";
import { decodeGif, withoutAlpha } from "../support/decode.js";
import {
  decodeVideo,
  longTest,
  makePhoto,
  makePng,
  play,
  ROOT,
  refusal,
  rgbaFrames,
  sandbox,
} from "../support/index.js";
import { counter, make } from "../support/video.js";

const SIZE = { width: 40, height: 24 };
const CLIP = { ...SIZE, frames: 5 };
const FONT = join(ROOT, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");

/** RGBA frames of `SIZE`, side by side. */
const joined = (frames) =>
  Buffer.concat(
    Array.from({ length: SIZE.height }, (_, y) =>
      frames.map((rgba) => rgba.subarray(4 * SIZE.width * y, 4 * SIZE.width * (y + 1))),
    ).flat(),
  );

/** What a figure in one row with no gap must draw, given the preset of each panel. */
async function sideBySide(presets, cwd) {
  const clips = await Promise.all(presets.map((preset) => rgbaFrames(preset, undefined, { cwd })));
  return clips[0].map((_, frame) => joined(clips.map((clip) => clip[frame])));
}

describe("each panel has the pixels of its own preset", () => {
  const logo = { effect: "ripple", params: { image: "builtin:logo", background: "transparent" } };
  test.each([
    [
      "one effect",
      { effect: "fluid", params: { speed: 3 } },
      [{}, { params: { mode: "breathe" } }],
      [
        { effect: "fluid", params: { speed: 3 } },
        { effect: "fluid", params: { speed: 3, mode: "breathe" } },
      ],
    ],
    [
      "an effect of its own",
      { effect: "fluid", seed: 4, params: { speed: 3 }, post: [{ effect: "underwater" }] },
      [{ effect: "heartquake" }, { effect: "fluid" }],
      [
        { effect: "heartquake", seed: 4 },
        { effect: "fluid", seed: 4 },
      ],
    ],
    [
      "a base of its own",
      { extends: "heartquake" },
      [{}, { extends: "ripple" }],
      [{ extends: "heartquake" }, { extends: "ripple" }],
    ],
    [
      "a design that adds to its base's",
      { design: { fps: 50 } },
      [{ extends: "ripple-pool" }],
      [{ extends: "ripple-pool", design: { fps: 50 } }],
    ],
    [
      "smooth and transparent",
      {},
      [{ effect: "fluid", smooth: true }, logo],
      [{ effect: "fluid", smooth: true }, logo],
    ],
    [
      "an example",
      { effect: "flow" },
      [{}, { params: { image: "builtin:pool" } }],
      [{ effect: "flow" }, { effect: "flow", params: { image: "builtin:pool" } }],
    ],
  ])("with %s", async (_, shared, panels, alone) => {
    const figure = await rgbaFrames({ ...shared, ...CLIP, gap: 0, panels });
    expect(figure).toEqual(await sideBySide(alone.map((preset) => ({ ...preset, ...CLIP }))));
  });

  test("in a GIF, where only the colours that show fit one palette, and on any number of threads", async () => {
    const palette = (tint) => Array.from({ length: 256 }, (_, level) => [level, tint, 255 - level]);
    const panels = [0, 200].map((tint) => ({ effect: "heartquake", palette: palette(tint) }));
    const box = sandbox({ "a.json": { ...CLIP, gap: 0, panels } });
    await box.run("render a.json -o a.gif -o a.apng -o a.webp");
    const expected = (await sideBySide(panels.map((panel) => ({ ...panel, ...CLIP })))).map(withoutAlpha);
    expect(decodeGif(box.read("a.gif"), 4).frames).toEqual(expected);
    expect(decodeVideo(box.path("a.apng")).rgb.subarray(0, expected[0].length)).toEqual(expected[0]);
    expect(await sharp(box.path("a.webp")).removeAlpha().raw().toBuffer()).toEqual(expected[0]);
  });

  longTest("over videos", async () => {
    const box = sandbox();
    make(box, `${counter(5, 25)} a.mkv`);
    const panels = [1, 4].map((amplitudeX) => ({ effect: "underwater", params: { video: "a.mkv", amplitudeX } }));
    const figure = await rgbaFrames({ ...SIZE, gap: 0, panels }, undefined, { cwd: box.root });
    expect(figure).toEqual(
      await sideBySide(
        panels.map((panel) => ({ ...panel, ...SIZE })),
        box.root,
      ),
    );
  });

  longTest("when workers draw, with a fitted palette for each panel", async () => {
    const panels = ["pool", "temple"].map((name) => ({ params: { image: `builtin:${name}` } }));
    const box = sandbox({ "a.json": { effect: "lake", smooth: true, frames: 26, panels } });
    await box.run("render a.json -o one.gif -j 1");
    await box.run("render a.json -o two.gif -j 2");
    expect(box.read("two.gif")).toEqual(box.read("one.gif"));
  });
});

describe("time", () => {
  test("a loop is as long as its longest panel, and a stated speed that this changes is reported", async () => {
    const panels = [10, 20, 19].map((periodFrames) => ({ params: { periodFrames } }));
    const shared = { effect: "underwater", ...SIZE, seamless: true };
    const { indices, warnings } = await play({ ...shared, panels });
    expect(indices).toHaveLength(20);
    expect(warnings).toEqual([expect.stringMatching(/^panels\[2\]: seamless: .* 0\.95 times the stated one$/)]);
    const alone = await sideBySide(panels.map((panel) => ({ ...shared, ...panel, frames: 20 })));
    expect(await rgbaFrames({ ...shared, gap: 0, panels })).toEqual(alone);
  });

  test("panels whose bases have other rates and lengths play in step", async () => {
    const box = sandbox({ "slow.json": { effect: "fluid", fps: 10, frames: 3, scale: 4, output: "x.gif" } });
    const fast = { effect: "fluid", design: { fps: 5 } };
    const figure = await checkPreset({ panels: [{ extends: "slow.json" }, fast], frames: 4 }, { cwd: box.root });
    expect([figure, ...figure.panels].map(({ fps, frames }) => [fps, frames])).toEqual(Array(3).fill([25, 20]));
    expect(figure).toMatchObject({ scale: [1, 1], output: [] });
  });
});

describe("layout", () => {
  const sizeOf = async (keys) => {
    const { width, height } = await openAnimation({ effect: "fluid", frames: 1, ...keys });
    return [width, height];
  };
  /** The letters under a black panel of 100x2. */
  const inkOf = async (label, labels) => {
    const keys = { effect: "fluid", width: 100, height: 2, frames: 1, gap: 0, background: "black", labels };
    const { width, height, rgb } = await play({ ...keys, panels: [{ label }] });
    return { width, height, ink: rgb[0].subarray(600).reduce((sum, level) => sum + level, 0) };
  };

  test.each([
    [1, 1],
    [3, 3],
    [4, 2],
    [5, 3],
    [9, 3],
    [16, 4],
  ])("%d classic panels have %d columns", async (count, columns) => {
    const [width] = await sizeOf({ gap: 0, panels: Array(count).fill({}) });
    expect(width).toBe(320 * columns);
  });

  test("gaps lie between the panels and round them, and an automatic scale suits the whole figure", async () => {
    expect(await sizeOf({ ...SIZE, gap: 3, columns: 2, panels: [{}, {}, { width: 50 }] })).toEqual([109, 57]);
    expect(
      (await checkPreset({ effect: "fluid", ...SIZE, width: 140, scale: "auto", panels: [{}, {}, {}] })).scale,
    ).toEqual([2, 2]);
  });

  test.each([[{ size: 1 }], [{ size: 2, font: FONT }]])(
    "a long label wraps, and loses no letter (%#)",
    async (style) => {
      const one = await inkOf("W", { ...style, colour: "white" });
      for (const label of ["W".repeat(60), "WWW ".repeat(20), "WWWWWW\n".repeat(10).trim()]) {
        const { width, height, ink } = await inkOf(label, { ...style, colour: "white" });
        expect([width, height > 3 * one.height]).toEqual([100, true]);
        expect(ink / one.ink / 60).toBeCloseTo(1, 1);
      }
    },
  );

  test("letters contrast with the background, and a stated palette gains no colour", async () => {
    const figure = { effect: "fluid", ...CLIP, panels: [{ label: "a" }] };
    expect((await play({ ...figure, background: "white" })).palette).toEqual(
      expect.arrayContaining([
        [255, 255, 255],
        [24, 24, 32],
      ]),
    );
    const { palette, warnings } = await play({ ...figure, palette: "cga", background: "red" });
    expect(palette).toHaveLength(4);
    expect(warnings).toEqual([expect.stringContaining("take the nearest colours")]);
  });
});

describe("errors", () => {
  test.each([
    [{ panels: [{}, { params: { mode: "x" } }] }, ["panels[1].params.mode"]],
    [
      { panels: [{ params: { mode: "x" } }, { params: { mode: "x" } }] },
      ["panels[0].params.mode", "panels[1].params.mode"],
    ],
    [{ gap: -1, params: { speed: "x" }, panels: [{}, {}, { effect: "ripple" }] }, ["gap", "params.speed"]],
    [
      { panels: [{ FPS: 5, scale: 2, output: "a.gif", panels: [] }] },
      ["FPS", "scale", "output", "panels"].map((key) => `panels[0].${key}`),
    ],
    [{ panels: [5, { label: "水" }, { extends: "nothing" }] }, ["panels[0]", "panels[1].label", "panels[2].extends"]],
    [{ effect: undefined, panels: [{ effect: "fluid" }, {}] }, ["panels[1].effect"]],
    [{ panels: [] }, ["panels"]],
    [{ panels: Array(65).fill({}) }, ["panels"]],
  ])("name their panel (%#)", async (keys, expected) => {
    const { problems } = await refusal({ effect: "fluid", ...keys });
    expect(problems.map(({ key }) => key)).toEqual(expected);
  });

  test("a figure cannot be a panel, a damaged picture names its panel, and too large a figure is refused first", async () => {
    const box = sandbox({ "f.json": { effect: "fluid", panels: [{}] }, "cut.png": makePhoto(9, 9).subarray(0, 60) });
    const messageOf = async (keys) => (await refusal({ effect: "fluid", ...keys }, box.root)).message;
    const damaged = { params: { image: "cut.png" } };
    expect(await messageOf({ panels: [{ extends: "f.json" }] })).toContain("panels[0].extends: this is a figure");
    expect(await messageOf({ panels: [{}, damaged] })).toMatch(/^panels\[1\]: .*cut.png: /);
    expect(await messageOf({ width: 5000, panels: [damaged, {}] })).toMatch(/^the figure would be 10012x208/);
  });
});

describe("commands", () => {
  const FIGURE = {
    effect: "fluid",
    ...CLIP,
    params: { speed: 2 },
    panels: [{ label: "a" }, { params: { mode: "breathe" } }, { extends: "_base.json" }],
  };
  const files = (speed = 1) => ({
    "a.json": FIGURE,
    "_base.json": { effect: "fluid", params: { speed, image: "t.png" } },
    "t.png": makePhoto(8, 8),
  });

  test("flags reach the panels, and one that none takes is reported", async () => {
    const box = sandbox({
      "a.json": { ...CLIP, gap: 0, panels: [{ effect: "fluid" }, { effect: "heartquake" }] },
      "t.png": makePhoto(8, 8),
    });
    const { stderr } = await box.run(
      "render a.json --image t.png --seed 3 --set panels[1].params.splashes[0].height=900 --set params.speed=2",
    );
    expect(stderr).toContain("params.speed has no effect, because no panel takes it");
    const overrides = { "params.splashes[0].height": 900 };
    const fluid = await rgbaFrames({ effect: "fluid", ...CLIP, params: { image: box.path("t.png") } });
    const voxels = await rgbaFrames({ effect: "heartquake", ...CLIP, seed: 3 }, undefined, {
      overrides,
      image: box.path("t.png"),
    });
    expect(decodeGif(box.read("a.gif"), 4).frames).toEqual(
      fluid.map((rgba, frame) => withoutAlpha(joined([rgba, voxels[frame]]))),
    );
    const mixed = await checkPreset(
      { panels: [{ effect: "terrain" }, { effect: "fluid" }] },
      { image: "builtin:pool" },
    );
    expect(mixed.panels[1].params.image).toBe("builtin:pool");
    expect((await box.run("render fluid --frames 1 --set gap=2")).stderr).toContain(
      "gap has no effect, because there are no panels",
    );
  });

  test("a snapshot and a batch follow every panel, and name what has changed", async () => {
    const box = sandbox(files());
    for (const command of ["snapshot a.json", "batch a.json --out-dir m", "batch a.json --out-dir m --check"])
      expect((await box.run(command)).status).toBe(0);
    box.write("_base.json", files(5)["_base.json"]);
    box.write("a.json", { ...FIGURE, params: { speed: 3 }, panels: FIGURE.panels.with(0, { label: "b" }) });
    for (const command of ["snapshot a.json", "batch a.json --out-dir m --check"])
      expect((await box.run(command)).stderr.match(/(?<=^ {2}).*/gm)).toEqual([
        "params.speed was 2 and is 3 (a.json:7)",
        'panels[0].label was "a" and is "b" (a.json:11)',
        "panels[2].params.speed was 1 and is 5 (_base.json:4)",
      ]);
    expect(box.text("__snapshots__/__report__/index.html")).not.toContain("cannot be drawn again");
    const { presets } = JSON.parse((await box.run("validate a.json --json")).stdout);
    expect(presets[0].inputs).toEqual(["a.json", "_base.json", "t.png"].map((name) => box.path(name)));
  });

  test("the media of a figure are current in a copy of its folder, until a panel's file changes", async () => {
    const [box, copy] = [sandbox(files()), sandbox(files())];
    await box.run("batch a.json --out-dir m");
    for (const name of ["m/a.gif", "m/water-fx-manifest/a.gif.json"]) copy.write(name, box.read(name));
    expect((await copy.run("batch a.json --out-dir m --check")).status).toBe(0);
    copy.write(
      "t.png",
      makePng(8, 8, () => 9),
    );
    expect((await copy.run("batch a.json --out-dir m --check")).stderr).toContain("t.png has changed");
  });

  test("sheets and size limits take a figure, and masks say that they cannot", async () => {
    const box = sandbox(files());
    for (const command of [
      "sheet a.json -o s.png",
      "sheet a.json --plain -o p.png",
      "render a.json --max-size 9KB -o a.gif -o a.mp4",
    ])
      expect((await box.run(command)).status).toBe(0);
    expect(box.read("a.gif").length).toBeLessThanOrEqual(9000);
    expect(await box.run("mask a.json -o m.png")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("this is a figure"),
    });
  });

  test("a sweep to an animated format is the figure of its values", async () => {
    const panels = [2, 4].map((speed) => ({ label: `speed = ${speed}`, params: { speed } }));
    const box = sandbox({ "a.json": { extends: "fluid", ...SIZE, panels } });
    await box.run("render a.json");
    await box.run("sheet fluid --size 40x24 --sweep params.speed=2,4 -o b.gif");
    expect(box.read("b.gif")).toEqual(box.read("a.gif"));
    for (const wrong of [
      "fluid --sweep fps=5,9",
      "fluid --sweep seed=1,2 --frame 1",
      "fluid",
      "a.json --sweep seed=1,2",
    ])
      expect((await box.run(`sheet ${wrong} -o c.gif`)).status).toBe(2);
  });
});
