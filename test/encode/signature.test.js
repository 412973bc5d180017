import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { expect, test } from "vitest";
import { checkPreset, FORMAT_NAMES, render } from "../../dist/index.js";
import { isOwnFile } from "../../src/render/own-files.js";
import { decodeGif } from "../support/decode.js";
import { decodeVideo, makePng, PACKAGED_FFMPEG, ROOT, sandbox, seeded } from "../support/index.js";

const released = (...parts) => join(ROOT, "test", "release", ...parts);
const ffmpeg = (box, args) => execFileSync(PACKAGED_FFMPEG, ["-v", "error", ...args.split(" ")], { cwd: box.root });

async function written(box, name, keys) {
  const preset = await checkPreset({ effect: "fluid", width: 16, height: 10, frames: 3, ...keys }, { cwd: box.root });
  return (await render(preset, { output: box.path(name), jobs: 1 })).outputs[0].files;
}

test.each(FORMAT_NAMES)("a %s still decodes, and is known as our own until any byte of it changes", async (format) => {
  const box = sandbox();
  for (const frames of [1, 3]) {
    const files = await written(box, `a.${format}`, { frames });
    expect(files.map(isOwnFile)).toEqual(files.map(() => true));
    const bytes = readFileSync(files[0]);
    if (format === "webp") expect((await sharp(bytes, { animated: true }).raw().toBuffer()).length % 160).toBe(0);
    else expect(decodeVideo(files[0]).rgb.length).toBe(16 * 10 * 3 * (format === "png" ? 1 : frames));

    const isOwn = (content) => isOwnFile(box.write("edited", content));
    for (const parts of [
      [Buffer.of(0), bytes],
      [bytes, Buffer.of(0)],
      [bytes, Buffer.alloc(100)],
    ])
      expect(isOwn(Buffer.concat(parts))).toBe(false);
    const signature = bytes.lastIndexOf("water-fx");
    const editedAt = (at) => bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
    fc.assert(
      fc.property(fc.nat(signature - 9), (at) => !isOwn(editedAt(at))),
      seeded(50),
    );
    if (format === "gif") expect(isOwn(editedAt(bytes.length - 4))).toBe(false);
  }
});

test.each([[{}], [{ lossy: 20 }], [{ frames: 1 }], [{ frames: 8, fps: 0.01, params: { speed: 0 } }]])(
  "nothing but the trailer follows the last frame of a GIF with %j",
  async (keys) => {
    const [file] = await written(sandbox(), "a.gif", keys);
    const bytes = readFileSync(file);
    const last = decodeGif(bytes).blocks.at(-1);
    expect([...bytes.subarray(last.data_offset + last.data_length), isOwnFile(file)]).toEqual([0x3b, true]);
  },
);

const CUT_OUT = { effect: "underwater", smooth: true, params: { image: "cut-out.png", background: "transparent" } };

test.each([
  [{}, false],
  [{ frames: 1 }, false],
  [{ frames: 1, quality: 80 }, false],
  [{ ...CUT_OUT, frames: 1 }, true],
  [{ ...CUT_OUT, frames: 1, quality: 80 }, true],
])("a WebP with %j has only the container's own chunks, and declares its metadata", async (keys, hasAlpha) => {
  const box = sandbox({ "cut-out.png": makePng(16, 10, (x) => [200, 20, 20, x < 8 ? 255 : 0]) });
  const bytes = readFileSync((await written(box, "a.webp", keys))[0]);
  const chunks = [];
  let at = 12;
  for (; at < bytes.length; at += 8 + ((bytes.readUInt32LE(at + 4) + 1) & ~1))
    chunks.push(bytes.toString("latin1", at, at + 4));
  expect(chunks.join()).toMatch(/^VP8X,(ANIM(,ANMF)+|(ALPH,)?VP8[L ]),EXIF$/);
  expect([at, bytes.readUInt32LE(4) + 8]).toEqual([bytes.length, bytes.length]);
  const read = await sharp(bytes).metadata();
  expect([read.width, read.height, String(read.exif)]).toEqual([16, 10, expect.stringContaining("water-fx")]);
  if (keys.frames === 1) expect(read.hasAlpha).toBe(hasAlpha);
});

test("an MP4 of 1.4.0 is our own, but not another x264 file, nor a copy of ours that a tool has made", async () => {
  const box = sandbox({ "old.mp4": readFileSync(released("1.4.0", "shoot", "beach.mp4")), "empty.mp4": "" });
  await written(box, "new.mp4", { frames: 2 });
  ffmpeg(
    box,
    "-f lavfi -i testsrc=s=32x32:d=0.2 -pix_fmt yuv420p -crf 18 -fflags +bitexact -movflags +faststart other.mp4",
  );
  for (const name of ["old", "new"]) ffmpeg(box, `-i ${name}.mp4 -c copy -t 0.05 ${name}-cut.mp4`);
  expect(box.list().filter((name) => isOwnFile(box.path(name)))).toEqual(["new.mp4", "old.mp4"]);
});

test("what 1.5.0 signed is our own in every format", () => {
  const names = readdirSync(released("1.5.0", "signed"));
  expect(FORMAT_NAMES.filter((format) => !names.includes(`a.${format}`))).toEqual([]);
  expect(names.filter((name) => !isOwnFile(released("1.5.0", "signed", name)))).toEqual([]);
});

test("an edit that keeps the length is not replaced, even in a file of 1.5.0 if its manifest shows it", async () => {
  const box = sandbox({ "beach.png": makePng(8, 8, (x) => 30 * x) });
  cpSync(released("1.5.0", "shoot", "media"), box.path("m"), { recursive: true });
  const batch = () => box.run("batch fluid --image beach.png --out-dir m --format mp4 --size 8x8 --frames 2 --force");
  for (const release of ["1.5.0", "this one"]) {
    const signed = box.read("m/beach.mp4");
    const edited = signed.map((byte, at) => (at === signed.indexOf("mvhd") + 11 ? byte ^ 1 : byte));
    box.write("m/beach.mp4", edited);
    expect(await batch(), release).toMatchObject({ status: 2, stderr: expect.stringContaining("is not replaced") });
    expect(box.read("m/beach.mp4")).toEqual(edited);
    box.write("m/beach.mp4", signed);
    expect((await batch()).status, release).toBe(0);
  }
});
