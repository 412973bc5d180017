// Compares one preset with its snapshot, or records it.

import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { pngFile } from "../encode/png/image.js";
import { UsageError } from "../errors.js";
import { canonicalPath, displayPath, statOf } from "../files/paths.js";
import { packageVersion } from "../package.js";
import type { Preset } from "../preset/preset.js";
import type { AnimationOptions } from "../scene/context.js";
import type { FrameSource } from "../scene/frame-source.js";
import { openFrames } from "../scene/open.js";
import { type Change, changeLines, changesSince } from "../tasks/changes.js";
import { isRelease } from "../tasks/corrections.js";
import { respell, sourceFrom } from "../tasks/orphans.js";
import { recipeIn, recipeOf } from "../tasks/recipe.js";
import type { Task } from "../tasks/task.js";
import { formatNumber, plural } from "../text/numbers.js";
import { hashFrame, keptPicture } from "./frames.js";
import { DamagedSnapshot, keptFrames, readSnapshot, type Snapshot, writeSnapshot } from "./store.js";

export interface SnapshotTask extends Task {
  readonly kind: "snapshot";
  /** Absolute. */
  readonly root: string;
  readonly update: boolean;
  /** Whether a missing snapshot is recorded. */
  readonly record: boolean;
}

export interface SnapshotResult {
  readonly status: "passed" | "recorded" | "updated" | "missing" | "differs";
  readonly frames: number;
  readonly message?: string;
  readonly firstDifference?: number;
  readonly differing?: number;
  readonly changes?: readonly Change[];
  /** What can be said where `changes` is empty. */
  readonly note?: string;
  /** For the report: the frames whose own pixels differ, as against their scale. */
  readonly changedFrames?: readonly number[];
}

/** The lines that follow the message of a snapshot that differs. */
export function causesOf({ changes, note }: SnapshotResult, most?: number): string[] {
  return note ? [note] : changeLines(changes, most);
}

/** How two snapshots differ. Undefined where they do not. */
function compare(old: Snapshot, now: Snapshot) {
  const shape = ({ width, height, scale }: Snapshot) => `${width}x${height} at scale ${scale.join("x")}`;
  const all = Array.from({ length: Math.max(old.frames.length, now.frames.length) }, (_, frame) => frame);
  const changedFrames = all.filter((frame) => old.width !== now.width || old.frames[frame] !== now.frames[frame]);
  const differing = shape(old) === shape(now) ? changedFrames : all;
  const retimed = (["fps", "plays"] as const).filter((key) => old[key] !== undefined && old[key] !== now[key]);
  const parts = [
    differing.length > 0 &&
      `${formatNumber(differing.length)} of ${plural(all.length, "frame")} differ; the first is frame ${differing[0]}`,
    old.frames.length !== now.frames.length &&
      `it had ${plural(old.frames.length, "frame")} and has ${now.frames.length}`,
    shape(old) !== shape(now) && `it was ${shape(old)} and is ${shape(now)}`,
    ...retimed.map((key) => `${key} was ${old[key]} and is ${now[key]}`),
  ];
  const message = parts.filter(Boolean).join("; ");
  return message ? { message, firstDifference: differing[0], differing: differing.length, changedFrames } : undefined;
}

function whyUnexplained(old: Snapshot): string {
  if (!recipeIn(old))
    return "the snapshot has no settings that can be read, so the cause is not known; --update adds them";
  const release = isRelease(old.release) ? `water-fx ${old.release}` : "an unknown release";
  return `no setting and no file has changed; ${release} recorded it, and this is ${packageVersion()}`;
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
  const hashes: string[] = [];
  for (let frame = 0; frame < frames; frame++) hashes.push(await hashFrame(animation, frame));
  const drawn: Snapshot = { width, height, scale, fps, plays, frames: hashes };
  const mismatch = old && compare(old, drawn);
  if (old && !mismatch && !task.update) return { status: "passed", frames };

  const recipe = recipeOf(preset, folder);
  if (old && !task.update) {
    const changes = await changesSince(old, recipe, preset, folder);
    return {
      status: "differs",
      frames,
      ...mismatch,
      changes,
      note: changes.length > 0 ? undefined : whyUnexplained(old),
    };
  }
  const now = { release: packageVersion(), preset: sourceFrom(folder, preset), ...recipe, ...drawn };
  // Another release is no reason to write.
  const isCurrent = (key: keyof Snapshot) => key === "release" || isDeepStrictEqual(old?.[key], now[key]);
  if ((Object.keys(now) as (keyof Snapshot)[]).every(isCurrent)) return { status: "passed", frames };

  const pictures = new Map<number, Uint8Array>();
  for (const frame of keptFrames(frames))
    if (!(await keptPicture(folder, now, frame))) pictures.set(frame, pngFile(animation, await animation.draw(frame)));
  writeSnapshot(folder, now, pictures);
  return { status: old ? "updated" : "recorded", frames };
}
