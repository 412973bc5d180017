// Finds the colour space that an AVIF names by numbers. sharp applies an ICC profile, but not those.

import { type Box, boxesIn, findBox, type ReadPart } from "../files/boxes.js";
import type { ColourSpace } from "../raster/colour-space.js";

/** The numbers of an item's properties, which count from 1. `ipma` lists them for every item. */
function propertiesOf(item: number, ipma: Buffer): number[] {
  const idBytes = ipma[0] === 0 ? 2 : 4;
  const numberBytes = 1 + (ipma[3] & 1);
  // The top bit of a number only says whether the property is essential.
  const numberAt = (at: number) => ipma.readUIntBE(at, numberBytes) & ((1 << (8 * numberBytes - 1)) - 1);
  for (let at = 8; at + idBytes < ipma.length; at += idBytes + 1 + ipma[at + idBytes] * numberBytes) {
    if (ipma.readUIntBE(at, idBytes) !== item) continue;
    return Array.from({ length: ipma[at + idBytes] }, (_, index) => numberAt(at + idBytes + 1 + index * numberBytes));
  }
  return [];
}

/** That of the main picture. The file may also hold its alpha, its tiles, a thumbnail or a gain map. */
export function avifColourSpace(bytes: Buffer): ColourSpace | undefined {
  const read: ReadPart = (position, length) => bytes.subarray(position, position + length);
  const contentOf = ({ start, end }: Box) => bytes.subarray(start, end);
  const meta = findBox(read, { start: 0, end: bytes.length }, "meta");
  if (!meta) return undefined;
  // Both this box and `pitm` start with four bytes of version and flags.
  const inside = { start: meta.start + 4, end: meta.end };
  const pitm = findBox(read, inside, "pitm");
  const [ipco, ipma] = ["ipco", "ipma"].map((type) => findBox(read, inside, "iprp", type));
  if (!pitm || !ipco || !ipma) return undefined;
  const main = bytes.readUIntBE(pitm.start + 4, bytes[pitm.start] === 0 ? 2 : 4);
  const mainProperties = propertiesOf(main, contentOf(ipma));
  const colours = [...boxesIn(read, ipco)].filter(
    ({ type }, index) => type === "colr" && mainProperties.includes(index + 1),
  );
  const nclx = colours.map(contentOf).find((colour) => colour.toString("latin1", 0, 4) === "nclx");
  return nclx && { primaries: nclx.readUInt16BE(4), transfer: nclx.readUInt16BE(6) };
}
