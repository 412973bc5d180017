import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodePng, hashOf } from "../support/decode.js";
import { inTurn, longTest, play, ROOT, sandbox, VERSION } from "../support/index.js";
import { IS_WINDOWS } from "../support/platform.js";

const BASE = { effect: "heartquake", width: 64, height: 40, frames: 9, params: { splashes: [] } };
const splashAt = (frame) => ({ ...BASE, params: { splashes: [{ type: "drop", frame }] } });
const CI = { env: { CI: "true" } };

test("the shipped presets of the five classic effects match their snapshots", async () => {
  const names = ["heartquake", "ripple", "fluid", "underwater", "terrain"];
  const { stderr } = await sandbox().run(
    ["snapshot", ...names, "--dir", join(ROOT, "test", "__snapshots__"), "-j", "1"],
    CI,
  );
  expect(stderr).toContain("5 passed, 0 failed");
});

longTest("the shipped presets match their snapshots", async () => {
  const { stdout } = await sandbox().run(
    ["snapshot", join(ROOT, "presets"), "--dir", join(ROOT, "test", "__snapshots__"), "--json"],
    CI,
  );
  const { ok, passed, snapshots, obsolete } = JSON.parse(stdout);
  expect(snapshots.filter(({ status }) => status !== "passed")).toEqual([]);
  expect(ok).toBe(true);
  expect(passed).toBeGreaterThan(20);
  expect(obsolete).toEqual([]);
});

test("a missing snapshot fails in CI, and is recorded elsewhere as hashes of pixels and a few pictures", async () => {
  const box = sandbox({ "a.json": splashAt(0) });
  expect(await box.run("snapshot a.json", CI)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a: its snapshot is missing/),
  });
  expect(box.list()).toEqual(["a.json"]);
  expect((await box.run("snapshot a.json")).status).toBe(0);
  const { rgb } = await play(splashAt(0));
  expect(JSON.parse(box.text("__snapshots__/a/snapshot.json"))).toEqual({
    version: 1,
    release: VERSION,
    preset: "../../a.json",
    settings: { ...BASE, params: { splashes: [{ type: "drop" }] } },
    inputs: {},
    width: 64,
    height: 40,
    scale: [1, 1],
    fps: 25,
    plays: 0,
    frames: rgb.map(hashOf),
  });
  expect(box.list("__snapshots__/a")).toEqual(["frame-0000.png", "frame-0004.png", "frame-0008.png", "snapshot.json"]);
  expect(await box.run("snapshot .", CI)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("1 passed, 0 failed"),
  });
});

test("a mismatch is told, pictured and escaped, and --update accepts it", async () => {
  // A name on Windows cannot hold angle brackets.
  const [name, escaped] = IS_WINDOWS ? ["a&'c", "a&amp;&#39;c"] : ["a<b>&'c", "a&lt;b&gt;&amp;&#39;c"];
  const box = sandbox({ [`${name}.json`]: BASE });
  await box.run("snapshot .");
  box.write(`${name}.json`, splashAt(3));
  const { status, stderr } = await box.run("snapshot . --junit out/junit.xml");
  expect(status).toBe(1);
  expect(stderr).toContain("6 of 9 frames differ; the first is frame 3");

  const frame = /-(\d+)-diff/.exec(box.list("__snapshots__/__report__").join())[1];
  const view = (kind) => decodePng(box.read(`__snapshots__/__report__/${name}-${frame}-${kind}.png`)).rgb;
  expect(view("expected")).toEqual((await play(BASE)).rgb[frame]);
  expect(view("actual")).toEqual((await play(splashAt(3))).rgb[frame]);
  expect(view("diff").includes(Buffer.from([255, 0, 48]))).toBe(true);
  const [html, xml] = ["__snapshots__/__report__/index.html", "out/junit.xml"].map(box.text);
  for (const text of [html, xml]) {
    expect(text).toContain(escaped);
    expect(text.includes(name)).toBe(false);
  }
  expect(html.match(/(src|href)="[^"]*/g)).toEqual(['href="data:,']);
  expect(xml).toContain("params.splashes[0] is new");
  expect(box.text("__snapshots__/__report__/.gitignore")).toBe("*\n");
  expect(xml).toContain('tests="1" failures="1" errors="0"');

  expect((await box.run("snapshot . --update", CI)).status).toBe(0);
  expect((await box.run("snapshot .", CI)).status).toBe(0);
  expect(existsSync(box.path("__snapshots__/__report__"))).toBe(false);
});

test.each([
  [{ frames: 7 }, /2 of 9 frames differ; the first is frame 7; it had 9 frames and has 7/],
  [{ width: 40, height: 64 }, /it was 64x40 .* and is 40x64/],
  [{ scale: 2 }, /scale 2x2/],
  [{ fps: 5 }, /fps was 25 and is 5/],
  [{ plays: 1 }, /plays was 0 and is 1/],
])("a change of %j is a mismatch", async (change, message) => {
  const box = sandbox({ "a.json": BASE });
  await box.run("snapshot a.json");
  box.write("a.json", { ...BASE, ...change });
  expect(await box.run("snapshot a.json")).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test("obsolete snapshots are reported, and --update removes only those whose preset is gone", async () => {
  const box = sandbox({ "a.json": BASE, "b.json": BASE, "c.json": BASE });
  await box.run("snapshot .");
  rmSync(box.path("c.json"));
  expect(await box.run("snapshot a.json")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/obsolete.*: c;/),
  });
  await box.run("snapshot a.json --update");
  expect(box.list("__snapshots__")).toEqual(["a", "b"]);
});

test("shards cover every preset once, and do not call each other's snapshots obsolete", async () => {
  const box = sandbox({ "a.json": BASE, "b.json": BASE, "c.json": BASE });
  const runs = await inTurn([1, 2], async (index) =>
    JSON.parse((await box.run(`snapshot . --dir shots --shard ${index}/2 --json`)).stdout),
  );
  expect(runs.map(({ snapshots, obsolete }) => [snapshots.map(({ name }) => name), obsolete])).toEqual([
    [["a", "c"], []],
    [["b"], []],
  ]);
});

test("an empty shard passes, with a test in its JUnit report", async () => {
  const box = sandbox({ "a.json": BASE });
  expect((await box.run("snapshot . --shard 2/2 --junit out.xml")).status).toBe(0);
  expect(box.text("out.xml")).toMatch(/tests="1" failures="0" errors="0".*<testcase /s);
});

test("a damaged snapshot can be recorded again, but a newer one is left alone", async () => {
  const box = sandbox({
    "a.json": BASE,
    "b.json": BASE,
    "__snapshots__/a/snapshot.json": "<<<<<<<",
    "__snapshots__/b/snapshot.json": { version: 2 },
  });
  expect(await box.run("snapshot a.json")).toMatchObject({ status: 2, stderr: expect.stringMatching(/damaged/) });
  expect((await box.run("snapshot a.json -u")).status).toBe(0);
  expect(await box.run("snapshot b.json -u")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/version 2, from a newer/),
  });
  expect(JSON.parse(box.text("__snapshots__/b/snapshot.json"))).toEqual({ version: 2 });
});
