import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { openFont } from "../../src/pictures/font/face.js";
import { openLettering } from "../../src/pictures/font/lettering.js";
import { fillOutlines } from "../../src/raster/polygon.js";
import { changedRect } from "../../src/raster/rect.js";
import { differingPixels, play, ROOT, refusal, sandbox } from "../support/index.js";

const DEJAVU = join(ROOT, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
const NOTO = join(ROOT, "node_modules/@fontsource/noto-sans/files/noto-sans-cyrillic-700-normal");

const MYANMAR = join(
  ROOT,
  "node_modules/@fontsource/noto-sans-myanmar/files/noto-sans-myanmar-myanmar-400-normal.woff2",
);
const VARIABLE = join(ROOT, "node_modules/@fontsource-variable/montserrat/files/montserrat-latin-wght-normal.woff2");

/** DejaVu Sans with some of its tables under other names. */
function renamed(names) {
  const bytes = readFileSync(DEJAVU);
  for (const [from, to] of Object.entries(names)) bytes.write(to, bytes.indexOf(from), "latin1");
  return sandbox().write("a.ttf", bytes);
}

async function glyphs(text, font = DEJAVU) {
  const typeface = await openFont(font);
  return typeface.shape(text).map(({ id }) => typeface.font.glyphName(id));
}

async function ink(text, font = DEJAVU) {
  const { width, bytes } = (await openLettering({ text, font })).draw(10, 10, 0);
  return changedRect(new Uint8Array(bytes.length), bytes, width);
}
const title = (caption, keys) => ({
  effect: "heartquake",
  frames: 1,
  ...keys,
  params: { splashes: [], captions: [caption] },
});

test("a capital is 7 dots high, pairs are kerned, and Arabic is joined", async () => {
  expect((await ink("H")).height).toBeCloseTo(71, -0.6);
  expect((await ink("AV")).width).toBeLessThan((await ink("A")).width + (await ink("V")).width - 3);
  expect((await ink("ببب")).width).toBeLessThan(0.7 * 3 * (await ink("ب")).width);
});

test("WOFF and WOFF2 give the same letters", async () => {
  const [woff, woff2] = await Promise.all(
    ["woff", "woff2"].map((kind) => openLettering({ text: "Вода", font: `${NOTO}.${kind}` })),
  );
  expect(woff.draw(3, 3, 0).bytes.includes(255)).toBe(true);
  expect(woff2.draw(3, 3, 0)).toEqual(woff.draw(3, 3, 0));
});

// The names are those that hb-shape prints.
test.each([
  ["מי 12 שם", "uni05DD uni05E9 space one two space uni05D9 uni05DE"],
  ["😀 של!", "exclam uni05DC uni05E9 space u1F600"],
  ["(ש)", "parenleft uni05E9 parenright"],
  ["ميـل", "uniFEDE uni0640 uniFEF4 uniFEE3"],
])("%s is set from left to right as %s", async (text, names) => {
  expect((await glyphs(text)).join(" ")).toBe(names);
});

test("Burmese kinzi is a mark over its letter, and takes no room", async () => {
  expect((await ink("င်္ဂ", MYANMAR)).width).toBeCloseTo((await ink("ဂ", MYANMAR)).width, -1.3);
});

test("a font with only the old kern table is kerned by it", async () => {
  expect(await ink("AVATAR", renamed({ GPOS: "GPOT" }))).toEqual(await ink("AVATAR"));
  expect((await ink("AVATAR", renamed({ GPOS: "GPOT", kern: "kero" }))).width).toBeGreaterThan(
    (await ink("AVATAR")).width + 15,
  );
});

test("weight thickens a variable font", async () => {
  const cover = async (weight) =>
    (await openLettering({ text: "Hi", font: VARIABLE, weight }))
      .draw(5, 5, 0)
      .bytes.reduce((sum, level) => sum + level);
  expect(await cover(400)).toBeGreaterThan(2.5 * (await cover(100)));
  expect(await cover(800)).toBeGreaterThan(1.8 * (await cover(400)));
});

test.each([
  [{ font: VARIABLE }, [/default weight .* is 100, a hairline; set "weight"/]],
  [{ font: VARIABLE, weight: 700 }, []],
  [{ font: VARIABLE, weight: 1000 }, [/100 to 900, so 900 is used/]],
  [{ font: DEJAVU, weight: 700 }, [/only one weight/]],
  [{ weight: 700 }, [/no effect without "font"/]],
])("a caption with %j warns of %s", async (keys, warnings) => {
  expect((await play(title({ text: "Hi", ...keys }))).warnings).toEqual(
    warnings.map((one) => expect.stringMatching(one)),
  );
});

test("a colour font and a cut font each get their own message", async () => {
  const font = renamed({ FFTM: "CBDT", glyf: "glyg" });
  expect((await refusal(title({ text: "😀", font }))).message).toMatch(/this is a colour font/);
  const cut = sandbox().write("cut.ttf", readFileSync(DEJAVU).subarray(0, 300_000));
  expect((await refusal(title({ text: "a", font: cut }))).message).toMatch(/not a whole TTF.*ends too soon/);
});

test("outlines are filled by winding, with exact coverage", () => {
  const square = (from, to) => [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ];
  const { bytes } = fillOutlines([square(0.5, 4), square(2, 3).reverse(), square(1, 2)], { width: 4, height: 4 });
  expect(bytes[0]).toBe(64);
  expect(bytes[1]).toBe(128);
  expect(bytes[5]).toBe(255);
  expect(bytes[10]).toBe(0);
  expect(bytes[15]).toBe(255);
});

test.each([false, true])("with smooth %s, captions and text splashes take a font", async (smooth) => {
  const empty = await play({ effect: "heartquake", frames: 1, smooth, params: { splashes: [] } });
  const written = { text: "Вода", font: DEJAVU };
  for (const params of [{ splashes: [], captions: [written] }, { splashes: [{ type: "text", ...written }] }]) {
    const { rgb, warnings } = await play({ effect: "heartquake", frames: 1, smooth, params });
    expect(differingPixels(rgb[0], empty.rgb[0])).toBeGreaterThan(300);
    expect(warnings).toEqual([]);
  }
});

test.each([
  [{ text: "Вода" }, /captions\[0\]\.text: the built-in font lacks "В".*set "font"/],
  [{ text: "水", font: DEJAVU }, /DejaVuSans\.ttf: this font lacks "水" \(U\+6C34\)/],
  [{ text: "a", font: "junk.ttf" }, /junk\.ttf: this is not a whole TTF/],
])("%j is refused", async (caption, message) => {
  expect((await refusal(title(caption), sandbox({ "junk.ttf": "junk" }).root)).message).toMatch(message);
});

test.each([
  [{ text: "A rather long title", size: 4 }, 1],
  [{ text: "Hi", y: 2 }, 1],
  [{ text: "Hi", y: 8 }, 0],
])("the caption %j gets %i warnings that it does not fit", async (caption, count) => {
  expect((await play(title(caption))).warnings).toEqual(Array(count).fill(expect.stringMatching(/does not fit/)));
});

test("a font is loaded once, until its file changes", async () => {
  const box = sandbox({ "a.ttf": readFileSync(DEJAVU) });
  const atOnce = await Promise.all(Array.from({ length: 40 }, () => openFont(box.path("a.ttf"))));
  expect(new Set(atOnce.map(({ font }) => font)).size).toBe(1);
  const [{ font }] = atOnce;
  expect((await openFont(box.path("a.ttf"))).font).toBe(font);
  box.write("a.ttf", readFileSync(DEJAVU.replace(".ttf", "-Bold.ttf")));
  expect((await openFont(box.path("a.ttf"))).font).not.toBe(font);
});

/** DejaVu Sans as WOFF2, with one more table of zeros. No table is transformed. */
function paddedWoff2(padding) {
  const plain = readFileSync(DEJAVU);
  const tables = Array.from({ length: plain.readUInt16BE(4) }, (_, index) => {
    const entry = plain.subarray(12 + 16 * index);
    return [entry.toString("latin1", 0, 4), plain.subarray(entry.readUInt32BE(8)).subarray(0, entry.readUInt32BE(12))];
  }).concat([["zero", Buffer.alloc(padding)]]);
  const base128 = (number, more = 0) => [...(number > 127 ? base128(number >>> 7, 128) : []), more | (number & 127)];
  const directory = tables.map(([tag, { length }]) =>
    Buffer.from([/glyf|loca/.test(tag) ? 255 : 63, ...Buffer.from(tag), ...base128(length)]),
  );
  const quick = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } };
  const stream = brotliCompressSync(Buffer.concat(tables.map(([, bytes]) => bytes)), quick);
  const woff2 = Buffer.concat([Buffer.from("wOF2\0\x01\0\0"), Buffer.alloc(40), ...directory, stream]);
  woff2.writeUInt32BE(woff2.length, 8);
  woff2.writeUInt16BE(tables.length, 12);
  woff2.writeUInt32BE(plain.length + 16 + padding, 16);
  woff2.writeUInt32BE(stream.length, 20);
  return sandbox().write("a.woff2", woff2);
}

test("a WOFF2 may unpack to any size up to the limit for fonts", async () => {
  expect(await ink("Water", paddedWoff2(32 << 20))).toEqual(await ink("Water"));
  await expect(openFont(paddedWoff2(LIMITS.fontBytes))).rejects.toThrow(/too large once unpacked/);
});

test.each([1, 16_383])("the length that a WOFF2 states for its outlines, %i, is only a hint", async (length) => {
  const woff2 = readFileSync(`${NOTO}.woff2`);
  // The entry of the transformed glyf table starts with its number, and a length of two bytes follows.
  let at = 48;
  while (woff2[at] !== 10) for (at++; woff2[at++] > 127; );
  expect([woff2[at + 1] >> 7, woff2[at + 2] >> 7]).toEqual([1, 0]);
  const hint = length > 127 ? [128 | (length >> 7), length & 127] : [length];
  const changed = Buffer.concat([woff2.subarray(0, at + 1), Buffer.from(hint), woff2.subarray(at + 3)]);
  changed.writeUInt32BE(changed.length, 8);
  changed.writeUInt32BE(0xffff_ffff, 16);
  expect(await ink("Вода", sandbox().write("a.woff2", changed))).toEqual(await ink("Вода", `${NOTO}.woff`));
});
