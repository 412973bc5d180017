import { cpSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { checkPreset } from "../../dist/index.js";
import { howToGetFfmpeg } from "../../src/ffmpeg/locate.js";
import { isShare } from "../../src/preset/paths.js";
import { longTest, makePhoto, makePng, PACKAGED_FFMPEG, ROOT, refusal, rgbaFrames, sandbox } from "../support/index.js";
import { IS_WINDOWS, testWithShell } from "../support/platform.js";

const SMALL = ["--size", "16x10", "--frames", "2"];
const resultOf = async (box, ...args) => JSON.parse((await box.run([...args, "--json"])).stdout);

longTest("lists are accepted with the spaces that PowerShell makes of their commas", async () => {
  const box = sandbox();
  const flags = [
    "--format",
    "gif mp4",
    "--max-size",
    "gif=1 MB mp4=2MB",
    "--scale",
    "2 4",
    "--set",
    "params.align=[0.5 0.8]",
  ];
  expect(await resultOf(box, "batch", "underwater", "--out-dir", "m", ...flags, ...SMALL)).toMatchObject({
    ok: true,
    rendered: 2,
  });
  const panels = async (sweep) =>
    (await resultOf(box, "sheet", "heartquake-word", "-o", "a.png", "--sweep", sweep, ...SMALL)).panels;
  expect(await panels("params.dampingShift=3 4 6")).toHaveLength(3);
  expect(await panels("description=one text")).toHaveLength(1);
});

test("only a preset's own text cannot name a share", async () => {
  expect(["\\\\nas\\a.png", "//nas/a.png", "\\\\?\\UNC\\nas\\a.png", "\\\\?\\C:\\a.png"].map(isShare)).toEqual([
    true,
    true,
    true,
    false,
  ]);
  // On POSIX systems a second slash changes nothing, and on Windows this is the device path of a local drive.
  const path = `${IS_WINDOWS ? "\\\\.\\" : "/"}${sandbox({ "a.png": makePhoto(8, 8) }).path("a.png")}`;
  expect((await checkPreset({ effect: "underwater" }, { image: path })).inputs).toHaveLength(1);
  expect((await refusal({ effect: "underwater", params: { image: path } })).message).toContain("network address");
});

test("two outputs that differ only in letter case are refused just where the disk ignores it", async () => {
  const box = sandbox({ trial: "" });
  box.write("TRIAL", "");
  const ignoresCase = box.list().length === 1;
  expect((await box.run(["render", "fluid", ...SMALL, "-o", "a.gif", "-o", "A.gif"])).status).toBe(ignoresCase ? 2 : 0);
  expect(box.list()).toHaveLength(ignoresCase ? 1 : 4);
});

testWithShell("WebP is written by an ffmpeg that has only the plain encoder, with no trails", async () => {
  const plain = `#!/bin/sh\ncase "$*" in *libwebp_anim*) exit 1;; *-encoders*) echo " V..... libwebp"; exit;; esac\nexec "${PACKAGED_FFMPEG}" "$@"\n`;
  const preset = { extends: "logo", width: 32, height: 32, frames: 6 };
  const box = sandbox({ "a.json": preset });
  expect((await box.run(`render a.json -o a.webp --ffmpeg ${box.write("plain", plain, 0o755)}`)).status).toBe(0);
  const shown = (rgba) => Buffer.from(rgba).map((value, at) => (rgba[at | 3] ? value : 0));
  const decoded = await sharp(box.read("a.webp"), { animated: true }).raw().toBuffer();
  expect(shown(decoded).equals(shown(Buffer.concat(await rgbaFrames(preset))))).toBe(true);
});

test.each([
  ["linux", "x64", false, /^reinstall.*apt install/],
  ["darwin", "arm64", true, /^install.*brew install ffmpeg-full/],
  ["win32", "arm64", false, /^install.*winget/],
])(
  "on %s %s, the advice about ffmpeg is a reinstall only where that can help",
  (platform, arch, isPackaged, advice) => {
    expect(howToGetFfmpeg(platform, arch, isPackaged)).toMatch(advice);
  },
);

test("where sharp is installed but does not load, the cause is given", async () => {
  const broken = `const Module = require("node:module"); const { _load } = Module;
    Module._load = (name, ...rest) => { if (name === "sharp") throw new Error("libvips is for another system"); return _load(name, ...rest); };`;
  const box = sandbox({ "broken.cjs": broken, "a.jpg": await sharp(makePhoto(8, 8)).jpeg().toBuffer() });
  const options = { env: { NODE_OPTIONS: "--require ./broken.cjs" } };
  for (const said of [
    box.spawn("render underwater --image a.jpg", options).stderr,
    box.spawn("doctor", options).stdout,
  ])
    expect(said).toContain("is installed but fails to load (libvips is for another system)");
});

test("a package that was not built says so", () => {
  const home = sandbox();
  cpSync(join(ROOT, "bin"), home.path("bin"), { recursive: true });
  const { status, stderr } = sandbox({}, home.path("bin", "water-fx.js")).spawn("list");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: water-fx was not built/)]);
});

/** A little-endian TIFF header, with these tags in its first directory. */
function tiffWith(tags) {
  const bytes = Buffer.alloc(200, "II*\0\x08\0\0\0".padEnd(200, "\0"), "latin1");
  bytes.writeUInt16LE(tags.length, 8);
  for (const [index, tag] of tags.entries()) bytes.set([tag & 255, tag >> 8, 4, 0, 1, 0, 0, 0, 1], 10 + 12 * index);
  return bytes.fill(0xc3, 190);
}

test.each([
  ["renamed.dat", tiffWith([50_706])],
  ["thumbnail-first.dat", tiffWith([254, 330])],
  ["a.ARW", tiffWith([])],
  ["a.CR2", Buffer.from("II*\0\x10\0\0\0CR\x02\0\0\0\0\0", "latin1")],
])("%s is refused as a camera's raw file", async (name, bytes) => {
  const box = sandbox({ [name]: bytes });
  for (const command of [`render ${name}`, `render underwater --image ${name}`])
    expect(await box.run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining("camera's raw file") });
});

test("a binary file gets no advice about UTF-8", async () => {
  const box = sandbox({ "a.bin": Buffer.from("PK\x03\x04\xc3\xa9\xff\xfe", "latin1") });
  expect((await box.run("render a.bin")).stderr).toBe("error: a.bin: not readable as text: it holds binary data\n");
});

test("a soft shadow in a GIF gets a warning, and a plain edge or a matte does not", async () => {
  const disc = (width) =>
    makePng(64, 64, (x, y) => [0, 0, 0, Math.max(0, Math.min(255, (255 * (26 - Math.hypot(x - 32, y - 32))) / width))]);
  const box = sandbox({ "soft.png": disc(16), "sharp.png": disc(1) });
  const said = async (flags) => (await box.run(`render logo --size 64x64 --frames 2 -o a.gif --image ${flags}`)).stderr;
  expect(await said("soft.png")).toMatch(/warning: a.gif: .*matte.*WebP/);
  expect((await said("sharp.png")) + (await said("soft.png --set matte=white"))).not.toContain("warning");
});

test("a sprite sheet's gutter repeats each frame's edge", async () => {
  const box = sandbox();
  const sheet = async (...flags) => [
    await resultOf(box, "sheet", "fluid", "--plain", "-o", "a.png", ...SMALL, ...flags),
    PNG.sync.read(box.read("a.png")),
  ];
  const [[, plain], [facts, padded]] = [await sheet(), await sheet("--gutter", "2")];
  expect(facts).toMatchObject({ width: 40, height: 14, frameWidth: 16, frameHeight: 10, gutter: 2 });
  const at = ({ data, width }, x, y) => data.readUInt32LE(4 * (y * width + x));
  const clamp = (value, most) => Math.max(0, Math.min(most, value));
  for (let y = 0; y < 14; y++)
    for (let x = 0; x < 40; x++)
      expect(at(padded, x, y)).toBe(at(plain, 16 * Math.floor(x / 20) + clamp((x % 20) - 2, 15), clamp(y - 2, 9)));
});

test.each([
  ["size", '"width" and "height"'],
  ["loop", '"seamless" and "plays"'],
  ["frameCount", '"frames"'],
])("the key %s suggests %s", async (key, ours) => {
  expect((await refusal({ effect: "fluid", [key]: "320x200" })).message).toContain(`(did you mean ${ours}?)`);
});
