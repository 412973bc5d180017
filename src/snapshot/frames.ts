// The hash of a frame, and the pictures that a snapshot keeps.

import { statOf } from "../files/paths.js";
import { sha256 } from "../hash.js";
import { decodePicture } from "../pictures/decode.js";
import { indicesToRgb, type Picture, toRgb } from "../raster/bitmap.js";
import type { FrameSource } from "../scene/frame-source.js";
import { picturePath, type Snapshot } from "./store.js";

const shortHash = (bytes: Uint8Array) => sha256(bytes).slice(0, 16);

export async function hashFrame({ palette, transparent, draw }: FrameSource, frame: number): Promise<string> {
  const pixels = await draw(frame);
  return shortHash(palette ? indicesToRgb(pixels, palette) : transparent ? pixels : toRgb(pixels));
}

/** The picture that a folder keeps of a frame, if it is there and has the pixels that `snapshot` states. */
export async function keptPicture(folder: string, snapshot: Snapshot, frame: number): Promise<Picture | undefined> {
  const path = picturePath(folder, frame);
  const picture = statOf(path) && (await decodePicture(path, { warn() {} }).catch(() => undefined));
  if (picture?.width !== snapshot.width) return undefined;
  return [toRgb(picture.data), picture.data].map(shortHash).includes(snapshot.frames[frame]) ? picture : undefined;
}
