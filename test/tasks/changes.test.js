import { mkdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { makePng, photoSandbox, sandbox } from "../support/index.js";
import { makeShot } from "../support/scenes.js";

const SMALL = { effect: "ripple", width: 24, height: 16, frames: 4 };
const drop = (x, more) => ({ type: "drop", x, y: 8, ...more });
const drops = (count, height) => Array.from({ length: count }, (_, x) => drop(x % 24, { height }));
const texture = (step) => makePng(8, 8, (x, y) => [step * x, 30 * y, 90]);
const CHECKS = ["snapshot a.json", "batch a.json --out-dir m --check"];

async function recorded(files) {
  const box = sandbox(files);
  await box.run("snapshot a.json");
  await box.run("batch a.json --out-dir m");
  return box;
}

/** The lines of causes, which both commands must print alike. */
async function causesIn(box) {
  const said = [];
  for (const check of CHECKS) said.push((await box.run(check)).stderr.match(/(?<=^ {2}).*/gm));
  expect(said[1]).toEqual(said[0]);
  return said[0];
}

test.each([
  [{ dampingShift: 2 }, {}, ["params.dampingShift was 2 and is 4"]],
  [{}, { light: { direction: 10 }, dampingShift: 4 }, [/^params.light.direction was \d+ and is 10 \(a.json:\d+\)$/]],
  [{ splashes: [drop(3), drop(9)] }, { splashes: [drop(3), drop(12)] }, [/^params.splashes\[1\].x was 9 and is 12/]],
  [{ splashes: drops(50) }, { splashes: [drop(20), ...drops(50)] }, [/^params.splashes\[0\] is new: .*"x": 20/]],
  [{ splashes: [drop(3), drop(9)] }, { splashes: [drop(9)] }, [/^params.splashes\[0\] is gone/]],
  [{ splashes: drops(500, 9) }, { splashes: drops(500, 90) }, [/^params.splashes has changed in 500 of 500 items/]],
  [{ image: "builtin:pool" }, { image: "t.png" }, [/^params.image was "builtin:pool" and is t.png/]],
])("a change of params from %j names its cause", async (before, after, lines) => {
  const box = await recorded({ "a.json": { ...SMALL, params: before }, "t.png": texture(9) });
  box.write("a.json", { ...SMALL, params: after });
  expect(await causesIn(box)).toEqual(lines.map((line) => (line.source ? expect.stringMatching(line) : line)));
});

test("a key in a base and a changed file are named, as data too, and no record holds an absolute path", async () => {
  const base = (shift) =>
    `{\n"extends": "ripple",\n"width": 24, "height": 16, "frames": 4,\n"params": {\n"dampingShift": ${shift}, "image": "../t.png" } }`;
  const box = await recorded({ "a.json": { extends: "p/_base.json" }, "p/_base.json": base(5), "t.png": texture(9) });
  for (const record of ["__snapshots__/a/snapshot.json", "m/water-fx-manifest/a.gif.json"]) {
    expect(box.text(record)).toContain('"extends": "builtin:ripple",\n');
    expect(box.text(record)).not.toContain(box.root.slice(-6));
  }
  box.write("p/_base.json", base(3));
  box.write("t.png", texture(20));
  const changes = [
    { kind: "setting", key: "params.dampingShift", was: 5, is: 3, file: box.path("p/_base.json"), line: 5 },
    { kind: "input", file: box.path("t.png"), message: "t.png has changed" },
  ];
  const json = async (command) => JSON.parse((await box.run(`${command} --json`)).stdout);
  expect((await json(CHECKS[0])).snapshots[0].changes).toMatchObject(changes);
  const inputs = ["a.json", "p/_base.json", "t.png"].map((name) => box.path(name));
  expect((await json(CHECKS[1])).presets).toMatchObject([{ inputs, outputs: [{ changes }] }]);
  expect([(await json("render a.json")).inputs, (await json("validate a.json")).presets[0].inputs]).toEqual([
    inputs,
    inputs,
  ]);
  expect((await box.run("batch a.json --out-dir m")).stderr).toMatch(
    /since params.dampingShift was 5 and is 3.*1 more/,
  );
});

test("a file that has only moved is no cause", async () => {
  const preset = (image, speed) => ({ ...SMALL, effect: "fluid", params: { image, speed } });
  const box = await recorded({ "a.json": preset("t.png", 1), "t.png": texture(9) });
  mkdirSync(box.path("art"));
  renameSync(box.path("t.png"), box.path("art/u.png"));
  box.write("a.json", preset("art/u.png", 9));
  expect(await causesIn(box)).toEqual([expect.stringMatching(/^params.speed was 1 and is 9/)]);
  expect(box.text("__snapshots__/__report__/index.html")).not.toContain("cannot be drawn again");
});

test("a flag is a setting, and a photo follows the file that a flag names", async () => {
  const box = photoSandbox({ "a.png": makeShot(), "mask.png": makePng(6, 4, (_, y) => (y > 1 ? 255 : 0)) });
  const batch = async (flags) =>
    (await box.run(`batch a.png --out-dir m --frames 2 --set params.mask=mask.png ${flags}`)).stderr;
  await batch("--size 24x16");
  box.write(
    "mask.png",
    makePng(6, 4, () => 255),
  );
  expect((await batch("--size 30x16 --check")).match(/(?<=^ {2}).*/gm)).toEqual([
    "width was 24 and is 30 (command line)",
    "mask.png has changed",
  ]);
});

test("frames that differ though nothing has changed say so, with both releases", async () => {
  const box = await recorded({ "a.json": SMALL });
  const stored = JSON.parse(box.text("__snapshots__/a/snapshot.json"));
  box.write("__snapshots__/a/snapshot.json", {
    ...stored,
    release: "1.5.9",
    frames: stored.frames.with(1, "0".repeat(16)),
  });
  expect((await box.run(CHECKS[0])).stderr).toContain(
    `no setting and no file has changed; water-fx 1.5.9 recorded it, and this is ${stored.release}`,
  );
  expect(box.list("__snapshots__/__report__")).toEqual([".gitignore", "a-1-actual.png", "index.html"]);
});

test.each([[undefined], [null], ["text"], [{ effect: "nope", params: [1] }], [{ ...SMALL, seed: 77 }]])(
  "recorded settings of %j decide nothing, and --update mends them",
  async (settings) => {
    const box = await recorded({ "a.json": SMALL });
    const files = ["__snapshots__/a/snapshot.json", "m/water-fx-manifest/a.gif.json"];
    for (const file of files) box.write(file, { ...JSON.parse(box.text(file)), settings });
    for (const check of CHECKS) expect((await box.run(check)).status).toBe(0);
    box.write("a.json", { ...SMALL, seed: 77 });
    for (const check of CHECKS) expect((await box.run(check)).status).toBe(1);
    await box.run("snapshot a.json --update");
    expect(JSON.parse(box.text(files[0])).settings).toEqual({ ...SMALL, seed: 77 });
  },
);
