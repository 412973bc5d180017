import { describe, expect, test } from "vitest";
import { checkPreset, loadPreset } from "../../src/index.js";
import { ENCODINGS } from "../support/encodings.js";
import { makePng, sandbox } from "../support/index.js";

const PICTURE = makePng(2, 2, () => 9);
const meaning = ({ warnings, written, ...preset }) => ({ ...preset, settings: written.settings });

describe("a preset as people save it means the same as a clean one", () => {
  const clean =
    '{\n"effect": "ripple", "description": "Café 5€", "fps": 12.5, "seamless": true,\n"params": { "image": "art/new/été.png", "mode": "classic", "light": { "colour": "#ff6600" } }\n}\n';
  const compare = async (content) => {
    const box = sandbox({ "a.json": clean, "art/new/été.png": PICTURE });
    const expected = await loadPreset(box.path("a.json"));
    expect(expected.params).toMatchObject({ image: box.path("art/new/été.png"), light: { colour: [255, 102, 0] } });
    expect(meaning(await loadPreset(box.write("a.json", content)))).toEqual(meaning(expected));
  };

  test.each(ENCODINGS)("%s", (_, encode) => compare(encode(clean)));
  test.each([
    ["comments", "{\n", "// mine\n{ /* here */\n"],
    ["trailing commas", '"#ff6600" } }', '"#ff6600", }, },'],
    ["letter case", '"effect": "ripple"', '"EFFECT": "Ripple"'],
    ["letter case inside", '"mode": "classic"', '"Mode": "CLASSIC"'],
    ["American spelling", '"colour": "#ff6600"', '"color": [255, 102, 0]'],
    ["quoted values", '12.5, "seamless": true', '"12.5", "seamless": "True"'],
    ["doubled backslashes", "art/new/", "art\\\\new\\\\"],
    ["single backslashes", "art/new/", ".\\art\\new\\"],
    ["single backslashes that are valid escapes", "art/new/", "art\\new/"],
    ["decomposed accents", "été.png", "été.png".normalize("NFD")],
    ["no-break spaces", '"fps": ', '"fps":\u00a0'],
  ])("%s", (_, from, to) => {
    expect(clean).toContain(from);
    return compare(clean.replace(from, to));
  });
});

test("the defaults are the documented ones", async () => {
  expect(await checkPreset({ effect: "heartquake" })).toMatchObject({
    ...{ frames: 100, fps: 25, width: 320, height: 200, scale: [1, 1], dither: "none", seed: 1, warmup: 0 },
    ...{ seamless: false, plays: 0, post: [], output: [], lossy: 0 },
    params: { dampingShift: 4, heightStep: 8, stepsPerFrame: 1 },
  });
});

test("extends merges objects, replaces lists, and keeps each path relative to its own file", async () => {
  const box = sandbox({
    "base/pic.png": PICTURE,
    "base/base.json": { extends: "ripple-word", fps: 10, params: { image: "pic.png", light: { strength: 2 } } },
    "child.json": {
      extends: "base/base.json",
      output: ["out/a.gif", "out/"],
      PARAMS: { light: { direction: 5 }, splashes: [] },
    },
  });
  const preset = await loadPreset("child.json", { cwd: box.root });
  expect(preset).toMatchObject({
    name: "child",
    effect: "ripple",
    fps: 10,
    seamless: true,
    output: [box.path("out/a.gif"), box.path("out/")],
  });
  expect(preset.params).toMatchObject({
    image: box.path("base/pic.png"),
    light: { strength: 2, direction: 5 },
    splashes: [],
  });
  expect(preset.sources).toHaveLength(3);
});

test("a file may extend the built-in preset of its own name", async () => {
  const box = sandbox({ "fluid.json": { extends: "fluid", frames: 3 } });
  expect(await loadPreset("fluid.json", { cwd: box.root })).toMatchObject({ effect: "fluid", frames: 3 });
});

test("overrides reach into lists, and their paths start from the working directory", async () => {
  const box = sandbox({
    "pic.png": PICTURE,
    "sub/a.json": { effect: "heartquake", params: { splashes: [{ type: "drop", x: 1, y: 2 }] } },
  });
  const { params } = await loadPreset("sub/a.json", {
    cwd: box.root,
    image: "pic.png",
    overrides: { "params.splashes[0].x": "7" },
  });
  expect(params).toMatchObject({ sky: box.path("pic.png"), splashes: [{ x: 7, y: 2 }] });
});

test.each([
  [false, false],
  ["navy", [0, 0, 128]],
  [
    ["#000", [1, 2, 3]],
    [
      [0, 0, 0],
      [1, 2, 3],
    ],
  ],
  ["Builtin:Lake", "builtin:lake"],
])("a key of several kinds reads %j", async (sky, expected) => {
  expect((await checkPreset({ effect: "heartquake", params: { sky } })).params.sky).toEqual(expected);
});
