import type { Clip, Deliver, Encoder, Job, JobShape } from "../encode/format.js";
import { type FormatName, loadFormat } from "../encode/formats.js";
import { scaledSize } from "../encode/scale.js";
import { inOrder } from "../threads/in-order.js";
import type { WorkerPool } from "../threads/pool.js";

/** Large enough that a message costs little beside its work, and small enough to share out evenly. */
const PIXELS_PER_JOB = 400_000;
const MOST_FRAMES_PER_JOB = 256;

export interface CompressTask extends Job {
  readonly kind: "compress";
  readonly format: FormatName;
}

export async function compress(task: CompressTask): Promise<Uint8Array[]> {
  return (await loadFormat(task.format)).compress?.(task) ?? [];
}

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

function shortJobs(clip: Clip): JobShape {
  const { width, height } = scaledSize(clip);
  const frames = Math.min(clip.frames, MOST_FRAMES_PER_JOB, Math.ceil(PIXELS_PER_JOB / (width * height)));
  return { frames, kind: "short" };
}

/** Groups frames into jobs for the pool, and delivers the results in order, with a bounded number in flight. */
export function orderedQueue(
  pool: WorkerPool,
  format: FormatName,
  clip: Clip,
  deliver: Deliver,
  { frames: perJob, kind } = shortJobs(clip),
): Encoder {
  const freeBuffers: JobBuffer[] = [];
  const takeBuffer = () => freeBuffers.pop() ?? createBuffer(perJob, clip.width * clip.height * (clip.palette ? 1 : 4));
  const jobs = inOrder(async ([results, used]: [Uint8Array[], JobBuffer]) => {
    for (const result of results) await deliver(result);
    freeBuffers.push(used);
  });
  let buffer = takeBuffer();
  let count = 0;
  let started = false;
  let jobsLeft = Math.ceil(clip.frames / perJob);

  const dispatch = () => {
    const [previous, ...frames] = buffer.frames.slice(0, count + 1);
    const { output } = buffer;
    const task: CompressTask = {
      kind: "compress",
      format,
      clip,
      previous: started ? previous : undefined,
      frames,
      output,
    };
    const send = pool.workerFor(kind, jobsLeft--);
    jobs.add(Promise.all([send ? send<Uint8Array[]>(task) : compress(task), buffer]));
    buffer = takeBuffer();
    buffer.frames[0].set(frames[count - 1]);
    count = 0;
    started = true;
  };

  return {
    async write(pixels) {
      buffer.frames[++count].set(pixels);
      if (count < perJob) return;
      dispatch();
      // Long jobs take much memory, so fewer of them may wait.
      await jobs.drainTo(kind === "long" ? pool.capacity / 2 : pool.capacity);
    },
    finish() {
      if (count > 0) dispatch();
      return jobs.drainTo(0);
    },
  };
}
