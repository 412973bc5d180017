import { cpSync, existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeGif } from "../support/decode.js";
import { makePng, sampled, sandbox, until } from "../support/index.js";
import { testWithSignals } from "../support/platform.js";

const BASE = { effect: "fluid", width: 32, height: 20, frames: 3 };
const project = () =>
  sandbox({
    "p/_base.json": BASE,
    "p/a.json": { extends: "_base.json" },
    "p/b.json": { ...BASE, params: { image: "t.png" } },
    "p/sub/c.json": { ...BASE, description: "A *bold* <b>[claim]</b>" },
    "p/t.png": makePng(4, 4, (x) => x * 50),
  });
const statuses = async (box, flags = "") => {
  const { presets } = JSON.parse((await box.run(`batch p --out-dir out --json ${flags}`.trim())).stdout);
  return presets.map(({ outputs }) => outputs.map(({ status }) => status).join("+")).join(" ");
};

test("a folder renders to each format, as render would, and is then current in a fresh copy too", async () => {
  const box = project();
  expect((await box.run("batch p --out-dir out --format gif,mp4,png")).status).toBe(0);
  expect(box.list("out")).toEqual([
    "a",
    "a.gif",
    "a.mp4",
    "b",
    "b.gif",
    "b.mp4",
    "c",
    "c.gif",
    "c.mp4",
    "water-fx-manifest",
  ]);
  await box.run("render p/b.json");
  expect(box.read("out/b.gif")).toEqual(box.read("b.gif"));
  const copy = sandbox();
  cpSync(box.root, copy.root, { recursive: true });
  expect(await copy.run("batch p --out-dir out --format gif,mp4,png --check")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("0 stale, 9 current"),
  });
});

test.each(
  sampled([
    ["a parent preset", (box) => box.write("p/_base.json", { ...BASE, fps: 10 }), "stale current current"],
    [
      "a picture",
      (box) =>
        box.write(
          "p/t.png",
          makePng(4, 4, () => 1),
        ),
      "current stale current",
    ],
    ["an output", (box) => box.write("out/c.gif", "scribble"), "current current stale"],
    ["a lost output", (box) => rmSync(box.path("out/a.gif")), "stale current current"],
    ["a damaged record", (box) => box.write("out/water-fx-manifest/b.gif.json", "null"), "current stale current"],
  ]),
)("a change to %s makes just its own output stale", async (_, change, expected) => {
  const box = project();
  await statuses(box);
  change(box);
  expect((await box.run("batch p --out-dir out --check")).status).toBe(1);
  expect(await statuses(box, "--check")).toBe(expected);
  expect(await statuses(box)).toBe(expected.replace("stale", "rendered"));
});

test("saving a preset another way changes nothing, --force renders all, and --check writes nothing", async () => {
  const box = project();
  expect((await box.run("batch p --out-dir out --check --gallery")).status).toBe(1);
  expect(box.list()).toEqual(["p"]);
  await statuses(box);
  box.write("p/a.json", '// note\r\n{ "FPS": 25, "extends": "_base.json", }');
  expect(await statuses(box)).toBe("current current current");
  expect(await statuses(box, "--force")).toBe("rendered rendered rendered");
});

test("globs are expanded, and a bad preset does not stop the rest", async () => {
  const box = project();
  box.write("p/bad.json", { effect: "nope" });
  const { status, stderr } = await box.run("batch p\\*.json gone.json --out-dir out");
  expect(status).toBe(2);
  expect(box.list("out")).toEqual(["a.gif", "b.gif", "water-fx-manifest"]);
  expect(stderr).toMatch(/bad\.json:2: effect/);
  expect(stderr).toContain("2 rendered, 0 current, 2 failed");
});

test("two presets with one output are refused before any work", async () => {
  const box = project();
  box.write("p/sub/A.json", BASE);
  expect(await box.run("batch p --out-dir out")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/would both write/),
  });
  expect(box.list()).toEqual(["p"]);
});

test("one preset's output never replaces another's input", async () => {
  const box = project();
  const texture = box.read("p/t.png");
  box.write("p/t.json", { ...BASE, frames: 1 });
  expect((await box.run("batch p --out-dir p --format png")).stderr).toMatch(/t\.png is an input/);
  expect(box.read("p/t.png")).toEqual(texture);
});

test("shards merge by copying, gallery and all", async () => {
  const box = project();
  for (const index of [1, 2]) {
    await box.run(`batch p --out-dir s${index} --shard ${index}/2 --gallery`);
    cpSync(box.path(`s${index}`), box.path("out"), { recursive: true });
  }
  expect(["s1", "s2"].map((folder) => box.list(folder).filter((name) => name.endsWith(".gif")))).toEqual([
    ["a.gif", "c.gif"],
    ["b.gif"],
  ]);
  expect((await box.run("batch p --out-dir out --check --gallery")).status).toBe(0);
});

test("the gallery escapes names and text, and never replaces somebody's own page", async () => {
  const box = project();
  box.write("p/my (1)#.json", BASE);
  await box.run("batch p --out-dir out --gallery");
  expect(box.text("out/index.md")).toContain("A \\*bold\\* &lt;b&gt;\\[claim\\]&lt;/b&gt;");
  expect(box.text("out/index.md")).toContain("![my (1)\\#](my%20%281%29%23.gif)");
  box.write("out/index.md", "mine");
  expect((await box.run("batch p --out-dir out --gallery")).status).toBe(2);
  expect(box.text("out/index.md")).toBe("mine");
});

testWithSignals.each([1, 2])("an interrupted batch with %i jobs tidies up and resumes", async (jobs) => {
  const box = project();
  box.write("p/z.json", { effect: "fluid", frames: 1_000_000 });
  const { child, ended } = box.start(`batch p --out-dir out --jobs ${jobs}`);
  await until(
    () =>
      ["a", "b", "c"].every((name) => existsSync(box.path(`out/water-fx-manifest/${name}.gif.json`))) &&
      box.list("out").length > 4,
  );
  child.kill("SIGTERM");
  expect(await ended).toBe(143);
  expect(box.list("out")).toEqual(["a.gif", "b.gif", "c.gif", "water-fx-manifest"]);
  box.write("p/z.json", BASE);
  expect(await statuses(box)).toBe("current current current rendered");
});

test("a worker that dies fails only its own preset", () => {
  const box = project();
  const saboteur = box.write(
    "die.cjs",
    'if (process.send) process.on("message", ({ entry }) => entry.name === "a" && process.kill(process.pid, "SIGKILL"));',
  );
  const { status, stderr } = box.spawn("batch p --out-dir out --jobs 2", {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(saboteur)}` },
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/a\.json: its worker died/);
  expect(["b", "c"].map((name) => decodeGif(box.read(`out/${name}.gif`), 4).frames.length)).toEqual([3, 3]);
});

test("the gallery keeps an entry for as long as its media, and a stale one is counted", async () => {
  const box = project();
  await box.run("batch p --out-dir out --gallery");
  const whole = box.text("out/index.md");
  box.write("p/b.json", "{ broken");
  expect((await box.run("batch p/a.json p/b.json --out-dir out --gallery")).stderr).not.toContain("warning");
  expect(box.text("out/index.md")).toBe(whole);
  box.write("p/a.json", { extends: "_base.json", description: "New" });
  expect(await box.run("batch p/a.json --out-dir out --gallery --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("1 stale, 1 current"),
  });
  rmSync(box.path("out/c.gif"));
  await box.run("batch p/a.json --out-dir out --gallery");
  expect(box.text("out/index.md").match(/^## .*/gm)).toEqual(["## a", "## b"]);
});

test("media whose preset is gone are named, and --clean removes only what was recorded", async () => {
  const box = project();
  await box.run("batch p --out-dir out --format gif,png");
  for (const name of ["p/b.json", "p/sub/c.json"]) rmSync(box.path(name));
  for (const name of ["out/mine.gif", "out/c.gif", "out/c/notes.txt"]) box.write(name, "mine");
  expect(await box.run("batch p --out-dir out")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/b\.gif is gone; --clean/),
  });
  expect((await box.run("batch p --out-dir out --clean")).stderr).toMatch(/c\.gif is gone, but it has been changed/);
  expect(box.list("out")).toEqual(["a", "a.gif", "c", "c.gif", "mine.gif", "water-fx-manifest"]);
  expect(box.list("out/c")).toEqual(["notes.txt"]);
});

test("a text input with git's other line endings is current", async () => {
  const files = {
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4">\n<rect width="2" height="2"/>\n</svg>\n',
    "a.hex": "000000\nffffff\n",
  };
  const box = sandbox({ ...files, "p/a.json": { ...BASE, palette: "../a.hex", params: { image: "../a.svg" } } });
  await statuses(box);
  for (const [name, text] of Object.entries(files)) box.write(name, text.replaceAll("\n", "\r\n"));
  expect(await statuses(box, "--check")).toBe("current");
});

test.each([
  ["a glob", ["*.png"]],
  ["a shell's glob", ["a.png", "b.png"]],
])("%s names the pictures that it misses by their spelling, and what would take them", async (_, images) => {
  const picture = makePng(8, 8, (x) => 30 * x);
  const box = sandbox({ "a.png": picture, "b.png": picture, "C.PNG": picture, "other.jpg": picture });
  const batch = (...given) =>
    box.run(["batch", "underwater", "--frames", "1", "--out-dir", "out", "--image", ...given]);
  expect((await batch(...images)).stderr).toContain(
    '*.png does not match C.PNG; to take every spelling, give the folder, or --image "*.{PNG,png}"',
  );
  expect((await batch("*.{PNG,png}")).stderr).not.toContain("warning");
  expect(box.list("out")).toEqual(["C.gif", "a.gif", "b.gif", "water-fx-manifest"]);
});

test.each(["in", "in/**/*"])("a batch over %s into that same folder passes over what it wrote", async (images) => {
  const box = sandbox({ "in/a.png": makePng(8, 8, (x) => 30 * x) });
  const batch = () => box.run(`batch underwater --frames 2 --image ${images} --out-dir in --format gif,png --gallery`);
  expect((await batch()).status).toBe(0);
  expect(await batch()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^(skipped .*\n){2}0 rendered, 2 current, 0 failed\n$/),
  });
});
