import { describe, expect, test } from "vitest";
import { pngFile } from "../../src/encode/png/image.js";
import { parsePalette } from "../../src/pictures/palette-entries.js";
import { ENCODINGS } from "../support/encodings.js";
import { makePng, play, refusal, sandbox } from "../support/index.js";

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
  const box = sandbox({ "p.png": pngFile({ width: 1, height: 1, palette: COLOURS }, Uint8Array.of(0)) });
  expect((await play({ effect: "fluid", frames: 1, palette: "p.png" }, box.root)).palette).toEqual(COLOURS);
});

test.each([
  ["a.pal", "JASC-PAL\n0100\n3\n0 0 0\n", /a\.pal:3: it announces 3 colours but lists 1/],
  ["a.gpl", "GIMP Palette\n0 0 300\n", /a\.gpl:2: found "0 0 300"/],
  ["a.hex", "000000\n#12345\n", /a\.hex:2: /],
  ["a.hex", "000000\n".repeat(257), /257 colours/],
  ["a.pal", Buffer.alloc(700), /768 bytes, and this has 700/],
  ["a.pal", "102030\nzz\n\n\n", /a\.pal:2: /],
  ["a.ase", Buffer.from("ASEF\0\x01\0\0\0\0\0\x01\0\x01\0"), /cut short/],
  ["a.ase", Buffer.from("00010000e0a50100", "hex"), /Aseprite/],
])("a bad %s names its fault", (file, content, message) => expect(() => parse(content, file)).toThrow(message));

describe("palettes as pixel artists download them", () => {
  const HEX = ["102030", "3060a0", "a0d0e0", "ffffff"];
  const FOUR = HEX.map((hex) => [...Buffer.from(hex, "hex")]);
  const raw = Buffer.from(HEX.join(""), "hex");

  function swatchExchange(entries) {
    const blocks = entries.map(([model, ...values]) => {
      const floats = Buffer.from(Float32Array.from(values).buffer).swap32();
      const body = Buffer.concat([Buffer.from("000200410000", "hex"), Buffer.from(model), floats, Buffer.alloc(2)]);
      return Buffer.concat([Buffer.from([0, 1, 0, 0, 0, body.length]), body]);
    });
    const group = Buffer.from("c0010000000400010000", "hex");
    return Buffer.concat([
      Buffer.from("ASEF"),
      Buffer.from([0, 1, 0, 0, 0, 0, 0, blocks.length + 1]),
      group,
      ...blocks,
    ]);
  }

  test.each([
    ["paint.txt", `;paint.net Palette File\r\n${HEX.map((hex) => `FF${hex}\r\n`).join("")}`],
    ["rgba.hex", HEX.map((hex) => `${hex}ff\n`).join("")],
    ["short.pal", raw],
    ["table.act", Buffer.concat([raw, Buffer.alloc(756), Buffer.from("0004ffff", "hex")])],
    ["adobe.ase", swatchExchange(FOUR.map((colour) => ["RGB ", ...colour.map((value) => value / 255)]))],
    ["strip.png", makePng(4, 1, (x) => FOUR[x])],
    ["large.png", makePng(128, 32, (x) => FOUR[x >> 5])],
    ["grid.png", makePng(24, 16, (x, y) => FOUR[(y >> 3) * 3 + (x >> 3)] ?? [0, 0, 0, 0])],
  ])("%s", async (file, content) => {
    const box = sandbox({ [file]: content });
    expect((await play({ effect: "fluid", frames: 1, palette: file }, box.root)).palette).toEqual(FOUR);
  });

  test("Adobe's other colour models", () => {
    const entries = [
      ["Gray", 0.2],
      ["CMYK", 0, 1, 1, 0],
      ["LAB ", 0.5429, 80.81, 69.89],
      ["LAB ", 0.5, 0, 0],
    ];
    expect(parse(swatchExchange(entries), "a.ase")).toEqual([
      [51, 51, 51],
      [255, 0, 0],
      [255, 0, 0],
      [119, 119, 119],
    ]);
  });

  test("a photo is no palette", async () => {
    const box = sandbox({ "p.png": makePng(20, 20, (x, y) => [x, y, 0]) });
    expect((await refusal({ effect: "fluid", palette: "p.png" }, box.root)).message).toMatch(/400 colours/);
  });
});
