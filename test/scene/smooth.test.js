import sharp from "sharp";
import { expect, test } from "vitest";
import { checkPreset, frames, openAnimation, render } from "../../dist/index.js";
import { decodeGif, decodePng, psnr, withoutAlpha } from "../support/decode.js";
import { decodeVideo, longTest, makePhoto, makePng, rgbaFrames, sandbox, waves } from "../support/index.js";

const SIZE = { width: 96, height: 60, smooth: true };
const RAIN = {
  ...SIZE,
  effect: "ripple",
  frames: 6,
  params: { image: "a.png", splashes: [{ type: "drop", x: 20, y: 20, height: -2500 }] },
};
const colourCount = (rgb) => new Set(rgb.toString("hex").match(/.{6}/g)).size;

async function rendered(preset, output) {
  const box = sandbox({ "a.png": makePhoto(96, 60) });
  const cwd = box.root;
  await render(await checkPreset(preset, { cwd }), { output: output.map((name) => box.path(name)) });
  return { box, wanted: (await rgbaFrames(preset, undefined, { cwd })).map(withoutAlpha) };
}

test("smooth underwater is its formula, unrounded", async () => {
  const params = { image: "a.png", edges: "clamp", amplitudeX: 3.3, amplitudeY: 2.7, periodX: 50, periodY: 40 };
  const [frame] = await rgbaFrames({ ...SIZE, effect: "underwater", params }, [7], {
    cwd: sandbox({ "a.png": makePhoto(96, 60) }).root,
  });
  const formula = Array.from({ length: 96 * 60 }, (_, pixel) => {
    const [x, y, turn] = [pixel % 96, Math.floor(pixel / 96), 2 * Math.PI];
    const u = x + 3.3 * Math.sin(turn * (y / 40 + 7 / 64));
    const v = y + 2.7 * Math.cos(turn * (x / 50 + 7 / 64));
    return waves(Math.min(95, Math.max(0, u)), Math.min(59, Math.max(0, v)));
  });
  expect(psnr(withoutAlpha(frame), formula.flat())).toBeGreaterThan(50);
});

test.each([
  ["ripple", { splashes: [] }],
  ["underwater", { amplitudeX: 0, amplitudeY: 0, edges: "overscan" }],
])("still %s is the photo exactly, whatever the design", async (effect, params) => {
  const photo = makePhoto(96, 60);
  const preset = { ...SIZE, effect, design: { width: 40, height: 40 }, params: { image: "a.png", ...params } };
  const [frame] = await rgbaFrames(preset, [3], { cwd: sandbox({ "a.png": photo }).root });
  expect(withoutAlpha(frame)).toEqual(decodePng(photo).rgb);
});

test.each(["ripple", "underwater"])("in smooth %s, land keeps still and never shows in the water", async (effect) => {
  const box = sandbox({ "a.png": makePng(96, 60, (_, y) => (y < 30 ? [255, 0, 0] : [0, 0, 200])) });
  const params = {
    image: "a.png",
    maskFeather: 0,
    mask: [
      [0, 30],
      [96, 30],
      [96, 60],
      [0, 60],
    ],
  };
  const light = effect === "ripple" ? { light: { strength: 0 }, refractionY: 1 } : {};
  const [frame] = await rgbaFrames({ ...SIZE, effect, params: { ...params, ...light } }, [25], { cwd: box.root });
  expect(withoutAlpha(frame)).toEqual(decodePng(box.read("a.png")).rgb);
});

test("every format but GIF holds the full colours", async () => {
  const { box, wanted } = await rendered(RAIN, ["d/", "a.apng", "a.webp", "a.mp4", "a.webm"]);
  const all = Buffer.concat(wanted);
  expect(colourCount(wanted[5])).toBeGreaterThan(2000);
  expect(box.list("d").map((name) => decodePng(box.read(`d/${name}`)).rgb)).toEqual(wanted);
  expect(decodeVideo(box.path("a.apng")).rgb.equals(all)).toBe(true);
  expect((await sharp(box.read("a.webp"), { animated: true }).removeAlpha().raw().toBuffer()).equals(all)).toBe(true);
  for (const name of ["a.mp4", "a.webm"]) expect(psnr(decodeVideo(box.path(name)).rgb, all)).toBeGreaterThan(33);
});

test("a GIF has one palette, and calm areas do not flicker", async () => {
  const { box, wanted } = await rendered({ ...RAIN, params: { ...RAIN.params, image: "builtin:pebbles" } }, ["a.gif"]);
  const gif = decodeGif(box.read("a.gif"), 4);
  expect(psnr(Buffer.concat(gif.frames), Buffer.concat(wanted))).toBeGreaterThan(33);
  expect(gif.blocks.some((block) => block.has_local_palette)).toBe(false);
  expect(new Set(gif.frames.map((frame) => frame.toString("hex", 96 * 3 * 40))).size).toBe(1);
});

test("a stated palette applies to every format, and scale to full colour", async () => {
  const stated = await rendered({ ...RAIN, palette: "ega" }, ["d/", "a.gif"]);
  expect(colourCount(stated.wanted[5])).toBeLessThanOrEqual(16);
  expect(decodePng(stated.box.read("d/frame-0005.png")).rgb).toEqual(stated.wanted[5]);
  expect(decodeGif(stated.box.read("a.gif"), 4).frames[5]).toEqual(stated.wanted[5]);
  const { box, wanted } = await rendered({ ...RAIN, scale: [2, 3] }, ["a.apng"]);
  const large = sharp(Buffer.concat(wanted), { raw: { width: 96, height: 360, channels: 3 } }).resize(192, 1080, {
    kernel: "nearest",
    fit: "fill",
  });
  expect(decodeVideo(box.path("a.apng")).rgb.equals(await large.toBuffer())).toBe(true);
});

longTest("quality makes a WebP lossy, and maxSize fits a smooth GIF", async () => {
  const exact = await rendered(RAIN, ["a.webp", "a.gif"]);
  const { box, wanted } = await rendered({ ...RAIN, quality: 80, maxSize: 5000 }, ["a.webp", "a.gif"]);
  expect(box.read("a.webp").length).toBeLessThan(exact.box.read("a.webp").length / 2);
  expect(psnr(await sharp(box.read("a.webp")).removeAlpha().raw().toBuffer(), wanted[0])).toBeGreaterThan(30);
  expect(box.read("a.gif").length).toBeLessThanOrEqual(5000);
  expect(exact.box.read("a.gif").length).toBeGreaterThan(5000);
});

test("the library still gives indices and a palette, and rgba() gives the full colours", async () => {
  const preset = await checkPreset({ ...SIZE, effect: "fluid", frames: 2 });
  const animation = await openAnimation(preset);
  const together = await Promise.all([animation.drawRgba(0), animation.drawRgba(1)]);
  for await (const { index, indices, palette, rgba } of frames(preset)) {
    expect(indices).toEqual(await animation.draw(index));
    expect(palette).toEqual(animation.palette);
    expect(rgba()).toEqual(together[index]);
    expect(
      psnr(
        [...indices].flatMap((entry) => palette[entry]),
        withoutAlpha(rgba()),
      ),
    ).toBeGreaterThan(36);
    expect(colourCount(withoutAlpha(rgba()))).toBeGreaterThan(256);
  }
});

test("a snapshot sees a change of one level in a smooth frame", async () => {
  const still = (colour) => ({ ...SIZE, effect: "heartquake", frames: 2, params: { sky: colour } });
  const box = sandbox({ "a.json": still("#204060") });
  await box.run("snapshot a.json");
  expect(decodePng(box.read("__snapshots__/a/frame-0000.png")).rgb.toString("hex", 0, 3)).toBe("204060");
  box.write("a.json", still("#204061"));
  expect((await box.run("snapshot a.json")).status).toBe(1);
});
