// Which snapshot is a preset's, and which may be removed, among other packages, repositories and tools.

import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { filesIn } from "../histories/project.js";
import { sandbox } from "../support/index.js";
import { testWithLinks } from "../support/platform.js";

const tiny = (image = "lava") => ({
  effect: "fluid",
  width: 8,
  height: 6,
  frames: 2,
  params: { image: `builtin:${image}` },
});
const CI = { CI: "true" };
const repository = (files) => sandbox({ ".git/HEAD": "", ...files });
const snapshot = (box, cwd, args, env) => box.run(`snapshot ${args} -j 1`, { cwd, env });

function move(box, from, to) {
  mkdirSync(box.path(to, ".."), { recursive: true });
  renameSync(box.path(from), box.path(to));
}

test.each([".worktrees/x", "worktrees/x"])("a strict update at the top leaves the worktree %s alone", async (tree) => {
  const box = repository({ "a.json": tiny(), [`${tree}/.git`]: "gitdir: elsewhere", [`${tree}/a.json`]: tiny() });
  box.write(`${tree}/b.json`, tiny());
  await snapshot(box, tree, ".");
  rmSync(box.path(tree, "b.json"));
  box.write(`${tree}/a.json`, tiny("slime"));
  const theirs = filesIn(box.path(tree));
  const { status, stderr } = await snapshot(box, "", ". --strict --update");
  expect([status, box.list("__snapshots__")]).toEqual([0, ["a"]]);
  expect(/is another repository/.test(stderr)).toBe(!tree.startsWith("."));
  expect(filesIn(box.path(tree))).toEqual(theirs);
});

test("the presets of a submodule are taken when it is named, and from then on", async () => {
  const box = repository({ "p/a.json": tiny(), "p/shared/.git": "gitdir: elsewhere", "p/shared/b.json": tiny() });
  await snapshot(box, "", "p p/shared");
  expect((await snapshot(box, "", "p --strict", CI)).stderr).toMatch(/^(passed.*\n){2}2 passed, 0 failed\n$/);
});

test.each([
  ["packages", "package.json"],
  ["submodules", ".git"],
  ["folders under a home that has a .git", "notes.txt"],
])("of two %s, one does not take the other's snapshot for that of a moved preset", async (_, marker) => {
  const box = repository({ [`a/${marker}`]: "{}", [`b/${marker}`]: "{}", "a/presets/hero.json": tiny() });
  await snapshot(box, "a", "presets");
  move(box, "a/presets/hero.json", "a/presets/sub/hero.json");
  const theirs = filesIn(box.path("a"));
  for (const name of ["hero", "new"]) box.write(`b/presets/${name}.json`, tiny());
  expect((await snapshot(box, "b", "presets/hero.json", CI)).stderr).toContain("its snapshot is missing");
  expect((await snapshot(box, "b", "presets --update")).status).toBe(0);
  expect([box.list("b/__snapshots__"), filesIn(box.path("a"))]).toEqual([["hero", "new"], theirs]);
  expect((await snapshot(box, "a", "presets --strict", CI)).status).toBe(0);
});

test.each([
  ["has its own snapshot", true, false],
  ["has none yet", false, false],
  ["has none, and the top's preset has moved", false, true],
])("from the top, a package's namesake that %s leaves the top's snapshots alone", async (_, isRecorded, hasMoved) => {
  const box = repository({ "presets/hero.json": tiny(), "b/package.json": "{}", "b/presets/hero.json": tiny("slime") });
  await snapshot(box, "", "presets");
  if (isRecorded) await snapshot(box, "b", "presets");
  if (hasMoved) move(box, "presets/hero.json", "presets/sub/hero.json");
  const tops = filesIn(box.path("__snapshots__/hero"));
  expect((await snapshot(box, "", "b/presets", CI)).status).toBe(isRecorded ? 0 : 1);
  box.write("b/presets/hero.json", tiny("water"));
  expect((await snapshot(box, "", "b/presets --update --strict")).status).toBe(0);
  expect(filesIn(box.path("__snapshots__/hero"))).toEqual(tops);
  expect((await snapshot(box, "b", "presets --strict", CI)).status).toBe(0);
});

test("a snapshot is found by its recorded path from any folder, even from outside the project", async () => {
  const box = sandbox({
    "repo/.git/HEAD": "",
    "repo/art/a.json": tiny(),
    "repo/tools/package.json": "{}",
    "out/x": "",
  });
  await snapshot(box, "repo/tools", "../art");
  for (const cwd of ["repo", "repo/art", "out"])
    expect((await box.run(["snapshot", box.path("repo/art")], { cwd, env: CI })).status, cwd).toBe(0);
});

test("a package that is renamed keeps the snapshots that the top has of it", async () => {
  const box = repository({ "a/package.json": "{}", "a/hero.json": tiny() });
  await snapshot(box, "", "a");
  move(box, "a", "c");
  expect((await snapshot(box, "", "c --strict", CI)).status).toBe(0);
});

test("in one --dir, an update does not replace the snapshot of another preset of the same name", async () => {
  const box = repository({ "a/hero.json": tiny(), "b/hero.json": tiny("slime") });
  await snapshot(box, "", "a --dir shots");
  const before = filesIn(box.path("shots"));
  expect(await snapshot(box, "", "b --dir shots --update")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/recorded from a.hero\.json.*not replaced/),
  });
  expect(filesIn(box.path("shots"))).toEqual(before);
});

test.each(['{ "routes": [] }', '{ "version": 1 }', '{ "version": 7 }', "[1]", "null", "not: json"])(
  "another tool's snapshot.json that holds %s is never touched",
  async (text) => {
    const theirs = { "__snapshots__/api/snapshot.json": text, "__snapshots__/__report__/notes.txt": "mine" };
    const box = repository({ "a.json": tiny(), ...theirs });
    expect((await snapshot(box, "", ". --strict --update")).status).toBe(0);
    box.write("api.json", tiny());
    expect((await snapshot(box, "", ". --update")).status).toBe(2);
    expect(Object.keys(theirs).map(box.text)).toEqual(Object.values(theirs));
  },
);

test("a removal is named by its path, and none is made outside the project", async () => {
  const box = sandbox({ "p/a.json": tiny(), "p/b.json": tiny() });
  await snapshot(box, "", "p");
  rmSync(box.path("p/b.json"));
  expect((await snapshot(box, "p", ". --update")).stderr).toContain("it lies outside this project");
  expect(box.list("__snapshots__")).toEqual(["a", "b"]);
  expect((await snapshot(box, "", "p --update")).stderr).toMatch(/removed obsolete __snapshots__.b /);
});

test("a preset that only a worktree still has is gone", async () => {
  const box = repository({ "p/a.json": tiny(), "p/b.json": tiny(), "tree/.git": "gitdir: elsewhere" });
  await snapshot(box, "", "p");
  cpSync(box.path("p"), box.path("tree/p"), { recursive: true });
  rmSync(box.path("p/b.json"));
  await snapshot(box, "", "p --update");
  expect(box.list("__snapshots__")).toEqual(["a"]);
});

testWithLinks(
  "folders that link to each other are walked once, and a linked folder of presets still counts",
  async () => {
    const folders = [...Array(12).keys()].flatMap((index) => [`p/${index}`, `others/${index}`]);
    const box = repository({ "shared/s.json": tiny(), "p/0/a.json": tiny() });
    for (const folder of folders) mkdirSync(box.path(folder), { recursive: true });
    for (const from of folders)
      for (const to of folders.filter((other) => other !== from))
        symlinkSync(box.path(to), box.path(from, to.replace("/", "-")));
    symlinkSync(box.path("shared"), box.path("p/linked"));
    for (const operand of ["p", "p/**/*.json"]) {
      const { snapshots } = JSON.parse((await snapshot(box, "", `${operand} --strict --json`)).stdout);
      expect(snapshots.map(({ path }) => path)).toEqual([box.path("p/0/a.json"), box.path("p/linked/s.json")]);
    }
  },
);

test("a base that is named alone gets a warning", async () => {
  const box = repository({ "p/_base.json": tiny(), "p/a.json": { extends: "_base.json" } });
  for (const command of ["snapshot p/_base.json", "batch p/_base.json --out-dir m"])
    expect((await box.run(command)).stderr).toMatch(/warning: p._base\.json is a base/);
});
