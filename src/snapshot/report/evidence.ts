// Draws what the report shows of one snapshot that differs. Expected frames are drawn again from the recorded settings, or
// come from the kept pictures. Either is shown only if it has the recorded hash.

import { pngFile } from "../../encode/png/image.js";
import { reasonOf, throwIfAborted } from "../../errors.js";
import { clamp } from "../../maths/scalar.js";
import type { Preset } from "../../preset/preset.js";
import type { AnimationOptions } from "../../scene/context.js";
import { type FrameSource, pictureOf } from "../../scene/frame-source.js";
import { openFrames } from "../../scene/open.js";
import { loadRecipe, recipeIn, recipeOf, withMovesFollowed } from "../../tasks/recipe.js";
import type { Task } from "../../tasks/task.js";
import { formatNumber } from "../../text/numbers.js";
import { hashFrame, keptPicture } from "../frames.js";
import { keptFrames, readSnapshot, type Snapshot } from "../store.js";
import { DIFF_PALETTE, diffPictures } from "./diff.js";

export interface EvidenceTask extends Task {
  readonly kind: "evidence";
  /** The snapshot's. */
  readonly folder: string;
  readonly changedFrames: readonly number[];
  /** Its part of the bounds below, from 0 to 1. */
  readonly share: number;
}

/** PNG files of one frame. One that has not changed has only `actual`. */
export interface Shown {
  readonly frame: number;
  readonly differs: boolean;
  readonly expected?: Uint8Array;
  readonly actual?: Uint8Array;
}

export interface Evidence {
  /** The frame that differs most, as far as is known. */
  readonly worst: Shown & { readonly diff?: Uint8Array };
  /** The frames that are played, in order. There are none where even one is too large for the page. */
  readonly played: readonly Shown[];
  readonly fps: number;
  /** The lengths of the snapshot and of the preset. */
  readonly lengths: readonly [expected: number, actual: number];
  /** What is left out, and why. */
  readonly notes: readonly string[];
}

/** The bounds of a whole report, which keep it quick to write and to open. */
const MOST_PLAYED = { frames: 900, pixels: 60_000_000, bytes: 20_000_000 };
const MOST_MEASURED = { frames: 1800, pixels: 120_000_000 };
const LONGEST_CLIP = 300;

/** The frames that the recorded settings draw, or else why there are none. */
async function redrawn(old: Snapshot, preset: Preset, folder: string, signal?: AbortSignal) {
  const stored = recipeIn(old);
  if (!stored) return { fault: "the snapshot has no settings that can be read" };
  const now = recipeOf(preset, folder);
  const recipe = withMovesFollowed(stored, now);
  const hasOtherFile = Object.entries(recipe.inputs).some(([path, hash]) => (now.inputs[path] ?? hash) !== hash);
  const fault = hasOtherFile
    ? "a file that it reads has changed, and the snapshot keeps only that file's hash"
    : "its recorded settings no longer draw the recorded pixels";
  try {
    const source = await openFrames(await loadRecipe(recipe, folder, signal), { signal });
    return { source, fault };
  } catch (error) {
    throwIfAborted(signal);
    return { fault: `its recorded settings no longer open (${reasonOf(error).split("\n")[0]})` };
  }
}

/** Returns what gives a recorded frame as a source that draws it, if it can be had. */
function expectedFrames(old: Snapshot, folder: string, source: FrameSource | undefined) {
  const kept = keptFrames(old.frames.length);
  return async (frame: number): Promise<FrameSource | undefined> => {
    const mayDraw = source?.width === old.width && frame < source.frames;
    if (mayDraw && (await hashFrame(source, frame)) === old.frames[frame]) return source;
    const picture = kept.includes(frame) ? await keptPicture(folder, old, frame) : undefined;
    const still = { frames: 1, palette: undefined, transparent: true, drawsIndexed: false, close() {} };
    return picture && { ...picture, ...still, draw: async () => picture.data };
  };
}

function evenlySpaced<T>(items: readonly T[], most: number): readonly T[] {
  const count = clamp(Math.floor(most), 1, items.length);
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

export async function evidenceEntry(
  preset: Preset,
  task: EvidenceTask,
  { signal }: AnimationOptions,
): Promise<Evidence> {
  const old = readSnapshot(task.folder) as Snapshot;
  const actual = await openFrames(preset, { signal });
  const { source, fault } = await redrawn(old, preset, task.folder, signal);
  try {
    const evidence = await gather(task, old, actual, expectedFrames(old, task.folder, source), fault);
    return { ...evidence, fps: preset.fps };
  } finally {
    actual.close();
    source?.close();
  }
}

async function gather(
  { changedFrames, share }: EvidenceTask,
  old: Snapshot,
  actual: FrameSource,
  expectedAt: ReturnType<typeof expectedFrames>,
  fault: string,
): Promise<Omit<Evidence, "fps">> {
  const lengths = [old.frames.length, actual.frames] as const;
  const changed = new Set(changedFrames);
  const pixels = Math.max(old.width * old.height, actual.width * actual.height);
  const within = (most: typeof MOST_MEASURED) => share * Math.min(most.frames, most.pixels / pixels);
  const diffAt = async (frame: number) => {
    const expected = frame < actual.frames ? await expectedAt(frame) : undefined;
    return expected && diffPictures(await pictureOf(expected, frame), await pictureOf(actual, frame));
  };
  const show = async (frame: number): Promise<Shown> => {
    const png = async (source?: FrameSource) => source && pngFile(source, await source.draw(frame));
    const differs = changed.has(frame);
    const expected = await png(differs ? await expectedAt(frame) : undefined);
    return { frame, differs, expected, actual: await png(frame < actual.frames ? actual : undefined) };
  };

  const kept = keptFrames(old.frames.length).filter((frame) => changed.has(frame));
  const measured = [...new Set([...evenlySpaced(changedFrames, within(MOST_MEASURED)), ...kept])].sort((a, b) => a - b);
  let most = { frame: changedFrames[0], diff: undefined as Awaited<ReturnType<typeof diffAt>> };
  for (const frame of measured) {
    const diff = await diffAt(frame);
    if (diff && diff.pixels > (most.diff?.pixels ?? 0)) most = { frame, diff };
  }
  const diff = most.diff && pngFile({ ...most.diff, palette: DIFF_PALETTE, transparent: false }, most.diff.bytes);
  const worst = { ...(await show(most.frame)), diff };

  const total = Math.max(...lengths);
  const byBytes = (share * MOST_PLAYED.bytes) / ((worst.expected?.length ?? 0) + (worst.actual?.length ?? 0));
  const count = Math.floor(Math.min(total, LONGEST_CLIP, byBytes, Math.max(1, within(MOST_PLAYED))));
  const first = clamp(worst.frame - (count >> 1), 0, total - count);
  const played: Shown[] = [];
  for (let frame = first; frame < first + count; frame++) played.push(await show(frame));

  const isLacking = ({ frame, differs, expected }: Shown) => differs && !expected && frame < old.frames.length;
  const instead = kept.length > 0 ? `It keeps pictures of only these frames that differ: ${kept.join(", ")}.` : "";
  const part = `Only frames ${first} to ${first + count - 1} of ${formatNumber(total)} are shown`;
  const notes = [
    [worst, ...played].some(isLacking) && `The expected frames cannot be drawn again, because ${fault}. ${instead}`,
    count < total && `${count > 0 ? part : "No frame is shown"}, to keep this page small.`,
    measured.length < changed.size &&
      `The frame that differs most was chosen from ${formatNumber(measured.length)} of those that differ.`,
  ];
  return { worst, played, lengths, notes: notes.filter((note) => note !== false) };
}
