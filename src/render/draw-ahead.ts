// Draws frames on every thread, and hands them on in order. A frame never depends on which were drawn before it, so
// each worker opens the preset for itself. It is sent what was costly to make: fitted pictures, masks and palettes.

import { setImmediate } from "node:timers/promises";
import type { FormatName } from "../encode/formats.js";
import type { Preset } from "../preset/preset.js";
import type { Picture } from "../raster/bitmap.js";
import type { Reuse } from "../scene/open.js";
import { inOrder } from "../threads/in-order.js";
import type { WorkerPool } from "../threads/pool.js";
import type { Drawing } from "./format-frames.js";

/** Large enough that a message costs little beside its work, and small enough to share out evenly. */
const PIXELS_PER_TASK = 200_000;
const MOST_FRAMES_PER_TASK = 16;
/** A worker is worth starting and preparing for each so many milliseconds of drawing. */
const MILLISECONDS_PER_WORKER = 400;
/** About what a pixel takes to encode. */
const ENCODING_MILLISECONDS = 15e-6;
/** The first frames are slower, while the code is being compiled, so the time counts only after this many. */
const WARMING_FRAMES = 4;
/** A frame that takes this long is slow whatever the compiler does. */
const SLOW_FRAME_MILLISECONDS = 100;
/** Two threads halve the time at best, so the work to share must be this many times what sharing it costs. */
const LEAST_GAIN = 2;

/** A frame's number, and the formats that take it. */
export interface Wanted {
  readonly frame: number;
  readonly formats: readonly FormatName[];
}

export interface OpenTask {
  readonly kind: "open";
  readonly preset: Preset;
  readonly formats: readonly FormatName[];
  readonly reuse: Reuse;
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

/** `reuse` is what `drawing` has filled in. The formats may be added after this. */
export function drawAhead(drawing: Drawing, reuse: Reuse, pool: WorkerPool): DrawAll {
  const { preset, whole, sources } = drawing;
  const pixelsPerFrame = whole.width * whole.height;
  const perTask = Math.min(MOST_FRAMES_PER_TASK, Math.ceil(PIXELS_PER_TASK / pixelsPerFrame));
  const memory = recycler();
  /** The length of a frame in each format. The main thread draws first, and learns it. */
  const bytes = new Map<FormatName, number>();
  let isShared = false;

  // Smooth frames are likely to be worth sharing, so workers get ready while the main thread fits a palette.
  if (preset.smooth) pool.prepare({ kind: "open", preset, formats: [], reuse } satisfies OpenTask);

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

  /** Workers draw only once the time that a frame takes to paint shows that they will gain more than they cost. */
  const shareIfWorthIt = (painting: number, framesDone: number, framesLeft: number) => {
    const useful = Math.min(framesLeft / perTask - 1, (painting * framesLeft) / MILLISECONDS_PER_WORKER);
    if (isShared || useful < 1 || pool.threads() < 2) return;
    // A frame often takes less to paint than to encode, and then a few threads are busy as it is.
    const spare = (painting - (ENCODING_MILLISECONDS * pixelsPerFrame) / (pool.threads() - 1)) * framesLeft;
    const cost = preset.smooth ? 0 : LEAST_GAIN * (whole.overhead() + MILLISECONDS_PER_WORKER);
    if (spare < cost || (framesDone < WARMING_FRAMES && painting < SLOW_FRAME_MILLISECONDS)) return;
    isShared = true;
    pool.grow(useful, pixelsPerFrame * preset.scale[0] * preset.scale[1]);
    pool.prepare({ kind: "open", preset, formats: [...sources.keys()], reuse } satisfies OpenTask);
  };

  return async (count, wantedAt, receive) => {
    const tasks = inOrder(async (frames: readonly FrameJob[]) => {
      for (const drawn of frames) {
        await receive(drawn, drawn.targets);
        for (const array of [...drawn.targets, ...(drawn.video ? [drawn.video.data] : [])]) memory.give(array);
      }
    });

    /** Returns the milliseconds that the quickest frame took to paint. */
    const drawHere = async (frames: readonly Wanted[]) => {
      let quickest = Infinity;
      const kept: FrameJob[] = [];
      for (const wanted of frames) {
        const start = performance.now() - whole.overhead();
        const pixels = await drawing.draw(wanted.frame, wanted.formats);
        quickest = Math.min(quickest, performance.now() - whole.overhead() - start);
        for (const [index, format] of wanted.formats.entries()) bytes.set(format, pixels[index].length);
        if (tasks.isEmpty()) await receive(wanted, pixels);
        else kept.push({ ...wanted, targets: pixels.map(copyOf) });
      }
      if (kept.length > 0) tasks.add(Promise.resolve(kept));
      return quickest;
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
      } else shareIfWorthIt(await drawHere(frames), first + frames.length, count - first - frames.length);
    }
    await tasks.drainTo(0);
  };
}
