// The nested boxes of which MP4, MOV and AVIF files are made.

/** Where a box's contents lie in the file. */
export interface Box {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** Gives part of a file, or less where the file ends first. */
export type ReadPart = (position: number, length: number) => Buffer;

/** The boxes directly inside another. */
export function* boxesIn(read: ReadPart, parent: Omit<Box, "type">): Generator<Box> {
  for (let at = parent.start; at + 8 <= parent.end; ) {
    const head = read(at, 16);
    if (head.length < 8) return;
    const isLong = head.readUInt32BE(0) === 1 && head.length === 16;
    const size = isLong ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE(0) || parent.end - at;
    if (size < 8) return;
    yield { type: head.toString("latin1", 4, 8), start: at + (isLong ? 16 : 8), end: at + size };
    at += size;
  }
}

/** Follows a path of types inward, taking the first box of each. */
export function findBox(read: ReadPart, parent: Omit<Box, "type">, type: string, ...inner: string[]): Box | undefined {
  for (const box of boxesIn(read, parent)) {
    if (box.type === type) return inner.length === 0 ? box : findBox(read, box, inner[0], ...inner.slice(1));
  }
  return undefined;
}
