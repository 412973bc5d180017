import { inflateSync } from "node:zlib";
import omggif from "omggif";
import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { EFFECT_NAMES, openAnimation } from "../../dist/index.js";
import { chunksOf, readPngHeader } from "../../src/pictures/png-header.js";
import { decodeGif, psnr } from "../support/decode.js";
import { decodeVideo, makePhoto, play, refusal, rgbaFrames, sandbox } from "../support/index.js";
import { artOf, bmpOf, pngOf } from "../support/old-formats.js";

const ART = artOf(24, 16, 40);
const CLIP = { width: 24, height: 16, frames: 4 };
/** The same indices, with no two entries equal and hardly another colour. */
const apart = (art) => ({
  ...art,
  palette: art.palette.map(([red, green, blue], index) => [red, green + Number(index % 3 === 2), blue]),
});

const flat = (palette) => Buffer.from(palette.flat());
const chunkOf = (bytes, type) => chunksOf(readPngHeader(bytes, "a PNG"), type)[0];

/** The indices of a PNG's first frame, by pngjs, which is given entry N as red N. */
function pngIndices(bytes) {
  const copy = Buffer.from(bytes);
  const table = chunkOf(copy, "PLTE");
  table.set(table.map((_, at) => at / 3));
  chunkOf(copy, "tRNS")?.fill(255);
  return Buffer.from(PNG.sync.read(copy, { checkCRC: false }).data.filter((_, at) => at % 4 === 0));
}

/** The indices that each frame of a GIF leaves on the screen, by omggif. */
function gifIndices(bytes) {
  const copy = Buffer.from(bytes);
  const table = copy.subarray(13, 13 + (6 << (copy[10] & 7)));
  table.set(table.map((_, at) => at / 3));
  return decodeGif(copy, 4).frames.map((rgb) => Buffer.from(rgb.filter((_, at) => at % 3 === 0)));
}

describe("a pixel that is only moved keeps its index", () => {
  test.each([
    ["fluid", {}],
    ["fluid", { mode: "quake", background: "transparent" }],
    ["underwater", { edges: "mirror" }],
    ["underwater", { mode: "quake", fit: "tile" }],
    ["pixel-art", { mask: false, sparkles: 0 }],
    ["ripple", { splashes: [] }],
    ["ripple", { splashes: [], edges: "wrap", background: "transparent" }],
  ])("in %s with %j", async (effect, params) => {
    const box = sandbox({ "a.png": pngOf(ART), "b.png": pngOf(apart(ART)) });
    const [own, stated, expected] = await Promise.all(
      [
        ["a.png", "picture"],
        ["a.png", ART.palette],
        ["b.png", "picture"],
      ].map(([image, palette]) => play({ effect, ...CLIP, palette, params: { image, ...params } }, box.root)),
    );
    expect(own.palette).toEqual(ART.palette);
    expect(own.indices).toEqual(expected.indices);
    expect(stated.indices).toEqual(expected.indices);
    expect(own.indices[3].some((index) => index % 3 === 2)).toBe(true);
  });

  test("from a GIF with a transparent entry, which becomes that of every file", async () => {
    const bytes = Buffer.alloc(9000);
    const { width, height, palette, indices } = artOf(24, 16, 32);
    const writer = new omggif.GifWriter(bytes, width, height, {
      palette: palette.map(([r, g, b]) => (r << 16) | (g << 8) | b),
    });
    writer.addFrame(0, 0, width, height, indices, { transparent: 4 });
    const preset = {
      effect: "underwater",
      ...CLIP,
      frames: 3,
      palette: "picture",
      params: { image: "in.gif", amplitudeX: 0, amplitudeY: 0 },
    };
    const box = sandbox({ "in.gif": bytes.subarray(0, writer.end()), "a.json": preset });
    await box.run("render a.json -o a.gif -o a.apng -o f/");
    await box.run("sheet a.json --plain --columns 2 -o sheet.png");
    for (const name of ["a.apng", "f/frame-0001.png", "sheet.png"])
      expect([chunkOf(box.read(name), "PLTE"), [...chunkOf(box.read(name), "tRNS")]]).toEqual([
        flat(palette),
        [255, 255, 255, 255, 0],
      ]);
    expect([...pngIndices(box.read("f/frame-0001.png"))]).toEqual(indices);
    const sheet = pngIndices(box.read("sheet.png"));
    expect([[...sheet.subarray(24, 48)], sheet.at(-1)]).toEqual([indices.slice(0, 24), 4]);
    expect([...gifIndices(box.read("a.gif"))[0]]).toEqual(indices.map((index) => (index === 4 ? 0 : index)));
    expect(decodeGif(box.read("a.gif")).blocks[0].transparent_index).toBe(4);
    const animation = await openAnimation(box.path("a.json"));
    expect([animation.transparentIndex, [...(await animation.draw(0))]]).toEqual([4, indices]);
  });
});

describe("a stated palette keeps its order", () => {
  test.each([2, 16, 40, 256])("in every file, with %d entries", async (count) => {
    const art = artOf(24, 16, count);
    const preset = { effect: "fluid", ...CLIP, palette: "picture", params: { image: "a.bmp", speed: 9 } };
    const box = sandbox({ "a.bmp": bmpOf(art, { depth: 8 }), "a.json": preset });
    await box.run("render a.json -o a.gif -o a.apng -o f/");
    await box.run("render a.json -o lossy.gif --lossy 20");
    await box.run("sheet a.json --plain --columns 1 -o sheet.png");
    const { indices, rgb } = await play(preset, box.root);
    for (const name of ["a.gif", "lossy.gif"])
      expect(box.read(name).subarray(13, 13 + 3 * count)).toEqual(flat(art.palette));
    for (const name of ["a.apng", "f/frame-0003.png", "sheet.png"])
      expect(chunkOf(box.read(name), "PLTE")).toEqual(flat(art.palette));
    expect(gifIndices(box.read("a.gif"))).toEqual(indices);
    expect(decodeVideo(box.path("a.gif")).rgb).toEqual(Buffer.concat(rgb));
    expect(psnr(decodeVideo(box.path("lossy.gif")).rgb, Buffer.concat(rgb))).toBeGreaterThan(32);
    expect(pngIndices(box.read("sheet.png"))).toEqual(Buffer.concat(indices));
  });

  test.each(EFFECT_NAMES)("in %s", async (effect) => {
    const params = ["flow", "sea", "lake"].includes(effect) ? { image: "a.png" } : {};
    const box = sandbox({
      "a.png": makePhoto(24, 16),
      "a.json": { effect, ...CLIP, frames: 1, palette: ART.palette, params },
    });
    await box.run("render a.json");
    expect(box.read("a.gif").subarray(13, 133)).toEqual(flat(ART.palette));
  });

  test.each([
    ["a new entry", 40, 41],
    ["an entry that no frame uses", 256, 256],
  ])("where transparency takes %s", async (_, count, entries) => {
    const palette = artOf(1, 1, count).palette.toReversed();
    const preset = { effect: "fluid", ...CLIP, palette, params: { image: "a.png", background: "transparent" } };
    const box = sandbox({ "a.png": pngOf(ART, 3), "a.json": preset });
    await box.run("render a.json -o a.gif -o a.apng");
    await box.run("render a.json -o lossy.gif --max-size 100KB --lossy 1");
    const table = chunkOf(box.read("a.apng"), "PLTE");
    expect([table.length / 3, table.subarray(0, 3 * count)]).toEqual([entries, flat(palette)]);
    const visible = (rgba) => Buffer.from(rgba.map((level, at) => (rgba[at | 3] === 0 ? 0 : level)));
    const expected = Buffer.concat(await rgbaFrames(preset, undefined, { cwd: box.root }));
    for (const name of ["a.gif", "lossy.gif", "a.apng"])
      expect(visible(decodeVideo(box.path(name)).rgba)).toEqual(expected);
    expect(box.read("a.gif").subarray(13, 13 + 3 * count)).toEqual(flat(palette));
  });

  test("in a GIF of soft transparency, which a PNG keeps as RGBA", async () => {
    const box = sandbox();
    await box.run("render logo --size 32x32 --frames 2 --set palette=ocean -o a.gif -o a.apng");
    const { palette } = await openAnimation({ effect: "fluid", palette: "ocean" });
    expect(box.read("a.gif").subarray(13, 13 + 768)).toEqual(flat(palette));
    expect(inflateSync(chunkOf(box.read("a.apng"), "IDAT"))).toHaveLength(32 * (1 + 4 * 32));
  });
});

test("the picture's own palette needs an indexed picture, and a file of that name wins", async () => {
  const box = sandbox({ "a.png": makePhoto(4, 4) });
  for (const preset of [{ effect: "fluid", params: { image: "a.png" } }, { effect: "fluid" }, { effect: "terrain" }])
    expect((await refusal({ ...preset, palette: "picture" }, box.root)).message).toContain("needs an indexed PNG");
  box.write("picture", "ff0000\n00ff00\n");
  expect((await play({ effect: "fluid", ...CLIP, palette: "picture" }, box.root)).palette).toHaveLength(2);
});
