import { join } from "node:path";
import { expect, test } from "vitest";
import { openLettering } from "../../src/pictures/font/lettering.js";
import { runsOf } from "../../src/pictures/font/runs.js";
import { fillOutlines } from "../../src/raster/polygon.js";
import { changedRect } from "../../src/raster/rect.js";
import { differingPixels, play, ROOT, refusal, sandbox } from "../support/index.js";

const DEJAVU = join(ROOT, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
const NOTO = join(ROOT, "node_modules/@fontsource/noto-sans/files/noto-sans-cyrillic-700-normal");

async function ink(text, font = DEJAVU) {
  const { width, bytes } = (await openLettering(text, font)).draw(10, 10, 0);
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
  const [woff, woff2] = await Promise.all(["woff", "woff2"].map((kind) => openLettering("Вода", `${NOTO}.${kind}`)));
  expect(woff.draw(3, 3, 0).bytes.includes(255)).toBe(true);
  expect(woff2.draw(3, 3, 0)).toEqual(woff.draw(3, 3, 0));
});

test("a line of mixed directions is split into runs from left to right", () => {
  const runs = runsOf("מים 12 שם", () => "hebr");
  expect(runs.map(({ text, direction }) => `${direction}:${text.trim()}`)).toEqual(["rtl:שם", "ltr:12", "rtl:מים"]);
});

test("outlines are filled by winding, with exact coverage", () => {
  const square = (from, to) => [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ];
  const { bytes } = fillOutlines([square(0.5, 4), square(2, 3).reverse(), square(1, 2)], { width: 4, height: 4 });
  expect([bytes[0], bytes[1], bytes[5], bytes[10], bytes[15]]).toEqual([64, 128, 255, 0, 255]);
});

test.each([false, true])("with smooth %s, captions and text splashes take a font", async (smooth) => {
  const empty = await play({ effect: "heartquake", frames: 1, smooth, params: { splashes: [] } });
  const written = { text: "Вода", font: DEJAVU };
  for (const params of [{ splashes: [], captions: [written] }, { splashes: [{ type: "text", ...written }] }]) {
    const { rgb, warnings } = await play({ effect: "heartquake", frames: 1, smooth, params });
    expect([differingPixels(rgb[0], empty.rgb[0]) > 300, warnings]).toEqual([true, []]);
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
