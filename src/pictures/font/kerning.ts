import type { Face } from "harfbuzzjs";

const PAIR_BYTES = 6;

/**
 * Returns a function that gives the kerning of two glyphs in a font's old `kern` table, which harfbuzzjs is built
 * without. Undefined where the font has no such table, or has the newer kind too.
 */
export function oldKerning(face: Face): ((left: number, right: number) => number) | undefined {
  const found = face.referenceTable("kern");
  if (!found || found.length < 8 || face.getTableFeatureTags("GPOS").includes("kern")) return undefined;
  const table = Buffer.from(found);
  const isApples = table.readUInt16BE(0) === 1;
  const header = isApples ? 8 : 6;
  const pairs = new Map<number, number>();
  let at = isApples ? 8 : 4;
  for (let left = table.readUInt16BE(at - 2); left > 0 && at + header + 8 <= table.length; left--) {
    // Only plain lists of horizontal pairs are read.
    const coverage = table.readUInt16BE(at + 4);
    const count = coverage === (isApples ? 0 : 1) ? table.readUInt16BE(at + header) : 0;
    const first = at + header + 8;
    const end = Math.min(first + count * PAIR_BYTES, table.length - PAIR_BYTES + 1);
    for (let pair = first; pair < end; pair += PAIR_BYTES) {
      const glyphs = table.readUInt32BE(pair);
      pairs.set(glyphs, (pairs.get(glyphs) ?? 0) + table.readInt16BE(pair + 4));
    }
    at += isApples ? table.readUInt32BE(at) : table.readUInt16BE(at + 2);
  }
  return (left, right) => pairs.get(left * 0x10000 + right) ?? 0;
}
