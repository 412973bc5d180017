// The memory that the exact coder works in, with its inner loops bound to it.

import { kernelNamed, plainArrays } from "../../webassembly.js";
import { codeEither, codeHalves, MOST_FORKS, markChanged, pack, SHORT_SLOTS, SLOTS } from "./plain-loops.js";

/** Every pixel could take a code, and a few more clear the dictionary. */
export function mostCodes(pixels: number): number {
  return pixels + (pixels >> 11) + 4;
}

const startKernel =
  kernelNamed<Record<"codeEither" | "codeHalves" | "pack" | "markChanged", (...args: number[]) => number>>("lzw");

function createWorkspace(pixels: number) {
  const layout = {
    table: [Int32Array, SLOTS],
    tables: [Uint16Array, 2 * SHORT_SLOTS],
    forks: [Int32Array, 2 * MOST_FORKS],
    cursors: [Int32Array, 8],
    marks: [Uint8Array, 512],
    first: [Uint8Array, pixels],
    second: [Uint8Array, pixels],
    codes: [Uint16Array, 2 * mostCodes(Math.ceil(pixels / 2))],
    bytes: [Uint8Array, 2 * mostCodes(pixels)],
  } as const;
  const kernel = startKernel(layout);
  const arrays = kernel ?? plainArrays(layout);
  const { table, tables, forks, cursors, marks, first, second, codes, bytes } = arrays;
  const at = (array: ArrayBufferView) => array.byteOffset;
  const run = kernel?.run;
  return {
    ...arrays,
    codeEither: (other: Uint8Array, end: number) =>
      run
        ? run.codeEither(at(first), at(other), end, at(table), at(forks), at(codes), at(cursors))
        : codeEither(first, other, end, table, forks, codes, cursors),
    codeHalves: (from: number, half: number) =>
      run
        ? run.codeHalves(at(first), from, half, at(tables), at(codes), at(cursors))
        : codeHalves(first, from, half, tables, codes, cursors),
    markChanged: (end: number) =>
      run ? run.markChanged(at(first), at(second), end, at(marks)) : markChanged(first, second, end, marks),
    pack: (count: number, depth: number) =>
      run ? run.pack(at(codes), count, depth, at(bytes)) : pack(codes, count, depth, bytes),
  };
}

export type Workspace = ReturnType<typeof createWorkspace>;

let kept: Workspace | undefined;

/** One workspace serves a whole thread, and is replaced when a picture outgrows it. */
export function workspaceFor(pixels: number): Workspace {
  if (!kept || kept.first.length < pixels) kept = createWorkspace(Math.ceil(1.25 * pixels));
  return kept;
}
