// Readies a font file's bytes for HarfBuzz, which reads no web fonts.

import { inflateSync } from "node:zlib";
import { LIMITS } from "../../limits.js";
import { TooLarge, unpackedWoff2 } from "./woff2.js";

const WOFF_HEADER = 44;
const WOFF_ENTRY = 20;
const PLAIN_HEADER = 12;
const PLAIN_ENTRY = 16;
/** In the font's units. */
const ROUNDING = 2;

/** WOFF is a plain font with each table deflated. */
function inflated(woff: Buffer): Buffer {
  const count = woff.readUInt16BE(12);
  const directory = Buffer.alloc(PLAIN_HEADER + count * PLAIN_ENTRY);
  woff.copy(directory, 0, 4, 8);
  directory.writeUInt16BE(count, 4);
  const parts: Buffer[] = [directory];
  for (let index = 0, end = directory.length; index < count; index++) {
    const entry = woff.subarray(WOFF_HEADER + index * WOFF_ENTRY);
    const [offset, packedLength, length] = [4, 8, 12].map((at) => entry.readUInt32BE(at));
    if (end + length > LIMITS.fontBytes) throw new TooLarge();
    const packed = woff.subarray(offset, offset + packedLength);
    const table = packedLength < length ? inflateSync(packed, { maxOutputLength: LIMITS.fontBytes - end }) : packed;
    const at = PLAIN_HEADER + index * PLAIN_ENTRY;
    entry.copy(directory, at, 0, 4);
    directory.writeUInt32BE(end, at + 8);
    directory.writeUInt32BE(length, at + 12);
    parts.push(table, Buffer.alloc(-length & 3));
    end += table.length + (-length & 3);
  }
  return Buffer.concat(parts);
}

/** Each table of a font, or of the first in a collection. HarfBuzz would read what is left of a cut one without a word. */
function tablesOf(font: Buffer): Record<string, Buffer | undefined> {
  const start = font.toString("latin1", 0, 4) === "ttcf" ? font.readUInt32BE(12) : 0;
  if (!/^(\0.\0\0|OTTO|true)/s.test(font.toString("latin1", start, start + 4))) throw new Error("unknown format");
  const entries = Array.from({ length: font.readUInt16BE(start + 4) }, (_, index) => {
    const at = start + PLAIN_HEADER + index * PLAIN_ENTRY;
    const offset = font.readUInt32BE(at + 8);
    const end = offset + font.readUInt32BE(at + 12);
    if (end > font.length) throw new Error("it ends too soon");
    return [font.toString("latin1", at, at + 4), font.subarray(offset, end)];
  });
  return Object.fromEntries(entries);
}

/**
 * HarfBuzz moves a glyph whose left bearing is not its left edge. Where the two differ only by rounding, as in DejaVu,
 * that would change released pixels for no gain, so they are made to agree.
 */
function resolveBearings({ head, hhea, hmtx, loca, glyf }: ReturnType<typeof tablesOf>): void {
  if (!head || !hhea || !hmtx || !loca || !glyf) return;
  const isLong = head.readInt16BE(50) === 1;
  const offsetOf = (glyph: number) => (isLong ? loca.readUInt32BE(4 * glyph) : 2 * loca.readUInt16BE(2 * glyph));
  const withAdvance = hhea.readUInt16BE(34);
  for (let glyph = 0; glyph + 2 <= loca.length / (isLong ? 4 : 2); glyph++) {
    const bearing = glyph < withAdvance ? 4 * glyph + 2 : 2 * (glyph + withAdvance);
    const start = offsetOf(glyph);
    if (start === offsetOf(glyph + 1) || start + 4 > glyf.length || bearing + 2 > hmtx.length) continue;
    const edge = glyf.readInt16BE(start + 2);
    if (Math.abs(hmtx.readInt16BE(bearing) - edge) <= ROUNDING) hmtx.writeInt16BE(edge, bearing);
  }
}

async function unpacked(bytes: Buffer): Promise<Buffer> {
  const signature = bytes.toString("latin1", 0, 4);
  if (signature === "wOF2") return unpackedWoff2(bytes);
  return signature === "wOFF" ? inflated(bytes) : bytes;
}

/** The bytes of a whole TTF, OTF or collection. */
export async function plainFont(bytes: Buffer): Promise<Buffer> {
  const font = await unpacked(bytes);
  resolveBearings(tablesOf(font));
  return font;
}
