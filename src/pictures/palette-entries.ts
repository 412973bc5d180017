// Parses the files that hold nothing but a palette.

import { extname } from "node:path";
import { InputError, type Warn } from "../errors.js";
import { PALETTE_SIZE, type Palette, type Rgb } from "../raster/colour.js";
import { parseColour } from "../text/colours.js";
import { decodeText } from "../text/decode.js";
import { triples } from "./indexed/pixels.js";
import { parseSwatchExchange } from "./swatch-exchange.js";

const KINDS = "a .pal, .lmp, .act, .ase, .gpl, .hex or Paint.NET .txt, or a picture of swatches";
const RAW_BYTES = 3 * PALETTE_SIZE;
/** A Photoshop colour table may end with its number of colours and its transparent index. */
const ACT_BYTES = RAW_BYTES + 4;

interface Line {
  readonly text: string;
  readonly line: number;
}

function colourOn({ text, line }: Line, value: unknown, expected: string, file: string): Rgb {
  const colour = parseColour(value);
  if (colour) return colour;
  throw new InputError(file, `found ${JSON.stringify(text.slice(0, 60))}; expected ${expected}`, { line });
}

/** Three numbers. What follows them is a name, or an alpha. */
function decimalColour(entry: Line, file: string): Rgb {
  return colourOn(entry, entry.text.split(/[\s,]+/, 3), "red, green and blue, each from 0 to 255", file);
}

function parseJasc([, , count, ...entries]: readonly Line[], file: string): Rgb[] {
  if (!count || !/^\d+$/.test(count.text)) {
    throw new InputError(file, "the third line of a JASC palette must be the number of colours", { line: count?.line });
  }
  if (entries.length !== Number(count.text)) {
    throw new InputError(file, `it announces ${count.text} colours but lists ${entries.length}`, { line: count.line });
  }
  return entries.map((entry) => decimalColour(entry, file));
}

function parseText(text: string, file: string): Rgb[] {
  const lines = text
    .split("\n")
    .map((content, index) => ({ text: content.trim(), line: index + 1 }))
    .filter((entry) => entry.text !== "" && !/^(;|\/\/|#(?![\da-f]+(\s|$)))/i.test(entry.text));
  const signature = lines[0]?.text.toUpperCase().replace(/\s+/g, " ");
  if (signature === "JASC-PAL") return parseJasc(lines, file);
  if (signature === "GIMP PALETTE") {
    const entries = lines.slice(1).filter((entry) => !/^(#|(name|columns|channels)\s*:)/i.test(entry.text));
    return entries.map((entry) => decimalColour(entry, file));
  }
  const expected = `a colour such as ff6e00; a palette file is ${KINDS}`;
  const values = lines.map((entry) => entry.text.split(/;|\/\//)[0].trim());
  // Of eight digits, Paint.NET puts the alpha first and others put it last.
  const alphaFirst = /paint\.net/i.test(text) || values.every((value) => /^(ff|00)/i.test(value));
  const withoutAlpha = alphaFirst ? /^[\da-f]{2}([\da-f]{6})$/i : /^([\da-f]{6})ff$/i;
  return lines.map((entry, index) => colourOn(entry, values[index].replace(withoutAlpha, "$1"), expected, file));
}

function parseRaw(bytes: Buffer, file: string, warn: Warn): Rgb[] {
  if (bytes.every((value) => value < 64) && bytes.includes(63)) {
    warn(`${file} has no value above 63, so it was read as a 6-bit VGA palette`);
    return triples(bytes.map((value) => (value << 2) | (value >> 4)));
  }
  return triples(bytes);
}

/** Whether the bytes could be UTF-8 or marked UTF-16 text, rather than channels. */
function looksLikeText(bytes: Buffer): boolean {
  const marked = /^(fffe|feff)/.test(bytes.toString("hex", 0, 2)) && bytes.length % 2 === 0;
  const text = marked ? bytes.toString("latin1", 2).replaceAll("\0", "") : bytes.toString();
  return /^[\s\x20-\x7e\xa0-\ufffc]*$/.test(text) && /[\da-z]{3}/i.test(text);
}

function parseEntries(bytes: Buffer, file: string, warn: Warn): Rgb[] {
  const head = bytes.toString("latin1", 0, 32);
  const extension = extname(file).toLowerCase();
  if (head.startsWith("ASEF")) return parseSwatchExchange(bytes, file);
  if (/^....\xe0\xa5/s.test(head) && extension.startsWith(".ase")) {
    throw new InputError(file, "this is an Aseprite sprite, not Adobe's .ase; save its palette as .gpl");
  }
  if (/^RIFF....PAL data/s.test(head) && bytes.length >= 24) {
    return triples(bytes.subarray(24, 24 + 4 * bytes.readUInt16LE(22)), 4);
  }
  // Names and comments are dropped, so a legacy code page does no harm here.
  const asText = () =>
    parseText(
      decodeText(bytes, file, () => {}),
      file,
    );
  if ([".hex", ".gpl", ".txt"].includes(extension) || /JASC|GIMP/i.test(head.replaceAll("\0", ""))) return asText();
  if (bytes.length === RAW_BYTES) return parseRaw(bytes, file, warn);
  if (bytes.length === ACT_BYTES && bytes.readUInt16BE(RAW_BYTES) <= PALETTE_SIZE) {
    return triples(bytes).slice(0, bytes.readUInt16BE(RAW_BYTES) || PALETTE_SIZE);
  }
  try {
    return asText();
  } catch (error) {
    if (looksLikeText(bytes) && ![".lmp", ".act"].includes(extension)) throw error;
  }
  if (bytes.length % 3 === 0 && bytes.length < RAW_BYTES) return parseRaw(bytes, file, warn);
  const rule = `a raw palette has 3 bytes a colour, up to ${RAW_BYTES} bytes`;
  throw new InputError(file, `${rule}, and this has ${bytes.length}; use ${KINDS}`);
}

export function counted(entries: Rgb[], file: string): Palette {
  if (entries.length >= 1 && entries.length <= PALETTE_SIZE) return entries;
  throw new InputError(file, `it has ${entries.length} colours; a palette has from 1 to ${PALETTE_SIZE}`);
}

export function parsePalette(bytes: Buffer, file: string, warn: Warn): Palette {
  return counted(parseEntries(bytes, file, warn), file);
}
