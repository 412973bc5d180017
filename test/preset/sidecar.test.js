import { expect, test } from "vitest";
import { sidecarOf } from "../../src/preset/sidecar.js";
import { photoSandbox } from "../support/index.js";
import { makeShot } from "../support/scenes.js";

const SIDECAR = { extends: "builtin:river", params: { image: "a.png", mask: { method: "model" } }, output: "a.mp4" };
const shoot = (more) => photoSandbox({ "shoot/a.png": makeShot(), "shoot/b.png": makeShot("still"), ...more });

test.each(["render", "sheet -o s.png", "mask -o m.png"])(
  "%s takes a photo's sidecar, and says so once",
  async (command) => {
    const box = shoot({ "shoot/a.json": { ...SIDECAR, width: 30, height: 20, frames: 2 } });
    const { stdout, stderr } = await box.run(`${command} shoot/a.png --json`);
    expect(stderr.match(/using its saved preset/g)).toHaveLength(1);
    expect([JSON.parse(stdout).ok, JSON.parse(stdout).choice]).toEqual([true, undefined]);
    expect(box.list("shoot")).toEqual(["a.json", "a.png", "b.png"]);
  },
);

const over = (image, keys) => ({ effect: "lake", ...keys, params: { image, ...keys?.params } });

test.each([
  ["a.json", SIDECAR, true],
  ["a.jsonc", SIDECAR, true],
  ["a.json", over("a.png", { sidecar: true }), true],
  ["a.json", over("a.png"), false],
  ["a.json", { ...SIDECAR, sidecar: false }, false],
  ["a.json", over("b.png", { sidecar: true }), false],
  ["a copy.json", SIDECAR, false],
])("whether %s with %j is the sidecar of a.png is %s", (name, preset, isSidecar) => {
  const box = shoot({ [`shoot/${name}`]: preset });
  expect(sidecarOf(box.path("shoot/a.png"))).toBe(isSidecar ? box.path("shoot", name) : undefined);
});
