import sharp from "sharp";
import { expect, test } from "vitest";
import { checkPreset, openAnimation, render } from "../../dist/index.js";
import { decodeVideo, longTest, makePng, rgbaFrames, sampled, sandbox } from "../support/index.js";
import { FFMPEG as ffmpeg, make, still } from "../support/video.js";

const RED = [220, 40, 40];
const errorOf = (colour, expected) => Math.max(...expected.map((level, at) => Math.abs(level - colour[at])));

/** Grey, with a square of 8 pixels in one colour during three frames. */
const brief = (colour, first) =>
  `-f lavfi -i color=gray:s=96x64:r=30:d=3,format=gbrp,geq=r=X+Y:g=X+Y:b=X+Y -f lavfi -i color=0x${Buffer.from(colour).toString("hex")}:s=8x8:r=30,format=gbrp ` +
  `-lavfi overlay=40:24:format=gbrp:shortest=1:enable=between(n\\,${first}\\,${first + 2}) -c:v png a.mov`;

async function openClassic(box, keys) {
  return openAnimation(await checkPreset(still("a.mov", { smooth: false, ...keys }), { cwd: box.root, ffmpeg }));
}

test.each([
  [RED, 33, false],
  [RED, 33, true],
  [[40, 200, 60], 0, false],
  [[250, 220, 30], 87, false],
])("the palette keeps %j, which shows for three frames from %i (smooth: %s)", async (colour, first, smooth) => {
  const box = sandbox();
  make(box, brief(colour, first));
  const { palette, draw, close } = await openClassic(box, { smooth });
  const index = (await draw(first + 1))[28 * 96 + 44];
  close();
  expect(errorOf(palette[index], colour)).toBeLessThan(8);
});

longTest("the palette is the same whichever frames are asked for", async () => {
  const box = sandbox({ "a.json": still("a.mov", { smooth: false }) });
  make(box, brief(RED, 33));
  await box.run(`render a.json --ffmpeg ${ffmpeg} -o all/`);
  for (const frame of [0, 34]) {
    await box.run(`render a.json --ffmpeg ${ffmpeg} --frame ${frame} -o one.png`);
    const [one, ofAll] = ["one.png", `all/${box.list("all")[frame]}`].map((name) => decodeVideo(box.path(name)).rgb);
    expect(one.equals(ofAll), `frame ${frame}`).toBe(true);
  }
});

test.each([
  ["smpte432", "0xcb3c34"],
  ["bt2020", "0xb44b33"],
])("a video with %s primaries comes to sRGB", async (primaries, stored) => {
  const box = sandbox();
  const tags = `-color_primaries ${primaries} -color_trc iec61966-2-1 -colorspace bt709`;
  const source = `color=${stored}:s=32x16:d=0.2,format=rgb24,scale=out_color_matrix=bt709,format=yuv444p`;
  make(box, `-f lavfi -i ${source} ${tags} -crf 1 a.mp4`);
  const [frame] = await rgbaFrames(still("a.mp4"), [0], { cwd: box.root, ffmpeg });
  expect(errorOf(frame, RED)).toBeLessThan(6);
});

/** A lossless AVIF of one colour, whose `nclx` box names the given numbers. */
async function taggedAvif(colour, primaries, transfer) {
  const bytes = await sharp(makePng(16, 16, () => colour))
    .removeAlpha()
    .avif({ lossless: true })
    .toBuffer();
  const at = bytes.indexOf("colrnclx") + 8;
  bytes.writeUInt16BE(primaries, at);
  bytes.writeUInt16BE(transfer, at + 2);
  return bytes;
}

test.each([
  ["Display P3", [203, 60, 52], 12, 13, RED],
  ["BT.2020", [180, 75, 51], 9, 13, RED],
  // By ITU-R BT.2408, a grey card is 38% of PQ's signal.
  ["PQ", [97, 97, 97], 9, 16, [100, 100, 100]],
  ["PQ at the white of a page", [148, 148, 148], 9, 16, [255, 255, 255]],
  ["HLG at the white of a page", [191, 191, 191], 9, 18, [255, 255, 255]],
])("an AVIF in %s comes to sRGB", async (_, stored, primaries, transfer, expected) => {
  const box = sandbox({ "a.avif": await taggedAvif(stored, primaries, transfer) });
  const [frame] = await rgbaFrames(still(undefined, { frames: 1 }, { image: "a.avif" }), [0], { cwd: box.root });
  expect(errorOf(frame, expected)).toBeLessThan(4);
});

test.each(["a.mov", "a.webm", "a.webp", "a.apng"])("alpha leaves %s as it was drawn", async (name) => {
  const isInside = (x, y) => x >= 12 && x < 52 && y >= 12 && y < 52;
  const box = sandbox({ "a.png": makePng(64, 64, (x, y) => [...RED, isInside(x, y) ? 255 : 0]) });
  const preset = still(undefined, { frames: 2 }, { image: "a.png", background: "transparent" });
  await render(await checkPreset(preset, { cwd: box.root }), { output: box.path(name), ffmpeg });
  const rgba = name.endsWith(".webp")
    ? await sharp(box.read(name)).ensureAlpha().raw().toBuffer()
    : decodeVideo(box.path(name), ...(name.endsWith(".webm") ? ["-c:v", "libvpx-vp9"] : [])).rgba;
  const opaque = rgba.subarray(0, 4 * 64 * 64).filter((level, at) => at % 4 === 3 && level > 127);
  expect(opaque).toHaveLength(1600);
});

test.each(
  sampled([
    ["VP8 at 720p", "c03020", "-s 1280x720 a.webm"],
    ["Theora at 720p", "c03020", "-s 1280x720 -q 10 a.ogv"],
    ["untagged grey", "202020", "-pix_fmt gray -c:v rawvideo a.avi"],
    ["grey of 16 bits", "202020", "-pix_fmt gray16le -c:v ffv1 a.mkv"],
    ["grey in a narrow range", "202020", "-vf format=yuv420p,extractplanes=y -color_range tv -c:v ffv1 a.mkv"],
  ]),
)("%s has its own colour at any size", async (_, colour, output) => {
  const box = sandbox();
  make(
    box,
    `-f lavfi -i color=0x${colour}:s=64x48:r=5:d=0.4,format=gbrp ${output.replace("a.webm", "-c:v libvpx a.webm")}`,
  );
  for (const size of [{}, { width: 32, height: 24 }]) {
    const [frame] = await rgbaFrames(still(output.split(" ").at(-1), size), [0], { cwd: box.root, ffmpeg });
    expect(errorOf(frame, [...Buffer.from(colour, "hex")])).toBeLessThanOrEqual(2);
  }
});
