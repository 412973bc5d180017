import { expect, test } from "vitest";
import { loadPreset, openAnimation } from "../../src/index.js";
import { FlagValue } from "../../src/preset/flag-values.js";
import { makePng, sandbox } from "../support/index.js";

const load = (name, overrides) => loadPreset(name, { overrides });
const frameOf = async (...args) => Buffer.from(await (await openAnimation(await load(...args))).draw(20));

test("an item of another type replaces, and one of the same type merges", async () => {
  const first = async (overrides) => (await load("ripple-word", overrides)).params.splashes[0];
  expect(await first({ "params.splashes[0]": { type: "drop" } })).toEqual({
    type: "drop",
    frame: 0,
    radius: 5,
    height: -500,
    rings: 1,
  });
  expect(await first({ "params.splashes[0]": { type: "Text", x: 9 } })).toMatchObject({ text: "water", x: 9 });
  expect(await first({ "params.splashes[0].type": "drop" })).toEqual({
    type: "drop",
    frame: 5,
    until: 89,
    radius: 5,
    height: -330,
    rings: 1,
  });
});

test.each([
  ["ripple", { "params.splashes[1].every": 20 }],
  ["heartquake", { "params.splashes[2].rate": 5 }],
])("setting a default splash of %s keeps all the rest, at any size", async (name, overrides) => {
  const size = { width: 200, height: 90 };
  expect(await frameOf(name, { ...overrides, ...size })).toEqual(await frameOf(name, size));
});

test("an item of any default list can be set", async () => {
  const { params, post } = await load("heartquake", {
    "params.splashes[2].rate": 20,
    "params.water[0]": "red",
    "params.captions[0].text": "hi",
    "post[0].effect": "underwater",
  });
  expect(params).toMatchObject({
    splashes: [{ type: "drop" }, { type: "trail" }, { rate: 20 }],
    captions: [{ text: "hi" }],
  });
  expect(params.water).toHaveLength(10);
  expect(params.water[0]).toEqual([255, 0, 0]);
  expect(post[0].effect).toBe("underwater");
  expect((await load("terrain", { "params.textures.2": "builtin:lava" })).params.textures).toEqual({
    2: "builtin:lava",
  });
  await expect(load("terrain", { "params.camera.position[1]": 5 })).rejects.toThrow(/set the whole list/);
});

const TEXT = "params.splashes.0.text";

test.each([
  ["Two\\nlines", "Two\nlines"],
  ["Not\\\\ntwo", "Not\\ntwo"],
  ["[WIP] Ocean", "[WIP] Ocean"],
  ["[1]", "[1]"],
  ["{}", "{}"],
  ['"Ocean" view', '"Ocean" view'],
  ['"Ocean"', "Ocean"],
])("a key that takes only text reads the flag's %s as %j", async (typed, text) => {
  expect((await load("title", { [TEXT]: new FlagValue(typed) })).params.splashes[0].text).toBe(text);
});

test("a flag's path keeps its backslash, and its broken JSON names the key", async () => {
  const { root } = sandbox({ "art/new.png": makePng(2, 2, () => 9), "[1].png": makePng(2, 2, () => 9) });
  const withFlag = (key, typed) => loadPreset("ripple", { cwd: root, overrides: { [key]: new FlagValue(typed) } });
  expect((await withFlag("params.image", "art\\new.png")).params.image).toMatch(/art.new\.png$/);
  expect((await withFlag("params.mask", "[1].png")).params.mask).toMatch(/\[1\]\.png$/);
  await expect(withFlag("params.mask", "[[0, 1],")).rejects.toThrow(/params\.mask: invalid JSON/);
});

test.each([
  [{ "params.closeness": 2 }, /params\.closeness: unknown key; it is a key of fluid; the keys here/],
  [{ closeness: 2 }, /closeness: unknown key; it is a key of fluid;/],
  [{ "params.wind": {} }, /it is a key of lake or sea;/],
  [{ keyframes: { waveAmp: [{ frame: 0, value: 1 }] } }, /it is a key of terrain/],
])("%j in heartquake names the effect that has it", async (overrides, message) => {
  await expect(load("heartquake", overrides)).rejects.toThrow(message);
});
