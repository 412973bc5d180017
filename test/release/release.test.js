// What 1.0.0 made, and a program written against it. Never record these again: a failure here is a broken promise.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeGif } from "../support/decode.js";
import { ROOT, sandbox } from "../support/index.js";

const PINNED = join(ROOT, "test", "release", "1.0.0");

function project() {
  const box = sandbox();
  cpSync(PINNED, box.root, { recursive: true });
  return box;
}

test("its presets draw the frames of its snapshots", () => {
  const { stdout } = project().run("snapshot presets --dir snapshots --json", { env: { CI: "true" } });
  expect(JSON.parse(stdout).snapshots.map(({ name, status }) => (status === "passed" ? status : name))).toEqual(
    Array(21).fill("passed"),
  );
});

test("its manifest opens, and a batch renders the same pictures again", () => {
  const box = project();
  const names = ["fluid-own", "ripple-bare", "underwater-svg"];
  const batch = `batch ${names.map((name) => `presets/${name}.json`).join(" ")} --out-dir media --gallery --json`;
  const { presets, gallery } = JSON.parse(box.run(batch).stdout);
  for (const { outputs } of presets) expect(outputs[0].reason ?? "water-fx changed").toMatch(/water-fx changed/);
  expect(gallery.status).toBe("current");
  for (const name of names) {
    const [now, then] = [box.root, PINNED].map((root) => decodeGif(readFileSync(join(root, "media", `${name}.gif`))));
    expect([now.frames, now.delays, now.repeats]).toEqual([then.frames, then.delays, then.repeats]);
  }
});

test("its program compiles, and prints the same", () => {
  const box = project();
  mkdirSync(box.path("node_modules"));
  symlinkSync(ROOT, box.path("node_modules", "water-fx"), "junction");
  symlinkSync(join(ROOT, "node_modules", "@types"), box.path("node_modules", "@types"), "junction");
  const run = (...args) => execFileSync(process.execPath, args, { cwd: box.root, encoding: "utf8" });
  const flags = "--strict --skipLibCheck --types node --lib es2022 --module nodenext --target es2022".split(" ");
  run(join(ROOT, "node_modules/typescript/bin/tsc"), "program.mts", ...flags);
  expect(run("program.mjs")).toBe(box.text("program.txt"));
});

test("--clean knows its media, and spares those whose preset is elsewhere", () => {
  const box = project();
  rmSync(box.path("presets/ripple-bare.json"));
  expect(box.run("batch builtin:fluid-slime --out-dir media --clean").status).toBe(0);
  expect(box.list("media").filter((name) => name.endsWith(".gif"))).toEqual([
    "fluid-own.gif",
    "fluid-slime.gif",
    "underwater-svg.gif",
  ]);
});
