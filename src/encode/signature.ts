// Every picture and video that water-fx writes ends with a short signature, so a later run can tell it from a user's file.
// The signature states its own offset. A tool that edits the file either drops it or moves it, and the edited copy then
// counts as the user's. A metadata tag would not do, because ffmpeg and gifsicle copy those.

import { statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import type { Sink } from "./format.js";

/** The signature lies within this many bytes of the end. */
const TAIL_BYTES = 64;

export function signatureAt(offset: number): Buffer {
  return Buffer.from(`water-fx ${offset};`);
}

export function isSigned(path: string): boolean {
  const start = Math.max(0, (statOf(path)?.size ?? 0) - TAIL_BYTES);
  const tail = readPart(path, start, TAIL_BYTES);
  const found = tail.lastIndexOf("water-fx ");
  return found >= 0 && tail.indexOf(signatureAt(start + found)) === found;
}

/** A sink that knows how many bytes have been written to it. */
export interface CountingSink extends Sink {
  written: number;
}

export function counting(sink: Sink): CountingSink {
  const counted: CountingSink = {
    written: 0,
    scratchFile: sink.scratchFile,
    write(bytes) {
      counted.written += bytes.length;
      return sink.write(bytes);
    },
  };
  return counted;
}
