import { describe, expect, test } from "vitest";
import { indexedPng } from "../../src/encode/png/image.js";
import { parsePalette } from "../../src/pictures/palette-file.js";
import { ENCODINGS } from "../support/encodings.js";
import { makePng, play, sandbox } from "../support/index.js";

const COLOURS = [
  [0, 0, 0],
  [255, 110, 0],
];
const parse = (bytes, file, warn = () => {}) => parsePalette(Buffer.from(bytes), file, warn);

describe.each([
  ["a.pal", "JASC-PAL\n0100\n2\n0 0 0\n255 110 0\n"],
  ["a.gpl", "GIMP Palette\nName: Café\nColumns: 2\n#\n  0   0   0\tNoir\n255 110   0\tOrangé\n"],
  ["a.hex", "; mine\n000000\n\n#FF6E00 \n"],
])("%s", (file, text) => {
  test.each(ENCODINGS)("in %s", (_, encode) => expect(parse(encode(text), file)).toEqual(COLOURS));
});

test("768 raw bytes are 256 colours, and 6-bit ones are widened with a remark", () => {
  const raw = Buffer.alloc(768).fill(Buffer.from([255, 110, 0]));
  expect(parse(raw, "palette.lmp")).toEqual(Array(256).fill([255, 110, 0]));
  const said = [];
  expect(
    parse(Buffer.alloc(768).fill(Buffer.from([63, 32, 0])), "vga.pal", (message) => said.push(message))[0],
  ).toEqual([255, 130, 0]);
  expect(said).toEqual([expect.stringMatching(/6-bit/)]);
});

test("an indexed PNG gives its palette to a render", async () => {
  const box = sandbox({ "p.png": indexedPng({ width: 1, height: 1, bytes: Uint8Array.of(0) }, COLOURS) });
  expect((await play({ effect: "fluid", frames: 1, palette: "p.png" }, box.root)).palette).toEqual(COLOURS);
});

test.each([
  ["a.pal", "JASC-PAL\n0100\n3\n0 0 0\n", /a\.pal:3: it announces 3 colours but lists 1/],
  ["a.gpl", "GIMP Palette\n0 0 300\n", /a\.gpl:2: found "0 0 300"/],
  ["a.hex", "000000\n#12345\n", /a\.hex:2: /],
  ["a.hex", "000000\n".repeat(257), /257 colours/],
  ["a.pal", Buffer.alloc(700), /768 bytes, and this has 700/],
  ["a.png", makePng(1, 1, () => 0), /not indexed/],
])("a bad %s names its fault", (file, content, message) => expect(() => parse(content, file)).toThrow(message));
