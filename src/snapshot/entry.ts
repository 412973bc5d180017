import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pngFile } from "../encode/png/image.js";
import { UsageError } from "../errors.js";
import { canonicalPath, displayPath, statOf } from "../files/paths.js";
import { sha256 } from "../hash.js";
import { decodePicture } from "../pictures/decode.js";
import type { Preset } from "../preset/preset.js";
import { indicesToRgb, toRgb } from "../raster/bitmap.js";
import { type FrameSource, pictureOf } from "../scene/frame-source.js";
import { type AnimationOptions, openFrames } from "../scene/open.js";
import { respell, sourceFrom } from "../tasks/orphans.js";
import type { Task } from "../tasks/task.js";
import { plural } from "../text/numbers.js";
import { diffPictures } from "./diff.js";
import { DamagedSnapshot, picturePath, readSnapshot, type Snapshot, writeSnapshot } from "./store.js";

export interface SnapshotTask extends Task {
  readonly kind: "snapshot";
  /** Absolute. */
  readonly root: string;
  readonly update: boolean;
  /** Whether a missing snapshot is recorded. */
  readonly record: boolean;
}

/** PNG files of one frame. */
export interface Comparison {
  readonly frame: number;
  readonly actual: Uint8Array;
  /** Only where the snapshot has a picture of this frame. */
  readonly recorded?: { readonly expected: Uint8Array; readonly diff: Uint8Array; readonly pixels: number };
}

export interface SnapshotResult {
  readonly status: "passed" | "recorded" | "updated" | "missing" | "differs";
  readonly frames: number;
  readonly message?: string;
  readonly firstDifference?: number;
  readonly differing?: number;
  readonly comparisons?: readonly Comparison[];
}

function keptFrames(count: number): number[] {
  return [...new Set([0, count >> 1, count - 1])];
}

async function hashFrames({ frames, palette, transparent, draw }: FrameSource): Promise<string[]> {
  const hashes: string[] = [];
  for (let frame = 0; frame < frames; frame++) {
    const pixels = await draw(frame);
    hashes.push(sha256(palette ? indicesToRgb(pixels, palette) : transparent ? pixels : toRgb(pixels)).slice(0, 16));
  }
  return hashes;
}

async function compareFrame(frame: number, animation: FrameSource, folder: string): Promise<Comparison> {
  const actual = pngFile(animation, await animation.draw(frame));
  const path = picturePath(folder, frame);
  // Hashes decide the result. A picture that is lost or damaged is only left out of the report.
  const picture = statOf(path) && (await decodePicture(path, { warn() {} }).catch(() => undefined));
  if (!picture) return { frame, actual };
  const { png, pixels } = diffPictures(picture, await pictureOf(animation, frame));
  return { frame, actual, recorded: { expected: readFileSync(path), diff: png, pixels } };
}

async function describeMismatch(
  old: Snapshot,
  now: Snapshot,
  differing: number[],
  animation: FrameSource,
  folder: string,
) {
  const shape = ({ width, height, scale }: Snapshot) => `${width}x${height} at scale ${scale.join("x")}`;
  const total = Math.max(old.frames.length, now.frames.length);
  const [first] = differing;
  const message = [
    `${differing.length} of ${plural(total, "frame")} differ; the first is frame ${first}`,
    ...(old.frames.length === now.frames.length
      ? []
      : [`it had ${plural(old.frames.length, "frame")} and has ${now.frames.length}`]),
    ...(shape(old) === shape(now) ? [] : [`it was ${shape(old)} and is ${shape(now)}`]),
  ].join("; ");

  // A recorded frame to compare with, which differs too or else is the nearest; and then the first frame that differs.
  const kept = keptFrames(old.frames.length).filter((frame) => frame >= 0 && frame < animation.frames);
  const nearest = kept.toSorted((a, b) => Math.abs(a - first) - Math.abs(b - first))[0];
  const shown = new Set([kept.find((frame) => differing.includes(frame)) ?? nearest, first]);
  const comparisons: Comparison[] = [];
  for (const frame of shown)
    if (frame < animation.frames) comparisons.push(await compareFrame(frame, animation, folder));
  return { message, firstDifference: first, differing: differing.length, comparisons };
}

function timingChanges(old: Snapshot, now: Snapshot): string[] {
  return (["fps", "plays"] as const)
    .filter((key) => old[key] !== undefined && old[key] !== now[key])
    .map((key) => `${key} was ${old[key]} and is ${now[key]}`);
}

function readUnlessReplaced(folder: string, update: boolean): Snapshot | undefined {
  try {
    return readSnapshot(folder);
  } catch (error) {
    if (update && error instanceof DamagedSnapshot) return undefined;
    throw error;
  }
}

/** Compares every frame of one preset with its snapshot, or records it. */
export async function snapshotEntry(
  preset: Preset,
  task: SnapshotTask,
  options: AnimationOptions,
): Promise<SnapshotResult> {
  const animation = await openFrames(preset, options);
  return compareOrRecord(preset, animation, task, options).finally(animation.close);
}

async function compareOrRecord(
  preset: Preset,
  animation: FrameSource,
  task: SnapshotTask,
  options: AnimationOptions,
): Promise<SnapshotResult> {
  const { frames, scale, fps, plays } = preset;
  const folder = join(task.root, preset.name);
  if (task.update || task.record) respell(folder);
  const old = readUnlessReplaced(folder, task.update);
  const namesake = old?.preset && resolve(folder, old.preset);
  if (namesake && statOf(namesake) && canonicalPath(namesake) !== canonicalPath(preset.sources[0])) {
    const clash = `its snapshot was recorded from ${displayPath(namesake)}, which has the same name`;
    if (task.update) throw new UsageError(`${clash}, so it is not replaced; rename one, or give another --dir`);
    options.onWarning?.(clash);
  }
  if (!old && !task.record && !task.update) {
    return {
      status: "missing",
      frames,
      message: "its snapshot is missing, and none is recorded where CI is set; record it locally and commit it",
    };
  }
  const { width, height } = animation;
  const source = sourceFrom(folder, preset);
  const now: Snapshot = { preset: source, width, height, scale, fps, plays, frames: await hashFrames(animation) };

  const sameShape = old?.width === width && old.height === height && old.scale.join() === scale.join();
  const all = Array.from({ length: Math.max(frames, old?.frames.length ?? 0) }, (_, frame) => frame);
  const differing = all.filter((frame) => !sameShape || old.frames[frame] !== now.frames[frame]);
  const retimed = old ? timingChanges(old, now) : [];
  if (old && !task.update && differing.length > 0) {
    const mismatch = await describeMismatch(old, now, differing, animation, folder);
    return { status: "differs", frames, ...mismatch, message: [mismatch.message, ...retimed].join("; ") };
  }
  if (retimed.length > 0 && !task.update)
    return { status: "differs", frames, differing: 0, message: retimed.join("; ") };
  const isComplete = old?.fps === fps && old.plays === plays && old.preset === source;
  if (differing.length === 0 && (isComplete || !task.update)) return { status: "passed", frames };

  const pictures = new Map<number, Uint8Array>();
  for (const frame of keptFrames(frames)) pictures.set(frame, pngFile(animation, await animation.draw(frame)));
  writeSnapshot(folder, now, pictures);
  return { status: old ? "updated" : "recorded", frames };
}
