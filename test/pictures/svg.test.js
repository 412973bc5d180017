import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { longTest, makePng, play, sandbox } from "../support/index.js";

const svg = (attributes, body) => `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`;
/** Red up to the middle, and blue beyond. */
const HALVES = '<rect width="100%" height="100%" fill="#00f"/><rect width="50%" height="100%" fill="#f00"/>';
const SMALL = svg('width="8" height="5"', HALVES);

function show(content, params, size = { width: 640, height: 400 }) {
  const preset = {
    effect: "underwater",
    frames: 1,
    ...size,
    params: { image: "a.svg", amplitudeX: 0, amplitudeY: 0, ...params },
  };
  return play(preset, sandbox({ "a.svg": content }).root);
}

/** The two pixels either side of the centre. */
function middle({ width, height, rgb }) {
  const at = ((height >> 1) * width + (width >> 1)) * 3;
  return rgb[0].toString("hex", at - 3, at + 3);
}

test.each([
  ["points", svg('width="24pt" height="24pt" viewBox="0 0 24 24"', HALVES)],
  ["millimetres", svg('width="2mm" height="1mm" viewBox="0 0 2 1"', HALVES)],
  ["a huge canvas", svg('viewBox="0 0 160000 100000"', HALVES)],
  ["a tiny canvas", svg('viewBox="0 0 1 1"', HALVES)],
  ["a long banner", svg('width="3000" height="10"', HALVES)],
  ["a long comment first", `<?xml version="1.0"?>\n<!-- ${"licence ".repeat(4000)} -->\n${SMALL}`],
  ["UTF-16", Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${SMALL}`, "utf16le")],
  ["gzip", gzipSync(SMALL)],
])("an SVG with %s is sharp", async (_, content) => {
  const picture = await show(content);
  expect(middle(picture)).toBe("ff00000000ff");
  expect(picture.warnings).toEqual([]);
});

test.each(["contain", "stretch"])("a huge SVG follows fit: %s, and an auto height", async (fit) => {
  const picture = await show(svg('viewBox="0 0 40000 10000"', HALVES), { fit }, { width: 200, height: "auto" });
  expect(picture.height).toBe(50);
  expect(middle(picture)).toBe("ff00000000ff");
});

longTest("an SVG may hold a picture of 12 MB", async () => {
  const photo = Buffer.concat([makePng(1, 1, () => [0, 255, 0]), Buffer.alloc(9e6)]).toString("base64");
  const picture = await show(
    svg('width="8" height="5"', `<image x="-9" y="-9" width="30" height="30" href="data:image/png;base64,${photo}"/>`),
  );
  expect(middle(picture)).toBe("00ff0000ff00");
  expect(picture.warnings).toEqual([]);
});

test.each([
  ['<image width="8" height="5" href="photo.png"/>', /links to photo\.png.*embed/],
  ['<use xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="icons.svg#a"/>', /links to icons\.svg/],
  ["<style>@import url(theme.css);</style>", /links to theme\.css/],
  ['<foreignObject width="1" height="1"/>', /HTML/],
  ["<text>a</text>", /this machine's fonts.*outlines/],
])("%s gets a warning", async (body, warning) => {
  expect((await show(svg('width="8" height="5"', body))).warnings).toEqual([expect.stringMatching(warning)]);
});

test("a box of less than a pixel is drawn", async () => {
  expect(middle(await show(svg('viewBox="0 0 .4 .3"', '<circle cx=".2" cy=".15" r=".1" fill="red"/>')))).toBe(
    "ff0000ff0000",
  );
});
