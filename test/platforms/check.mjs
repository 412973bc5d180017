// What run.sh checks on each platform. It runs there, in a folder where the packed product is installed. Its arguments are
// the command that starts that platform's Node, if the system cannot start it directly.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { PNG } from "pngjs";
import sharp from "sharp";

const [node = process.execPath, ...nodeArguments] = process.argv.slice(2);
const BIN = resolve("node_modules/water-fx/bin/water-fx.js");
const isWindows = process.platform === "win32";
process.env.WATER_FX_MODEL = resolve("../model.safetensors");

/** A string is split at its spaces. Returns the result that `--json` prints. */
function waterFx(command, { status = 0, cwd, ...env } = {}) {
  const args = [...nodeArguments, BIN, ...(Array.isArray(command) ? command : command.split(" ")), "--json"];
  const run = spawnSync(node, args, { cwd, encoding: "utf8", env: { ...process.env, CI: "true", ...env } });
  assert.equal(run.status, status, `${command}\n${run.error ?? run.stderr}`);
  return JSON.parse(run.stdout);
}

async function check(name, work) {
  await work();
  console.log(`ok on ${process.platform}-${process.arch}: ${name}`);
}

const snapshots = (presets, store, options) => waterFx(`snapshot ${presets} --dir ${store} --jobs 1`, options);
const pixelsOf = (file) => PNG.sync.read(readFileSync(file));

await check("the snapshots of every effect", () => {
  // An emulated processor would take minutes over the large presets, so there the small ones of 1.4.0 stand for `flow` and `sea`.
  const shipped = isWindows
    ? "node_modules/water-fx/presets/*.json"
    : "heartquake ripple fluid underwater terrain lake pixel-art";
  assert.ok(snapshots(shipped, "__snapshots__").passed >= (isWindows ? 35 : 7));
  assert.equal(snapshots("1.4.0/presets", "1.4.0/snapshots").passed, 15);
});

await check("the snapshots of a JPEG and of a font", () => {
  assert.equal(snapshots("platforms/presets", "platforms/snapshots").passed, 3);
});

await check("the hash of the network's output", async () => {
  const { networkHash } = await import("../node_modules/water-fx/dist/network-hash.js");
  assert.equal(await networkHash(), readFileSync("platforms/network.sha256", "utf8").trim());
});

if (isWindows) {
  const POND = { effect: "heartquake", frames: 8, params: { splashes: [{ type: "drop", frame: 2, radius: 9 }] } };
  mkdirSync("my presets");
  writeFileSync("my presets/pond.json", JSON.stringify(POND));
  const pond = resolve("my presets\\pond.json");

  await check("a render to a GIF, a PNG sequence, an MP4 and a WebP", async () => {
    const { outputs } = waterFx([
      "render",
      pond,
      ...["out\\pond.gif", "out\\frames\\", "out\\pond.mp4", "out\\pond.webp"].flatMap((path) => ["-o", path]),
    ]);
    assert.deepEqual(
      outputs.map(({ frames }) => frames),
      [8, 8, 8, 8],
    );
    const last = await sharp("out/pond.webp", { page: 7 }).ensureAlpha().raw().toBuffer();
    assert.ok(last.equals(pixelsOf("out/frames/frame-0007.png").data));
  });

  await check("a snapshot that is recorded, passes, and fails after a change", () => {
    assert.equal(waterFx(["snapshot", pond], { CI: "" }).recorded, 1);
    assert.equal(waterFx("snapshot pond.json", { cwd: "my presets" }).passed, 1);
    writeFileSync(pond, JSON.stringify({ ...POND, frames: 9 }));
    assert.equal(waterFx(["snapshot", pond], { status: 1 }).failed, 1);
  });

  await check("a batch, under the name that its preset has on disk", () => {
    const batch = (file, ...flags) =>
      waterFx([
        "batch",
        file,
        "fluid",
        "--out-dir",
        ".\\media",
        "--format",
        "gif mp4",
        "--gallery",
        "--strict",
        ...flags,
      ]);
    assert.equal(batch("my presets\\pond.json").rendered, 4);
    assert.equal(batch("MY PRESETS\\Pond.json", "--check").current, 4);
    renameSync(pond, "moved");
    renameSync("moved", "my presets/Pond.json");
    assert.equal(batch("my presets", "--clean").rendered, 2);
    assert.deepEqual(
      readdirSync("media").filter((name) => /pond/i.test(name)),
      ["Pond.gif", "Pond.mp4"],
    );
    assert.deepEqual(readFileSync("media/index.md", "utf8").match(/^## .*/gm), ["## Pond", "## fluid"]);
  });

  await check("a manifest that was made on Linux", () => {
    const flags = "--format gif,mp4 --gallery --check --strict".split(" ");
    assert.equal(waterFx(["batch", "platforms\\presets", "--out-dir", "made on linux", ...flags]).current, 6);
  });

  await check("a photo on a share gets the mask that it gets on Linux", () => {
    copyFileSync("1.4.0/files/beach.png", "\\\\nas\\pics\\beach.png");
    waterFx("mask \\\\nas\\pics\\beach.png -o mask.png");
    assert.ok(pixelsOf("mask.png").data.equals(pixelsOf("mask-on-linux.png").data));
    // Wine cannot start a process on a share, so the process goes there itself.
    writeFileSync("on-share.cjs", 'if (require("node:worker_threads").isMainThread) process.chdir("//nas/pics");');
    const preload = `--require ${JSON.stringify(resolve("on-share.cjs"))}`;
    waterFx("render beach.png --size 48xauto --frames 2", { NODE_OPTIONS: preload });
    assert.deepEqual(readdirSync("//nas/pics"), ["beach.mp4", "beach.png"]);
    waterFx(["render", "underwater", "--frames", "2", "--image", `\\\\?\\${resolve("mask.png")}`]);
  });

  await check("NUL discards, and two names for one file are refused", () => {
    waterFx("render fluid --frames 2 -o NUL --format gif");
    waterFx("render fluid --frames 2 -o a.gif -o A.gif", { status: 2 });
    assert.deepEqual(
      readdirSync(".").filter((name) => /^(nul|a\.gif)$/i.test(name)),
      [],
    );
  });
}

await check("one level of one pixel makes a snapshot fail", () => {
  const picture = pixelsOf("platforms/files/still.png");
  picture.data[4 * (5 * picture.width + 5)] ^= 1;
  writeFileSync("platforms/files/still.png", PNG.sync.write(picture));
  assert.equal(snapshots("platforms/presets/still.json", "platforms/snapshots", { status: 1 }).failed, 1);
});
