import { expect, test } from "vitest";
import { loadPreset, openAnimation } from "../../src/index.js";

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
