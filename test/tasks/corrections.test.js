// An upgrade, tried with copies of the product under other versions.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle } from "../../src/build/bundle.js";
import { filesIn } from "../histories/project.js";
import { runCommand } from "../support/command.js";
import { longTest, ROOT, sandbox } from "../support/index.js";

const TINY = { width: 8, height: 6, frames: 2 };
const PRESETS = { "p/lava.json": { effect: "fluid", ...TINY }, "p/warp.json": { effect: "underwater", ...TINY } };
const BATCH = "batch p --out-dir m -j 1 --gallery --review";

/** Returns what runs that copy in a folder. `edits` are replacements in its source, by file. */
async function release(version, edits) {
  const copy = sandbox({ "package.json": { version } });
  for (const name of ["presets", "dist/cli.cjs"]) cpSync(join(ROOT, name), copy.path(name), { recursive: true });
  const setup = (bundler) => {
    for (const [filter, from, to] of edits)
      bundler.onLoad({ filter }, ({ path }) => {
        expect(readFileSync(path, "utf8")).toContain(from);
        return { contents: readFileSync(path, "utf8").replace(from, to), loader: "ts" };
      });
  };
  if (edits) await bundle(copy.path("dist"), [{ name: "edits", setup }]);
  const env = { CI: undefined, GITHUB_ACTIONS: undefined, WATER_FX_KERNELS: "off" };
  return (box, args) => runCommand(copy.path("bin", "water-fx.js"), box.root, args.split(" "), env);
}

async function project() {
  const box = sandbox(PRESETS);
  await box.run(BATCH);
  await box.run("snapshot p -j 1");
  return box;
}

test("a later release writes nothing again, and its own records are stale for ours", async () => {
  const box = await project();
  const later = await release("99.10.0");
  const before = filesIn(box.root);
  for (const command of ["batch p --out-dir m --check --gallery", BATCH, "snapshot p -j 1 --update"])
    expect((await later(box, command)).status).toBe(0);
  expect(filesIn(box.root)).toEqual(before);
  await later(box, `${BATCH} --force`);
  expect(await box.run("batch p --out-dir m --check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("water-fx 99.10.0 made it"),
  });
});

longTest("a release with a new key and a correction renders only what that touches, once", async () => {
  const box = await project();
  const row = '{ release: "99.0.0", what: "the colour of lava", touches: ({ effect }) => effect === "fluid" }';
  const later = await release("99.0.1", [
    [/corrections\.ts$/, "Correction[] = [", `Correction[] = [${row},`],
    [/preset.schema\.ts$/, "    smooth: field(", '    madeUp: field(flag(), false, ""),\n    smooth: field('],
    [/underwater.params\.ts$/, "  periodFrames: ", '  madeUp: field(number(0, 9), 3, ""),\n  periodFrames: '],
  ]);
  expect((await later(box, "batch p --out-dir m --check")).stderr).toMatch(
    /lava.gif is stale.*water-fx 99.0.0 corrected the colour of lava.*1 stale, 1 current/s,
  );
  expect((await later(box, BATCH)).stderr).toContain("1 rendered, 1 current");
  expect((await later(box, BATCH)).stderr).toContain("0 rendered, 2 current");
});
