import { deflateSync } from "node:zlib";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { chunk, words } from "../../src/encode/png/chunks.js";
import { InputError } from "../../src/index.js";
import { drawBuiltin } from "../../src/pictures/builtin/index.js";
import { decodePicture } from "../../src/pictures/decode.js";
import { fontFault, typeset } from "../../src/pictures/font/typeset.js";
import { psnr } from "../support/decode.js";
import { longTest, makePng, play, refusal, sandbox } from "../support/index.js";

const still = (params, size = { width: "auto", height: "auto" }) => ({
  effect: "underwater",
  frames: 1,
  ...size,
  params: { image: "a.png", amplitudeX: 0, amplitudeY: 0, ...params },
});
const show = (bytes, params, size) => play(still(params, size), sandbox({ "a.png": bytes }).root);
const refuse = (bytes) => refusal(still(), sandbox({ "a.png": bytes }).root);
const reds = ({ rgb }) => [...rgb[0]].filter((_, at) => at % 3 === 0);

const quadrants = makePng(32, 16, (x, y) => [x < 16 ? 200 : 40, y < 8 ? 180 : 60, 90]);

function rawPng([width, height, depth, type, interlace = 0], rows, ...chunks) {
  const header = chunk("IHDR", words(width, height), Uint8Array.of(depth, type, 0, 0, interlace));
  return Buffer.concat([
    quadrants.subarray(0, 8),
    header,
    ...chunks,
    chunk("IDAT", deflateSync(Uint8Array.from(rows))),
    chunk("IEND"),
  ]);
}

describe("PNG", () => {
  const palette = chunk("PLTE", Uint8Array.of(10, 0, 0, 250, 0, 0));
  test.each([
    ["1-bit grey", rawPng([2, 1, 1, 0], [0, 0b0100_0000]), [0, 255]],
    ["4-bit grey with a colour key", rawPng([2, 1, 4, 0], [0, 0x3f], chunk("tRNS", Uint8Array.of(0, 15))), [51, 100]],
    ["16-bit grey", rawPng([2, 1, 16, 0], [0, 0x12, 0x12, 0xff, 0xff]), [0x12, 255]],
    ["grey with alpha", rawPng([2, 1, 8, 4], [0, 200, 255, 200, 128]), [200, 150]],
    [
      "2-bit indexed with alpha",
      rawPng([2, 1, 2, 3], [0, 0b0001_0000], palette, chunk("tRNS", Uint8Array.of(0))),
      [100, 250],
    ],
    ["interlaced", rawPng([2, 1, 8, 0, 1], [0, 7, 0, 9]), [7, 9]],
    ["1x1", rawPng([1, 1, 8, 2], [0, 5, 6, 7]), [5]],
    ["with no IEND", rawPng([1, 1, 8, 0], [0, 5]).subarray(0, -12), [5]],
    ["with bytes after IEND", Buffer.concat([rawPng([1, 1, 8, 0], [0, 5]), Buffer.from("more")]), [5]],
  ])("%s", async (_, bytes, expected) => {
    expect(reds(await show(bytes, { background: [100, 0, 0] }))).toEqual(expected);
  });
});

describe("other formats, whatever the file is called", () => {
  const full = { quality: 100, chromaSubsampling: "4:4:4" };
  test.each([
    ["progressive JPEG", (image) => image.jpeg({ ...full, progressive: true }), 38],
    ["CMYK JPEG", (image) => image.toColourspace("cmyk").withIccProfile("cmyk").jpeg(full), 24],
    ["JPEG in Display P3", (image) => image.withIccProfile("p3").jpeg(full), 38],
    ["PNG in Display P3", (image) => image.withIccProfile("p3").png(), 38],
    ["WebP", (image) => image.webp({ lossless: true }), 99],
    ["GIF", (image) => image.gif(), 38],
    ["AVIF", (image) => image.avif({ lossless: true }), 38],
    ["Lab TIFF", (image) => image.toColourspace("lab").tiff({ compression: "lzw" }), 24],
    ["16-bit TIFF", (image) => image.toColourspace("rgb16").tiff({ compression: "lzw" }), 45],
    ["TIFF", (image) => image.tiff({ compression: "lzw" }), 99],
  ])("%s", async (_, convert, decibels) => {
    const picture = await show(await convert(sharp(quadrants).removeAlpha()).toBuffer());
    expect(psnr(picture.rgb[0], (await show(quadrants)).rgb[0])).toBeGreaterThan(decibels);
  });

  test.each(["jpeg", "png"])("EXIF rotation in %s", async (format) => {
    const sideways = await sharp(quadrants).rotate(270).toBuffer();
    const picture = await show(
      await sharp(sideways)
        .withMetadata({ orientation: 6 })
        [format](format === "jpeg" ? full : {})
        .toBuffer(),
    );
    expect(picture.width).toBe(32);
    expect(picture.height).toBe(16);
    expect(psnr(picture.rgb[0], (await show(quadrants)).rgb[0])).toBeGreaterThan(35);
  });

  test("SVG is drawn at the size needed, and reads no other file", async () => {
    const box = sandbox({ "other.png": makePng(1, 1, () => 77) });
    const link = `<image width="2" height="1" href="file://${box.path("other.png")}"/>`;
    box.write(
      "a.png",
      `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="2" height="1"><rect width="0.25" height="1" fill="red"/>${link}</svg>`,
    );
    expect(reds(await play(still({}, { width: 8, height: 4 }), box.root)).slice(0, 8)).toEqual([
      255, 0, 0, 0, 0, 0, 0, 0,
    ]);
  });

  test.each(["gif", "apng"])("an animated %s says that only its first frame is used", async (format) => {
    const box = sandbox();
    await box.run(`render fluid --frames 3 --size 16x16 -o a.${format}`);
    expect((await play(still({ image: `a.${format}` }), box.root)).warnings).toEqual([
      expect.stringMatching(/only its first frame.*"video"/),
    ]);
  });
});

describe("a picture that cannot be used is named, with the way out", () => {
  test.each([
    ["empty", Buffer.alloc(0), /empty/],
    ["cut PNG", quadrants.subarray(0, 60), /cut short.*again/],
    ["PNG with rows missing", rawPng([4, 4, 8, 0], [0, 1, 2, 3, 4]), /rows are missing/],
    ["HEIC", Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic", "latin1"), /HEIC.*convert it to PNG/],
    ["text", Buffer.from("hello"), /not a picture/],
    ["Git LFS pointer", Buffer.from("version https://git-lfs.github.com/spec/v1\n"), /git lfs pull/],
    ["huge PNG, from its header", rawPng([60_000, 60_000, 8, 0], []), /60000x60000.*limit/],
    ["huge SVG", Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="30000" height="30000"/>'), /too large/],
    ["too wide for an auto size", makePng(9000, 1, () => 0), /"auto".*9000x1/],
  ])("%s", async (_, bytes, message) => {
    const error = await refuse(bytes);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/a\.png: /);
    expect(error.message).toMatch(message);
  });

  test("but a JPEG that lacks only its end marker is read", async () => {
    const jpeg = await sharp(quadrants).jpeg().toBuffer();
    expect((await show(jpeg.subarray(0, -2))).rgb).toEqual((await show(jpeg)).rgb);
  });

  test("cut JPEG", async () => {
    const jpeg = await sharp(makePng(200, 200, (x, y) => (x * y) % 256))
      .jpeg()
      .toBuffer();
    expect((await refuse(jpeg.subarray(0, jpeg.length / 2))).message).toMatch(/JPEG is cut short/);
  });
});

describe("fitting", () => {
  const strip = makePng(4, 1, (x) => 40 * (x + 1));
  test.each([
    ["cover", 2, 1, [80, 120]],
    ["stretch", 2, 1, [60, 140]],
    ["stretch", 3, 1, [50, 100, 150]],
    ["contain", 2, 3, [9, 9, 60, 140, 9, 9]],
    ["tile", 6, 1, [40, 80, 120, 160, 40, 80]],
    ["stretch", 8, 1, [40, 40, 80, 80, 120, 120, 160, 160]],
  ])("%s into %ix%i", async (fit, width, height, expected) => {
    expect(reds(await show(strip, { fit, background: [9, 9, 9] }, { width, height }))).toEqual(expected);
  });

  test("one auto side keeps the aspect", async () => {
    expect(await show(quadrants, {}, { width: 100, height: "auto" })).toMatchObject({ width: 100, height: 50 });
    expect(await show(quadrants, {}, { width: "auto", height: 10 })).toMatchObject({ width: 20, height: 10 });
  });
});

test.each(["lava", "water", "slime", "teleport", "sea", "sand", "grass", "rock", "snow"])(
  "%s tiles without a seam",
  async (name) => {
    const { width, height, data } = await drawBuiltin(name);
    expect(width).toBe(64);
    expect(height).toBe(64);
    const lines = [...Array(64).keys()];
    for (const [along, across] of [
      [4, 256],
      [256, 4],
    ]) {
      const step = (line) =>
        lines.reduce(
          (sum, i) =>
            sum + Math.abs(data[line * across + i * along + 1] - data[((line + 1) % 64) * across + i * along + 1]),
          0,
        );
      expect(step(63)).toBeLessThanOrEqual(Math.max(...lines.slice(0, 63).map(step)));
    }
  },
);

test("the font has a distinct glyph for all of ASCII, and says what it lacks", () => {
  const ascii = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
  expect(fontFault(`${ascii.join("")} Žluťoučký façade, “ÅÑß”`)).toBeUndefined();
  expect(new Set(ascii.map((character) => typeset(character).bytes.join(""))).size).toBe(95);
  expect(fontFault("a水🌊水")).toMatch(/lacks "水" \(U\+6C34\), "🌊" \(U\+1F30A\);/);
});

describe("a heightmap", () => {
  const hill = (x, y) => Math.max(0, 40 - 3 * Math.round(Math.hypot(x - 16, y - 16)));
  const rows = (bytesOf) =>
    [...Array(33).keys()].flatMap((y) => [0, ...[...Array(33).keys()].flatMap((x) => bytesOf(hill(x, y)))]);
  const terrain = (bytes) =>
    play(
      { effect: "terrain", width: 64, height: 40, frames: 1, params: { heightmap: "a.png" } },
      sandbox({ "a.png": bytes }).root,
    );

  longTest("is read without its transparency", async () => {
    const plain = await terrain(
      rawPng(
        [33, 33, 8, 0],
        rows((level) => level),
      ),
    );
    const keyed = await terrain(
      rawPng(
        [33, 33, 8, 0],
        rows((level) => level),
        chunk("tRNS", Uint8Array.of(0, 31)),
      ),
    );
    expect(keyed.rgb).toEqual(plain.rgb);
    expect(keyed.warnings).toEqual([]);
  });

  test("of 16 bits with small values gets a warning", async () => {
    const { warnings } = await terrain(
      rawPng(
        [33, 33, 16, 0],
        rows((level) => [level >> 4, level]),
      ),
    );
    expect(warnings).toEqual([expect.stringMatching(/a\.png comes out flat: it has 16 bits/)]);
  });
});

describe("a PNG's colour chunks", async () => {
  const cicp = (...numbers) => chunk("cICP", Uint8Array.from(numbers));
  const PQ = cicp(9, 16, 0, 1);
  const inP3 = await sharp(quadrants).withIccProfile("p3").png().toBuffer();
  const start = inP3.indexOf("iCCP") - 4;
  const PROFILE = inP3.subarray(start, start + 12 + inP3.readUInt32BE(start));
  const turned = (orientation) =>
    chunk(
      "eXIf",
      Buffer.from(
        `4d4d002a000000080001011200030000000100${orientation.toString(16).padStart(2, "0")}000000000000`,
        "hex",
      ),
    );
  const ROWS = [0, 140, 90, 60, 20, 60, 110, 90, 90, 90, 0, 10, 120, 40, 130, 130, 20, 70, 30, 100];
  const decoded = async (rows, size, ...chunks) => {
    const { width, data } = await decodePicture(sandbox().write("a.png", rawPng(size, rows, ...chunks)), { warn() {} });
    return { width, data: [...data] };
  };
  const withChunks = (...chunks) => decoded(ROWS, [3, 2, 8, 2], ...chunks);

  test("cICP outranks a profile, unless it names a space that is not known", async () => {
    expect(await withChunks(PQ)).not.toEqual(await withChunks());
    expect(await withChunks(PQ, PROFILE)).toEqual(await withChunks(PQ));
    expect(await withChunks(cicp(1, 13, 0, 1), PROFILE)).toEqual(await withChunks());
    expect(await withChunks(cicp(1, 13, 0, 1), PROFILE, turned(3))).toEqual(await withChunks(turned(3)));
    expect(await withChunks(PROFILE)).not.toEqual(await withChunks());
    expect(await withChunks(cicp(2, 2, 0, 1), PROFILE)).toEqual(await withChunks(PROFILE));
  });

  test.each([2, 3, 4, 5, 6, 7, 8])(
    "cICP holds with the orientation %i, which is applied as sharp does",
    async (orientation) => {
      const { data } = await withChunks(PQ);
      const converted = [0, 1].flatMap((y) => [0, ...data.slice(12 * y, 12 * y + 12).filter((_, at) => at % 4 < 3)]);
      expect(await withChunks(PQ, turned(orientation))).toEqual(
        await decoded(converted, [3, 2, 8, 2], turned(orientation)),
      );
    },
  );

  test("a narrow range is widened, in 8 bits and in 16", async () => {
    const greys = async (...args) => (await decoded(...args, cicp(1, 13, 0, 0))).data.filter((_, at) => at % 4 === 0);
    expect(await greys([0, 0, 16, 126, 235, 255], [5, 1, 8, 0])).toEqual([0, 0, 128, 255, 255]);
    expect(await greys([0, 16, 0, 126, 0, 235, 0], [3, 1, 16, 0])).toEqual([0, 128, 255]);
  });

  test("a ramp of 16 bits in PQ has no bands", async () => {
    const levels = Array.from({ length: 1024 }, (_, x) => 20_000 + 16 * x);
    const { data } = await decoded([0, ...levels.flatMap((level) => [level >> 8, level & 255])], [1024, 1, 16, 0], PQ);
    const steps = levels.slice(1).map((_, x) => data[4 * x + 4] - data[4 * x]);
    expect(new Set(steps)).toEqual(new Set([0, 1]));
  });
});

test("an animation is said to be playable only where the effect can play it", async () => {
  const pages = await sharp([quadrants, makePng(32, 16, () => 9)], { join: { animated: true } })
    .gif()
    .toBuffer();
  const { root } = sandbox({ "a.gif": pages });
  const warningOf = async (effect, params) => (await play({ effect, frames: 1, params }, root)).warnings[0];
  expect(await warningOf("ripple", { image: "a.gif" })).toMatch(/first frame is used, so give it as "video"/);
  for (const [effect, key] of [
    ["pixel-art", "image"],
    ["heartquake", "sky"],
    ["ripple", "mask"],
  ])
    expect(await warningOf(effect, { [key]: "a.gif" })).toMatch(/first frame is used; save the frame that you want/);
});
