// To fuzz for longer than the suite does: FUZZ_RUNS=200000 npx vitest run --project full test/pictures/old-formats

import { rmSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { decodeAsStored, decodePicture } from "../../src/pictures/decode.js";
import { readPalette } from "../../src/pictures/palette-file.js";
import { decodeVideo, makePhoto, makePng, play, refusal, sandbox, seeded } from "../support/index.js";
import { artOf, bmpOf, numbers, pcxOf, rgbaOf, tgaOf, wadOf } from "../support/old-formats.js";
import { make } from "../support/video.js";

const QUIET = { warn() {} };
const art = (colours) => artOf(13, 5, colours);
const pixels = (bits) => ({
  ...art(256),
  indices: art(256).indices.map((index) => Math.imul(index, 0x9e3779b1) >>> (32 - bits)),
});
const [LAVA, SLIME] = [artOf(16, 16, 256), artOf(32, 16, 256)];

const INDEXED = [
  ...[1, 4, 8].map((depth) => [`${depth}.bmp`, art(1 << depth), bmpOf, { depth }]),
  ...[4, 8].map((depth) => [`runs-${depth}.bmp`, art(1 << depth), bmpOf, { depth, runs: true }]),
  ...[12, 108, 124].map((header) => [`header-${header}.bmp`, art(256), bmpOf, { depth: 8, header }]),
  ["top-down.bmp", art(20), bmpOf, { depth: 8, topDown: true }],
  ...[2, 4, 8].map((depth) => [`${depth}.pcx`, art(1 << depth), pcxOf, { depth }]),
  ["planes.pcx", art(16), pcxOf, { depth: 1, planes: 4 }],
  ...[0, 32].map((origin) => [`${origin}.tga`, art(200), tgaOf, { origin }]),
];

describe("pictures decode as ffmpeg has them", () => {
  test.each(INDEXED)("%s, with its indices and its palette", async (name, picture, write, options) => {
    const path = sandbox({ [name]: write(picture, options) }).path(name);
    expect(decodeVideo(path).rgba).toEqual(rgbaOf(picture));
    expect(Buffer.from((await decodePicture(path, QUIET)).data)).toEqual(rgbaOf(picture));
    expect([...(await decodeAsStored(path, QUIET)).bytes]).toEqual(picture.indices);
    expect(await readPalette(path, QUIET.warn)).toEqual(picture.palette);
  });

  test.each([
    ...["bgr24", "rgb555le", "rgb565le", "rgb444le", "monob"].map((format) => `${format} a.bmp`),
    ...["rgb24", "gray", "monob"].map((format) => `${format} a.pcx`),
    ...["bgra", "bgr24", "rgb555le", "gray", "pal8", "bgra -rle 0"].map((format) => `${format} a.tga`),
  ])("%s", async (how) => {
    const box = sandbox({
      "in.png": makePng(13, 9, (x, y) => [x < 5 ? 9 : 19 * x, 28 * y, x * y, x < 9 ? 255 : 20 * y]),
    });
    make(box, `-i in.png -pix_fmt ${how}`);
    const path = box.path(how.slice(-5));
    const [ours, theirs] = [(await decodePicture(path, QUIET)).data, decodeVideo(path).rgba];
    // ffmpeg widens channels of fewer than 8 bits by way of YUV.
    expect(Math.max(...theirs.map((level, at) => Math.abs(level - ours[at])))).toBeLessThanOrEqual(
      /le /.test(how) ? 16 : 0,
    );
  });

  test.each([
    [{ depth: 32, masks: [0xff000000, 0xff0000, 0xff00] }],
    [{ depth: 32, header: 124, masks: [0xff0000, 0xff00, 0xff, 0xff000000] }],
  ])("a BMP with masks (%#)", async (options) => {
    const path = sandbox({ "a.bmp": bmpOf(pixels(32), options) }).path("a.bmp");
    expect(Buffer.from((await decodePicture(path, QUIET)).data)).toEqual(decodeVideo(path).rgba);
  });
});

test("channels of 5 and 6 bits reach 255", async () => {
  const file = bmpOf(
    { width: 3, height: 1, indices: [0xffff, 0x07e0, 0x8010] },
    { depth: 16, masks: [0xf800, 0x7e0, 0x1f] },
  );
  const { data } = await decodePicture(sandbox({ a: file }).path("a"), QUIET);
  expect([...data]).toEqual([255, 255, 255, 255, 0, 255, 0, 255, 132, 0, 132, 255]);
});

test("a TGA may start from the right, and is known by its name or its footer", async () => {
  const box = sandbox({
    "a.TGA": tgaOf(art(9), { origin: 16 }),
    b: tgaOf(art(9), { origin: 48, footer: true }),
    c: tgaOf(art(9)),
  });
  for (const name of ["a.TGA", "b"])
    expect([...(await decodeAsStored(box.path(name), QUIET)).bytes]).toEqual(art(9).indices);
  await expect(decodePicture(box.path("c"), QUIET)).rejects.toThrow("not a picture in a supported format");
});

const SAMPLES = [
  ...INDEXED.map(([name, picture, write, options]) => [name, write(picture, options)]),
  ["masks.bmp", bmpOf(pixels(16), { depth: 16, masks: [0xf800, 0x7e0, 0x1f] })],
  [
    "runs.tga",
    Buffer.concat([
      numbers(1, 0, 0, 10, 0, 0, 0, 0, 0),
      numbers(2, 0, 0, 4, 2),
      numbers(1, 32, 8, 0x85, 1, 2, 3, 4, 1),
      Buffer.alloc(8, 9),
    ]),
  ],
  ["2.wad#lava", wadOf(2, { "*lava": LAVA }, LAVA.palette)],
  ["3.wad#lava", wadOf(3, { "!lava": LAVA })],
];
const decodeIn = (box, name, bytes) => {
  box.write(name.split("#")[0], bytes);
  return decodePicture(box.path(name), QUIET);
};

test.each(SAMPLES)("%s is refused if it is cut short", async (name, bytes) => {
  const box = sandbox();
  for (const length of [20, bytes.length >> 1, bytes.length - 6])
    await expect(decodeIn(box, name, bytes.subarray(0, length))).rejects.toThrow(/cut short or damaged/);
});

test.each([
  ["a.bmp", bmpOf(art(16), { depth: 8, runs: true }), 18, numbers(4, 60_000, 60_000)],
  ["a.pcx", pcxOf(art(256), { depth: 8 }), 8, numbers(2, 60_000, 60_000)],
  ["a.tga", tgaOf(art(9)), 12, numbers(2, 60_000, 60_000)],
  ["a.wad#a", wadOf(3, { a: LAVA }), 28, numbers(4, 60_000, 60_000)],
])("%s is too large by its header", async (name, bytes, at, size) => {
  bytes.set(size, at);
  await expect(decodeIn(sandbox(), name, bytes)).rejects.toThrow("the picture is too large");
});

test("a file with some bytes changed gives a whole picture or a clear error", { timeout: 3_600_000 }, async () => {
  const box = sandbox();
  const place = fc.oneof(
    fc.nat(70),
    fc.nat(5000),
    fc.nat(70).map((back) => -1 - back),
  );
  const edits = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.nat(33))), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(fc.constantFrom(...SAMPLES), edits, async ([name, sample], changes) => {
    const bytes = Buffer.from(sample);
    for (const [at, value] of changes) bytes[(at + bytes.length) % bytes.length] = value;
    const result = await decodeIn(box, name, bytes).catch((error) => error);
    if (result instanceof Error)
      expect([result instanceof InputError, result.cause instanceof TypeError]).toEqual([true, false]);
    else expect(result.data.length).toBe(4 * result.width * result.height);
  });
  await fc.assert(property, {
    ...seeded(2000, 400),
    ...(process.env.FUZZ_RUNS && { numRuns: Number(process.env.FUZZ_RUNS) }),
  });
});

describe("a WAD", () => {
  const still = (image, keys) => ({
    effect: "underwater",
    width: "auto",
    height: "auto",
    frames: 1,
    ...keys,
    params: { image, amplitudeX: 0, amplitudeY: 0 },
  });
  const REVERSED = LAVA.palette.toReversed();

  test("gives a texture by its name, with or without its mark, and lists the nearest to a wrong one", async () => {
    const box = sandbox({ "a#1.wad": wadOf(3, { "!LAVA1": LAVA, lava2: SLIME, "*lava2": LAVA, wall: SLIME }) });
    for (const [name, picture] of [
      ["lava1", LAVA],
      ["!Lava1", LAVA],
      ["*lava1", LAVA],
      ["lava2", SLIME],
      ["*lava2", LAVA],
    ])
      expect([...(await play(still(`a#1.wad#${name}`, { palette: "picture" }), box.root)).indices[0]]).toEqual(
        picture.indices,
      );
    expect((await refusal(still("a#1.wad#lvaa1"), box.root)).message).toMatch(
      /params.image: .* the nearest are lava1, lava2, wall$/,
    );
    expect((await refusal(still("a#1.wad"), box.root)).message).toContain("a#1.wad#lava1");
  });

  test("of Quake's takes its own palette, the stated one, or the one beside it", async () => {
    const box = sandbox({ "own.wad": wadOf(2, { a: LAVA }, LAVA.palette), "bare.wad": wadOf(2, { a: LAVA }) });
    const shown = async (...args) => (await play(still(...args), box.root)).rgb[0];
    const inPalette = (palette) => Buffer.from(LAVA.indices.flatMap((index) => palette[index]));
    expect((await refusal(still("bare.wad#a"), box.root)).message).toContain("put the game's palette.lmp beside it");
    expect(await shown("bare.wad#a", { palette: "own.wad" })).toEqual(inPalette(LAVA.palette));
    box.write("palette.lmp", Buffer.from(REVERSED.flat()));
    expect(await shown("bare.wad#a")).toEqual(inPalette(REVERSED));
    expect(await shown("bare.wad#a", { palette: LAVA.palette })).toEqual(inPalette(LAVA.palette));
    expect(await shown("own.wad#a")).toEqual(inPalette(LAVA.palette));
  });

  test("stands for its liquids in a batch, which follows it and its palette", async () => {
    const textures = { "*lava1": LAVA, "*slime": SLIME, wall: LAVA };
    const files = { "pack.wad": wadOf(2, textures), "palette.lmp": Buffer.from(LAVA.palette.flat()) };
    const box = sandbox(files);
    const batch = (flags, where = box) => where.run(`batch fluid --size 8x8 --frames 2 --out-dir m --image ${flags}`);
    await batch("pack.wad");
    expect(box.list("m")).toEqual(["lava1.gif", "slime.gif", "water-fx-manifest"]);
    const copy = sandbox(files);
    for (const name of ["lava1.gif", "water-fx-manifest/lava1.gif.json"])
      copy.write(`m/${name}`, box.read(`m/${name}`));
    expect((await batch("pack.wad#*lava1 --check --strict", copy)).status).toBe(0);
    await batch("pack.wad#wall --clean");
    expect(box.list("m")).toEqual(["lava1.gif", "slime.gif", "wall.gif", "water-fx-manifest"]);
    box.write("palette.lmp", Buffer.from(REVERSED.flat()));
    expect(await batch("pack.wad --check")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("palette.lmp has changed"),
    });
    box.write("pack.wad", wadOf(2, { "*lava1": SLIME, wall: LAVA }));
    expect((await batch("pack.wad --check")).stderr).toContain("pack.wad has changed");
    await batch("pack.wad --clean");
    expect(box.list("m")).toEqual(["lava1.gif", "wall.gif", "water-fx-manifest"]);
    rmSync(box.path("pack.wad"));
    expect((await batch("pack.wad")).status).toBe(2);
  });
});

test("a folder of photos passes over game art, and --image takes it unless a picture has its name", async () => {
  const art = {
    "p/a.tga": tgaOf(LAVA),
    "p/b.pcx": pcxOf(LAVA, { depth: 8 }),
    "p/c.wad": wadOf(3, { "!c": LAVA }),
    "p/d.dat": bmpOf(LAVA, { depth: 8 }),
  };
  const box = sandbox({ ...art, "p/a.png": makePhoto(8, 8) });
  const namesIn = async (operands) =>
    JSON.parse((await box.run(`batch ${operands} --out-dir m --check --json`)).stdout).presets.map(({ name }) => name);
  expect(await namesIn("p")).toEqual(["a"]);
  expect(await namesIn(`p/a.png ${Object.keys(art).join(" ")}`)).toEqual(["a"]);
  expect(await namesIn("fluid --image p")).toEqual(["a", "b"]);
});
