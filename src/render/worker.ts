// The entry point of a render's worker thread. It says that it is ready, then answers tasks in order.

import { parentPort } from "node:worker_threads";
import type { Picture } from "../raster/bitmap.js";
import type { FrameSource } from "../scene/frame-source.js";
import type { DrawTask, OpenTask } from "./draw-ahead.js";
import type { FormatSources } from "./format-source.js";
import { type CompressTask, compress } from "./queue.js";

let whole: FrameSource;
const sources: FormatSources = new Map();
/** The main thread decodes a video, and sends each of its pictures with the frame that needs it. */
let videoPicture: Picture;

/** With no formats yet, it draws a frame, which lets the water settle. */
async function open({ preset, formats, caches }: OpenTask): Promise<void> {
  const pictureAt = async () => videoPicture;
  const video = preset.video && { pictureAt, firstPicture: pictureAt, open: () => pictureAt, close() {} };
  whole ??= await (await import("../scene/open.js")).openFrames(preset, {}, { ...caches, video });
  if (formats.length > 0)
    await (await import("./format-source.js")).addSources(sources, formats, whole, preset, caches.palettes);
  else if (!video) await whole.draw(0);
}

async function draw({ frames }: DrawTask): Promise<void> {
  const { drawFor } = await import("./format-source.js");
  for (const { frame, formats, targets, video } of frames) {
    if (video) videoPicture = video;
    for (const [index, pixels] of (await drawFor(sources, frame, formats)).entries()) targets[index].set(pixels);
  }
}

function run(task: OpenTask | DrawTask | CompressTask): Promise<unknown> {
  if (task.kind === "open") return open(task);
  return task.kind === "draw" ? draw(task) : compress(task);
}

let done = Promise.resolve();
parentPort?.on("message", (task) => {
  done = done.then(async () => parentPort?.postMessage(await run(task)));
});
parentPort?.postMessage("ready");
