import { readdirSync } from "node:fs";
import { join } from "node:path";
import { statOf } from "../paths.js";
import { writing } from "./destination.js";

/** How the files of a sequence are named. */
export interface NamePattern {
  readonly prefix: string;
  readonly digits: number;
  readonly suffix: string;
}

export interface Numbering extends NamePattern {
  readonly folder: string;
}

/** The names of frames in a folder, and in a snapshot. */
export const FRAME_NAMES: NamePattern = { prefix: "frame-", digits: 4, suffix: ".png" };

export function frameName(frame: number, { prefix, digits, suffix }: NamePattern = FRAME_NAMES): string {
  return prefix + String(frame).padStart(digits, "0") + suffix;
}

/** The paths that already have this sequence's names, by frame number. */
export function existingFrames(numbering: Numbering): Map<number, string> {
  const { folder, prefix, suffix } = numbering;
  const frames = new Map<number, string>();
  for (const name of statOf(folder)?.isDirectory() ? writing(folder, () => readdirSync(folder)) : []) {
    const frame = Number(name.slice(prefix.length, name.length - suffix.length));
    if (Number.isInteger(frame) && frame >= 0 && frameName(frame, numbering) === name)
      frames.set(frame, join(folder, name));
  }
  return frames;
}
