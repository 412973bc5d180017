// What each release made, and a program written against it. Never record these again: a failure here is a broken promise.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeGif } from "../support/decode.js";
import { longTest, ROOT, sampled, sandbox } from "../support/index.js";

const FONTS = [
  "dejavu-fonts-ttf/ttf/DejaVuSans.ttf",
  "@fontsource/noto-sans/files/noto-sans-cyrillic-700-normal.woff2",
];

const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
const pinned = (release) => join(ROOT, "test", "release", release);

function copyInto(box, release, folder) {
  cpSync(pinned(release), box.path(folder), { recursive: true });
  for (const font of FONTS)
    box.write(join(folder, "fonts", basename(font)), readFileSync(join(ROOT, "node_modules", font)));
  return box;
}

const project = (release) => copyInto(sandbox(), release, "");

const presetsNamed = (...names) => [names.map((name) => `presets/${name}.json`).join(" "), names];

const RELEASES = [
  ["1.0.0", 21, ...presetsNamed("fluid-own", "ripple-bare", "underwater-svg")],
  ["1.1.0", 24, ...presetsNamed("frames-folder", "lake-classic", "logo-palette")],
  ["1.2.0", 24, "presets/lake-photo-strokes.json --image files/photos --size 48xauto", ["east", "west"]],
  ["1.3.0", 20, ...presetsNamed("pixel-art-reflect", "sea-auto")],
  ["1.4.0", 15, ...presetsNamed("lake-model-mask", "sea-faithful")],
  ["1.5.0", 12, ...presetsNamed("lake-model-mask", "sea-calm-classic")],
];

describe.each(sampled(RELEASES, ([release]) => ["1.0.0", "1.5.0"].includes(release)))(
  "release %s",
  (release, count, batched, media) => {
    test("its presets draw the frames of its snapshots", async () => {
      const { stdout } = await project(release).run("snapshot presets --dir snapshots --json", { env: { CI: "true" } });
      expect(JSON.parse(stdout).snapshots.map(({ name, status }) => (status === "passed" ? status : name))).toEqual(
        Array(count).fill("passed"),
      );
    });

    test("its manifest opens, and a batch renders the same pictures again", async () => {
      const box = project(release);
      const batch = `batch ${batched} --out-dir media --gallery --json`;
      const { presets, gallery } = JSON.parse((await box.run(batch)).stdout);
      // A record that could not be read would give "not in the manifest".
      expect(presets.map(({ outputs }) => outputs[0].reason)).toEqual(
        media.map(() => "water-fx 1.5.0 or earlier made it, with the old signature"),
      );
      expect(gallery.status).toBe("current");
      for (const name of media) {
        const [now, then] = [box.root, pinned(release)].map((root) =>
          decodeGif(readFileSync(join(root, "media", `${name}.gif`))),
        );
        expect(now.frames.map(digest)).toEqual(then.frames.map(digest));
        expect(now.delays).toEqual(then.delays);
        expect(now.repeats).toEqual(then.repeats);
      }
    });
  },
);

longTest("the program of each release compiles, and prints the same", () => {
  const releases = readdirSync(pinned("")).filter((name) => /^\d/.test(name));
  const box = sandbox();
  for (const release of releases) copyInto(box, release, release);
  mkdirSync(box.path("node_modules"));
  symlinkSync(ROOT, box.path("node_modules", "water-fx"), "junction");
  symlinkSync(join(ROOT, "node_modules", "@types"), box.path("node_modules", "@types"), "junction");
  const run = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
  const flags = "--strict --skipLibCheck --types node --lib es2022 --module nodenext --target es2022".split(" ");
  const programs = releases.map((release) => `${release}/program.mts`);
  run(box.root, join(ROOT, "node_modules/typescript/bin/tsc"), ...programs, ...flags);
  expect(releases).toContain("1.5.0");
  for (const release of releases)
    expect(run(box.path(release), "program.mjs"), release).toBe(box.text(`${release}/program.txt`));
});

test("--clean knows the media of 1.0.0, and spares those whose preset is elsewhere", async () => {
  const box = project("1.0.0");
  rmSync(box.path("presets/ripple-bare.json"));
  expect((await box.run("batch builtin:fluid-slime --out-dir media --clean")).status).toBe(0);
  expect(box.list("media").filter((name) => name.endsWith(".gif"))).toEqual([
    "fluid-own.gif",
    "fluid-slime.gif",
    "underwater-svg.gif",
  ]);
});
