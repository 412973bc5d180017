// Draws frames on every thread, and hands them on in order. A frame never depends on which were drawn before it, so
// each worker opens the preset for itself. It is sent what was costly to make: fitted pictures, masks and palettes.

import { setImmediate } from "node:timers/promises";
import { inSharedMemory } from "../cache.js";
import type { FormatName } from "../encode/formats.js";
import type { Preset } from "../preset/preset.js";
import type { Picture } from "../raster/bitmap.js";
import type { Caches } from "../scene/context.js";
import type { FrameSource } from "../scene/frame-source.js";
import { inOrder } from "../threads/in-order.js";
import type { WorkerPool } from "../threads/pool.js";
import { drawFor, type FormatSources } from "./format-source.js";

/** Large enough that a message costs little beside its work, and small enough to share out evenly. */
const PIXELS_PER_TASK = 200_000;
const MOST_FRAMES_PER_TASK = 16;
/** A frame's number, and the formats that take it. */
export interface Wanted {
  readonly frame: number;
  readonly formats: readonly FormatName[];
}

export interface OpenTask {
  readonly kind: "open";
  readonly preset: Preset;
  readonly formats: readonly FormatName[];
  readonly caches: Caches;
}

/** `targets` is shared memory, with an array for each format. */
type FrameJob = Wanted & { readonly targets: readonly Uint8Array[]; readonly video?: Picture };

export interface DrawTask {
  readonly kind: "draw";
  readonly frames: readonly FrameJob[];
}

/** Gets a frame's pixels for each of its formats. Their memory is reused once it resolves. */
type Receive = (wanted: Wanted, pixels: readonly Uint8Array[]) => Promise<void>;

/** Draws `count` frames, of which `wantedAt` tells each. */
export type DrawAll = (count: number, wantedAt: (index: number) => Wanted, receive: Receive) => Promise<void>;

/** Shared memory that is used again and again. */
function recycler() {
  const free = new Map<number, Uint8Array[]>();
  return {
    take: (bytes: number) => free.get(bytes)?.pop() ?? new Uint8Array(new SharedArrayBuffer(bytes)),
    give: (array: Uint8Array) => void free.set(array.length, [...(free.get(array.length) ?? []), array]),
  };
}

/** `caches` are those that `whole` has filled. The sources may be added after this. `isShared` says whether workers draw. */
export function drawAhead(
  preset: Preset,
  whole: FrameSource,
  sources: FormatSources,
  caches: Caches,
  pool: WorkerPool,
  isShared: boolean,
): DrawAll {
  const pixelsPerFrame = whole.width * whole.height;
  const perTask = Math.min(MOST_FRAMES_PER_TASK, Math.ceil(PIXELS_PER_TASK / pixelsPerFrame));
  const memory = recycler();
  /** The length of a frame in each format. The main thread draws first, and learns it. */
  const bytes = new Map<FormatName, number>();
  const derived = isShared && pool.capacity > 0 ? inSharedMemory(caches.derived) : undefined;
  const prepare = () =>
    pool.prepare({
      kind: "open",
      preset,
      formats: [...sources.keys()],
      caches: { ...caches, derived },
    } satisfies OpenTask);
  // Workers get ready while the main thread fits a palette.
  if (isShared && !whole.palette) prepare();

  const copyOf = (pixels: Uint8Array) => {
    const copy = memory.take(pixels.length);
    copy.set(pixels);
    return copy;
  };

  const jobFor = async (wanted: Wanted): Promise<FrameJob> => {
    const picture = wanted.formats.length > 0 ? await whole.video?.pictureAt(wanted.frame) : undefined;
    const targets = wanted.formats.map((format) => memory.take(bytes.get(format) ?? 0));
    return { ...wanted, targets, video: picture && { ...picture, data: copyOf(picture.data) } };
  };

  return async (count, wantedAt, receive) => {
    if (isShared) prepare();
    const tasks = inOrder(async (frames: readonly FrameJob[]) => {
      for (const drawn of frames) {
        await receive(drawn, drawn.targets);
        for (const array of [...drawn.targets, ...(drawn.video ? [drawn.video.data] : [])]) memory.give(array);
      }
    });

    const drawHere = async (frames: readonly Wanted[]) => {
      const kept: FrameJob[] = [];
      for (const wanted of frames) {
        const pixels = await drawFor(sources, wanted.frame, wanted.formats);
        for (const [index, format] of wanted.formats.entries()) bytes.set(format, pixels[index].length);
        if (tasks.isEmpty()) await receive(wanted, pixels);
        else kept.push({ ...wanted, targets: pixels.map(copyOf) });
      }
      if (kept.length > 0) tasks.add(Promise.resolve(kept));
    };

    for (let first = 0; first < count; first += perTask) {
      const frames = Array.from({ length: Math.min(perTask, count - first) }, (_, index) => wantedAt(first + index));
      const tasksLeft = Math.ceil((count - first) / perTask);
      // The workers' answers come in between turns of the event loop.
      if (isShared) await setImmediate();
      await tasks.drainTo(Math.max(0, pool.capacity - 1));
      const send = isShared && first > 0 && pool.workerFor("draw", tasksLeft);
      if (send) {
        const jobs: FrameJob[] = [];
        for (const wanted of frames) jobs.push(await jobFor(wanted));
        tasks.add(send({ kind: "draw", frames: jobs } satisfies DrawTask).then(() => jobs));
      } else await drawHere(frames);
    }
    await tasks.drainTo(0);
  };
}
