import type { CoderName } from "./coders.js";
import type { Crew } from "./crew.js";
import { type Clip, type Encoder, scaledSize } from "./format.js";

/** Large enough that a message costs little beside its work, and small enough to share out evenly. */
const PIXELS_PER_JOB = 400_000;
const MOST_FRAMES_PER_JOB = 256;

/** Sends frames to the crew in small jobs and delivers the pieces in order, with a bounded number under way. */
export function conveyor(
  coder: CoderName,
  clip: Clip,
  crew: Crew,
  deliver: (piece: Uint8Array) => void | Promise<void>,
): Encoder {
  const { width, height } = scaledSize(clip);
  const perJob = Math.min(MOST_FRAMES_PER_JOB, Math.ceil(PIXELS_PER_JOB / (width * height)));
  const underWay: { readonly pieces: Promise<Uint8Array[]>; settled: boolean }[] = [];
  let frames: Uint8Array[] = [];
  let previous: Uint8Array | undefined;

  const dispatch = async (room: number) => {
    if (frames.length > 0) {
      const job = { pieces: crew.run({ coder, clip, previous, frames }), settled: false };
      const settle = () => {
        job.settled = true;
      };
      job.pieces.then(settle, settle);
      underWay.push(job);
      [previous, frames] = [frames.at(-1), []];
    }
    while (underWay.length > room || underWay[0]?.settled) {
      for (const piece of (await underWay.shift()?.pieces) ?? []) await deliver(piece);
    }
  };

  return {
    async write(indices) {
      if (frames.push(indices) >= perJob) await dispatch(crew.capacity);
    },
    finish: () => dispatch(0),
  };
}
