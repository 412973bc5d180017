// Commands as an ordinary user, who cannot read or write everything and may have no home folder.

import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { ROOT, sandbox } from "../support/index.js";
import { testWithLinks as testWithModes } from "../support/platform.js";
import { makeShot } from "../support/scenes.js";

const TINY = { effect: "fluid", width: 8, height: 6, frames: 2 };
const NOBODY = 54_321;

/** Root may do anything, so it gives the folder and a copy of the product to another user, and becomes that user. */
function asOrdinaryUser(box, folder, mode) {
  const isRoot = process.getuid() === 0;
  const product = sandbox({ "user.cjs": isRoot ? `process.setuid(${NOBODY});` : "" });
  for (const name of ["bin", "dist/cli.cjs", "presets", "package.json"])
    cpSync(join(ROOT, name), product.path(name), { recursive: true });
  for (const { root } of isRoot ? [box, product] : [])
    for (const name of ["", ...readdirSync(root, { recursive: true })]) chownSync(join(root, name), NOBODY, NOBODY);
  chmodSync(box.path(folder), mode);
  onTestFinished(() => chmodSync(box.path(folder), 0o755));
  const node = ["--require", product.path("user.cjs"), product.path("bin", "water-fx.js")];
  const options = { cwd: box.root, encoding: "utf8", env: { ...process.env, CI: "" } };
  return (args) => spawnSync(process.execPath, [...node, ...args.split(" "), "-j", "1"], options);
}

testWithModes.each(["p/locked", "locked"])("nothing is removed where %s cannot be read", async (locked) => {
  const box = sandbox({ ".git/HEAD": "", "p/a.json": TINY, "p/b.json": TINY });
  await box.run("snapshot p -j 1");
  await box.run("batch p --out-dir m -j 1");
  mkdirSync(box.path(locked));
  renameSync(box.path("p/b.json"), box.path(locked, "b.json"));
  const run = asOrdinaryUser(box, locked, 0o000);
  for (const command of ["snapshot p", "batch p --out-dir m"]) {
    const removal = command.startsWith("batch") ? "--clean" : "--update";
    for (const flags of ["--strict", removal, `--strict ${removal}`]) {
      const { status, stderr } = run(`${command} ${flags}`);
      expect([status > 0, stderr], flags).toEqual([true, expect.stringMatching(/error: .*locked.* cannot (be )?read/)]);
    }
  }
  expect([box.list("__snapshots__"), box.list("m")]).toEqual([
    ["a", "b"],
    ["a.gif", "b.gif", "water-fx-manifest"],
  ]);
});

testWithModes("the status and the JUnit report do not depend on the report of the frames", async () => {
  const box = sandbox({ "a.json": TINY });
  await box.run("snapshot a.json");
  box.write("a.json", { ...TINY, params: { speed: 3 } });
  const { status, stderr } = asOrdinaryUser(box, "__snapshots__", 0o555)("snapshot a.json --junit out.xml");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/frames differ.*report is not up to date.*denied/s)]);
  expect(box.text("out.xml").match(/<test\w+ .*time="\d+\.\d+"/g)).toHaveLength(3);
});

testWithModes("a user with no home folder can do all but use the model, and is told what to set", () => {
  const box = sandbox({ "a.json": TINY, "a.png": makeShot(), "__snapshots__/gone/x": "" });
  const homeless = box.write(
    "homeless.cjs",
    'require("node:os").homedir = () => { throw new Error("uv_os_homedir"); };',
  );
  const run = (args) => box.spawn(args, { env: { NODE_OPTIONS: `--require ${homeless}`, XDG_CACHE_HOME: "" } });
  box.write("b.json", TINY);
  run("snapshot b.json");
  renameSync(box.path("b.json"), box.path("c.json"));
  expect(run("snapshot a.json --update")).toMatchObject({ status: 0, stderr: expect.stringContaining("removed") });
  expect(run("doctor")).toMatchObject({ status: 0, stdout: expect.stringMatching(/model +missing.*XDG_CACHE_HOME/) });
  for (const command of ["model", "render a.png"])
    expect(run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining("set HOME, XDG_CACHE_HOME") });
});
