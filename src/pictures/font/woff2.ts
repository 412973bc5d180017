// Unpacks WOFF2 with woff-lib. The other decoders on npm are builds of Google's, which stops at 30 MiB, and some CJK fonts
// are larger. woff-lib trusts the lengths that a file states, so they are checked and corrected here first.

import { createRequire } from "node:module";
import { brotliDecompressSync } from "node:zlib";
import { LIMITS } from "../../limits.js";

const HEADER_BYTES = 48;
/** Where the header holds the file's length, the number of tables, the stream's length, and the places of its extras. */
const FIELDS = { length: 8, tables: 12, streamLength: 20, extras: 28 };
/** A table's flags give its number among the usual ones, or else this, and then its name follows. */
const NAMED = 63;
const OUTLINE_TABLES: Readonly<Record<number, string>> = { 10: "glyf", 11: "loca" };
/** Rebuilt outlines take at most this many times the bytes of transformed ones. The smallest glyph goes from 6 to 20. */
const MOST_GROWTH = 4;

/** A font that unpacks to more than the limit. */
export class TooLarge extends Error {}

/** Seven bits in each byte, with the top bit set in all but the last. */
function base128(value: number, more = 0): number[] {
  return [...(value > 127 ? base128(Math.floor(value / 128), 128) : []), more | (value & 127)];
}

/** The table directory, with room for any outlines. The length that a file states for transformed ones is only a hint. */
function readDirectory(woff2: Buffer) {
  let at = HEADER_BYTES;
  const readLength = () => {
    let value = 0;
    do value = 128 * value + (woff2.readUInt8(at) & 127);
    while (woff2[at++] > 127);
    return value;
  };
  const entries: number[] = [];
  let total = 0;
  for (let left = woff2.readUInt16BE(FIELDS.tables); left > 0; left--) {
    const [number, transform] = [woff2[at] & 63, woff2[at] >> 6];
    const head = woff2.subarray(at, at + (number === NAMED ? 5 : 1));
    const name = number === NAMED ? head.toString("latin1", 1) : OUTLINE_TABLES[number];
    at += head.length;
    const stated = readLength();
    const packed = (transform === 0) === (name === "glyf" || name === "loca") ? readLength() : undefined;
    const isHint = name === "glyf" && packed !== undefined;
    entries.push(
      ...head,
      ...base128(isHint ? MOST_GROWTH * packed : stated),
      ...(packed === undefined ? [] : base128(packed)),
    );
    total += isHint ? packed : Math.max(stated, packed ?? 0);
  }
  return { entries, total, end: at };
}

export async function unpackedWoff2(woff2: Buffer): Promise<Buffer> {
  if (woff2.readUInt32BE(FIELDS.length) !== woff2.length) throw new Error("it is not as long as it says");
  const { entries, total, end } = readDirectory(woff2);
  if (total > LIMITS.fontBytes) throw new TooLarge();
  // woff-lib would unpack any amount. In a collection, a second directory comes before the stream.
  if (woff2.toString("latin1", 4, 8) !== "ttcf")
    brotliDecompressSync(woff2.subarray(end, end + woff2.readUInt32BE(FIELDS.streamLength)), {
      maxOutputLength: LIMITS.fontBytes,
    });
  const corrected = Buffer.concat([woff2.subarray(0, HEADER_BYTES), Buffer.from(entries), woff2.subarray(end)]);
  corrected.writeUInt32BE(corrected.length, FIELDS.length);
  corrected.fill(0, FIELDS.extras, HEADER_BYTES);
  // Only its CommonJS build uses Node's own Brotli.
  const { woff2Decode }: typeof import("woff-lib/woff2/decode") = createRequire(import.meta.url)(
    "woff-lib/woff2/decode",
  );
  const font = await woff2Decode(corrected);
  return Buffer.from(font.buffer, font.byteOffset, font.length);
}
