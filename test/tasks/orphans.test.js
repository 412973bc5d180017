import { createHash } from "node:crypto";
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { makePng, sandbox } from "../support/index.js";

const TINY = { effect: "fluid", width: 8, height: 6, frames: 2 };
const BATCH = "--out-dir m -j 1";
const project = () => sandbox({ "p/a.json": TINY, "p/b.json": TINY });
const media = (box) => box.list("m").filter((name) => name !== "water-fx-manifest");

test.each(["p/sub", "q", ".github/presets"])(
  "a preset that moves to %s keeps its snapshot and its media",
  async (folder) => {
    const box = project();
    await box.run("snapshot p -j 1");
    await box.run(`batch p ${BATCH}`);
    mkdirSync(box.path(folder), { recursive: true });
    renameSync(box.path("p/b.json"), box.path(folder, "b.json"));
    for (const command of ["snapshot p/a.json -u", `batch p/a.json ${BATCH} --clean`])
      expect(await box.run(command)).toMatchObject({ status: 0, stderr: expect.stringContaining("may have moved to") });
    expect([box.list("__snapshots__"), media(box)]).toEqual([
      ["a", "b"],
      ["a.gif", "b.gif"],
    ]);
  },
);

test("a snapshot is found from any folder, and a new one joins it", async () => {
  const box = project();
  await box.run("snapshot p -j 1");
  box.write("p/a.json", { ...TINY, params: { image: "builtin:slime" } });
  box.write("p/c.json", TINY);
  expect(await box.run("snapshot a.json c.json -j 1", { cwd: "p" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`using the snapshots in ${box.path("__snapshots__")}`),
  });
  expect(box.list("p")).toEqual(["a.json", "b.json", "c.json"]);
  expect(box.list("__snapshots__")).toEqual(["__report__", "a", "b", "c"]);
});

test("a project within another has its own snapshots, even of the same name", async () => {
  const box = project();
  await box.run("snapshot p -j 1");
  box.write("inner/a.json", { ...TINY, frames: 3 });
  expect((await box.run("snapshot a.json --strict -u", { cwd: "inner" })).status).toBe(0);
  expect([box.list("inner/__snapshots__"), box.list("__snapshots__")]).toEqual([["a"], ["a", "b"]]);
  expect((await box.run("snapshot p --strict -j 1")).status).toBe(0);
});

test("snapshot --strict fails on the snapshot of a deleted preset, in each shard and in JUnit, even if it is damaged", async () => {
  const box = project();
  await box.run("snapshot p -j 1");
  rmSync(box.path("p/b.json"));
  box.write("__snapshots__/b/snapshot.json", "<<<<<<<");
  expect((await box.run("snapshot p")).status).toBe(0);
  expect((await box.run("snapshot p --strict --shard 2/2 --junit r.xml")).status).toBe(1);
  expect(box.text("r.xml")).toMatch(/failures="1"[\s\S]*name="b"/);
  expect((await box.run("snapshot p --strict -u")).status).toBe(0);
  expect(box.list("__snapshots__")).toEqual(["a"]);
});

test("a dropped format fails only a strict check, and only a strict clean removes it, from the gallery too", async () => {
  const box = project();
  await box.run(`batch p ${BATCH} --format gif,apng --gallery`);
  expect((await box.run(`batch p ${BATCH} --check`)).status).toBe(0);
  expect(await box.run(`batch p ${BATCH} --check --strict`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a\.apng is recorded, but this command does not make it[\s\S]*2 obsolete/),
  });
  await box.run(`batch p ${BATCH} --clean`);
  await box.run(`batch p/a.json p/typo.json ${BATCH} --clean --strict`);
  expect(media(box)).toEqual(["a.apng", "a.gif", "b.apng", "b.gif", "index.md"]);
  expect((await box.run(`batch p ${BATCH} --clean --strict --gallery`)).status).toBe(0);
  expect(media(box)).toEqual(["a.gif", "b.gif", "index.md"]);
  expect(box.text("m/index.md")).not.toContain("apng");
});

test("a check names Git LFS where the media are its pointers", async () => {
  const box = project();
  await box.run(`batch p ${BATCH}`);
  const oid = createHash("sha256").update(box.read("m/a.gif")).digest("hex");
  box.write("m/a.gif", `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize 99\n`);
  expect(await box.run(`batch p ${BATCH} --check`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a\.gif is stale: it is a Git LFS pointer.*git lfs pull/),
  });
});

test("the gallery is valid MDX, and one with the old comment is current and is brought up to date", async () => {
  const { compile } = await import("@mdx-js/mdx");
  const box = sandbox({ "p/a {x}.json": { ...TINY, description: "import {all} <of> it" } });
  await box.run(`batch p ${BATCH} --gallery`);
  const page = box.text("m/index.md");
  const compiled = String(await compile(page));
  expect([compiled.includes('"import {all} <of> it"'), compiled.includes("Written by")]).toEqual([true, false]);
  box.write("m/index.md", page.replace(/^# Gallery\n\n\[\/\/\]: # \((.*)\)/, "<!-- $1 -->\n\n# Gallery"));
  await expect(compile(box.text("m/index.md"))).rejects.toThrow();
  expect((await box.run(`batch p ${BATCH} --gallery --check`)).status).toBe(0);
  await box.run(`batch p ${BATCH} --gallery`);
  expect(box.text("m/index.md")).toBe(page);
});

test("a check names Git LFS where a picture, a palette or a font is its pointer", async () => {
  const files = { "t.png": makePng(4, 4, (x) => 60 * x), "c.hex": "000000\nffffff\n" };
  const box = sandbox({ ...files, "a.json": { ...TINY, palette: "c.hex", params: { image: "t.png" } } });
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 99\n`;
  await box.run(`batch a.json ${BATCH}`);
  for (const [name, content] of Object.entries(files)) {
    box.write(name, pointer);
    for (const command of [`batch a.json ${BATCH} --check`, "snapshot a.json", "render a.json"])
      expect((await box.run(command)).stderr, command).toContain(`${name}: it is a Git LFS pointer`);
    box.write(name, content);
  }
  box.write("f.ttf", pointer);
  expect((await box.run("render heartquake-title --set params.captions[0].font=f.ttf")).stderr).toContain("Git LFS");
});

test("a check of media that were changed names image optimisers", async () => {
  const box = project();
  await box.run(`batch p ${BATCH}`);
  box.write("m/a.gif", box.read("m/a.gif").subarray(1));
  expect((await box.run(`batch p ${BATCH} --check`)).stderr).toMatch(
    /a\.gif is stale: the file was changed.*optimiser/,
  );
});
