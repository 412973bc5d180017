import { extname } from "node:path";
import { InputError, type Warn } from "../errors.js";
import { LIMITS } from "../limits.js";
import { PALETTE_SIZE, type Palette, type Rgb } from "../raster/colour.js";
import { parseColour } from "../text/colours.js";
import { decodeText } from "../text/decode.js";
import { displayPath, readInput } from "../text/files.js";
import { readPngHeader } from "./png-header.js";

const KINDS = "a JASC or 768-byte .pal, a .lmp, a .gpl, a .hex, or an indexed PNG";
const RAW_BYTES = 3 * PALETTE_SIZE;

interface Line {
  readonly text: string;
  readonly line: number;
}

function triples(bytes: Uint8Array, stride = 3): Rgb[] {
  const count = Math.floor(bytes.length / stride);
  return Array.from({ length: count }, (_, i) => [bytes[i * stride], bytes[i * stride + 1], bytes[i * stride + 2]]);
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
  return lines.map((entry) => colourOn(entry, entry.text.split(/;|\/\//)[0], expected, file));
}

function parseRaw(bytes: Buffer, file: string, warn: Warn): Rgb[] {
  if (bytes.every((value) => value < 64) && bytes.includes(63)) {
    warn(`${file} has no value above 63, so it was read as a 6-bit VGA palette`);
    return triples(bytes.map((value) => (value << 2) | (value >> 4)));
  }
  return triples(bytes);
}

function parseEntries(bytes: Buffer, file: string, warn: Warn): Rgb[] {
  const head = bytes.toString("latin1", 0, 32);
  if (head.startsWith("\x89PNG")) {
    const { indexed, chunks } = readPngHeader(bytes, file);
    const [table] = chunks.get("PLTE") ?? [];
    if (indexed && table) return triples(table);
    throw new InputError(file, "this PNG is not indexed, so it has no palette; save it in indexed mode");
  }
  if (/^RIFF....PAL data/s.test(head) && bytes.length >= 24) {
    return triples(bytes.subarray(24, 24 + 4 * bytes.readUInt16LE(22)), 4);
  }
  const extension = extname(file).toLowerCase();
  const textual = [".hex", ".gpl", ".txt"].includes(extension) || /JASC|GIMP/i.test(head.replaceAll("\0", ""));
  if (!textual && bytes.length === RAW_BYTES) return parseRaw(bytes, file, warn);
  if (!textual && bytes.some((byte) => byte < 9)) {
    throw new InputError(file, `a raw palette has ${RAW_BYTES} bytes, and this has ${bytes.length}; use ${KINDS}`);
  }
  // Names and comments are dropped, so a legacy code page does no harm here.
  return parseText(
    decodeText(bytes, file, () => {}),
    file,
  );
}

export function parsePalette(bytes: Buffer, file: string, warn: Warn): Palette {
  const entries = parseEntries(bytes, file, warn);
  if (entries.length >= 1 && entries.length <= PALETTE_SIZE) return entries;
  throw new InputError(file, `it has ${entries.length} colours; a palette has from 1 to ${PALETTE_SIZE}`);
}

export function readPalette(path: string, warn: Warn): Palette {
  const limit = extname(path).toLowerCase() === ".png" ? LIMITS.pictureBytes : LIMITS.textBytes;
  return parsePalette(readInput(path, limit), displayPath(path), warn);
}
