import type { Clip, Deliver, Encoder } from "../encode/format.js";
import type { FormatName } from "../encode/formats.js";
import { scaledSize } from "../encode/scale.js";
import type { WorkerPool } from "./pool.js";

/** Large enough that a message costs little beside its work, and small enough to share out evenly. */
const PIXELS_PER_JOB = 400_000;
const MOST_FRAMES_PER_JOB = 256;

/** One job's shared memory. Workers read and write it in place, and a later job uses it again. */
interface JobBuffer {
  /** The last frame of the job before, and then this job's own. */
  readonly frames: readonly Uint8Array[];
  readonly output: Uint8Array;
}

function createBuffer(frames: number, frameBytes: number): JobBuffer {
  const inputBytes = (frames + 1) * frameBytes;
  const memory = new SharedArrayBuffer(inputBytes + Math.ceil(1.5 * inputBytes));
  return {
    frames: Array.from({ length: frames + 1 }, (_, slot) => new Uint8Array(memory, slot * frameBytes, frameBytes)),
    output: new Uint8Array(memory, inputBytes),
  };
}

/** Groups frames into jobs for the pool, and delivers the results in order, with a bounded number in flight. */
export function orderedQueue(
  pool: WorkerPool,
  format: FormatName,
  clip: Clip,
  deliver: Deliver,
  framesPerJob?: number,
): Encoder {
  const { width, height } = scaledSize(clip);
  const perJob =
    framesPerJob ?? Math.min(clip.frames, MOST_FRAMES_PER_JOB, Math.ceil(PIXELS_PER_JOB / (width * height)));
  const freeBuffers: JobBuffer[] = [];
  const takeBuffer = () => freeBuffers.pop() ?? createBuffer(perJob, clip.width * clip.height * (clip.palette ? 1 : 4));
  const inFlight: { readonly buffer: JobBuffer; readonly results: Promise<Uint8Array[]>; settled: boolean }[] = [];
  let buffer = takeBuffer();
  let count = 0;
  let started = false;
  let jobsLeft = Math.ceil(clip.frames / perJob);
  // Long jobs take much memory, so fewer of them may wait.
  const capacity = framesPerJob ? pool.capacity / 2 : pool.capacity;

  const dispatch = () => {
    const [previous, ...frames] = buffer.frames.slice(0, count + 1);
    const results = pool.run(
      { format, clip, previous: started ? previous : undefined, frames, output: buffer.output },
      jobsLeft--,
    );
    const job = { buffer, results, settled: false };
    const settle = () => {
      job.settled = true;
    };
    results.then(settle, settle);
    inFlight.push(job);
    buffer = takeBuffer();
    buffer.frames[0].set(frames[count - 1]);
    [count, started] = [0, true];
  };

  const drainTo = async (limit: number) => {
    while (inFlight.length > limit || inFlight[0]?.settled) {
      const [job] = inFlight.splice(0, 1);
      for (const result of await job.results) await deliver(result);
      freeBuffers.push(job.buffer);
    }
  };

  return {
    async write(pixels) {
      buffer.frames[++count].set(pixels);
      if (count < perJob) return;
      dispatch();
      await drainTo(capacity);
    },
    finish() {
      if (count > 0) dispatch();
      return drainTo(0);
    },
  };
}
