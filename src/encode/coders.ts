import type { Clip } from "./format.js";

/** Frames to compress. It is plain data, and any thread makes the same bytes of it. */
export interface Job {
  readonly coder: CoderName;
  readonly clip: Clip;
  /** The frame before the first, if there is one. */
  readonly previous: Uint8Array | undefined;
  readonly frames: readonly Uint8Array[];
  /** Shared memory that the pieces may be put in, to spare allocating and sending them. */
  readonly room: Uint8Array;
}

/** Returns one piece for each frame. */
export type Coder = (job: Job) => Uint8Array[];

const CODERS = {
  gif: async (): Promise<Coder> => (await import("./gif/frame.js")).codeFrames,
  png: async (): Promise<Coder> => (await import("./png/image.js")).codeFiles,
  apng: async (): Promise<Coder> => (await import("./png/image.js")).codeChanges,
};

export type CoderName = keyof typeof CODERS;

const loaded = new Map<CoderName, Coder>();

export async function runJob(job: Job): Promise<Uint8Array[]> {
  const coder = loaded.get(job.coder) ?? (await CODERS[job.coder]());
  loaded.set(job.coder, coder);
  return coder(job);
}
