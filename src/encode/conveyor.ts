import type { CoderName } from "./coders.js";
import type { Crew } from "./crew.js";
import { type Clip, type Encoder, scaledSize } from "./format.js";

/** Large enough that a message costs little beside its work, and small enough to share out evenly. */
const PIXELS_PER_JOB = 400_000;
const MOST_FRAMES_PER_JOB = 256;

interface Tray {
  /** The last frame of the job before, and then this job's own. */
  readonly slots: readonly Uint8Array[];
  readonly room: Uint8Array;
}

/**
 * Sends frames to the crew in small jobs and delivers the pieces in order, with a bounded number under way. The
 * frames of a job lie on a tray of shared memory, which workers read in place and which is then used again.
 * So a piece is only lent to `deliver`.
 */
export function conveyor(
  coder: CoderName,
  clip: Clip,
  crew: Crew,
  deliver: (piece: Uint8Array) => void | Promise<void>,
): Encoder {
  const { width, height } = scaledSize(clip);
  const perJob = Math.min(clip.frames, MOST_FRAMES_PER_JOB, Math.ceil(PIXELS_PER_JOB / (width * height)));
  const area = clip.width * clip.height;
  const newTray = (): Tray => {
    const frameBytes = (perJob + 1) * area;
    const memory = new SharedArrayBuffer(frameBytes + Math.ceil(1.5 * frameBytes));
    const slots = Array.from({ length: perJob + 1 }, (_, slot) => new Uint8Array(memory, slot * area, area));
    return { slots, room: new Uint8Array(memory, frameBytes) };
  };
  const spareTrays: Tray[] = [];
  const underWay: { readonly tray: Tray; readonly pieces: Promise<Uint8Array[]>; settled: boolean }[] = [];
  let tray = newTray();
  let count = 0;
  let started = false;

  const dispatch = () => {
    const [previous, ...frames] = tray.slots.slice(0, count + 1);
    const job = {
      tray,
      pieces: crew.run({ coder, clip, previous: started ? previous : undefined, frames, room: tray.room }),
      settled: false,
    };
    const settle = () => {
      job.settled = true;
    };
    job.pieces.then(settle, settle);
    underWay.push(job);
    tray = spareTrays.pop() ?? newTray();
    tray.slots[0].set(frames[count - 1]);
    [count, started] = [0, true];
  };

  const drainTo = async (room: number) => {
    while (underWay.length > room || underWay[0]?.settled) {
      const [job] = underWay.splice(0, 1);
      for (const piece of await job.pieces) await deliver(piece);
      spareTrays.push(job.tray);
    }
  };

  return {
    async write(indices) {
      tray.slots[++count].set(indices);
      if (count < perJob) return;
      dispatch();
      await drainTo(crew.capacity);
    },
    finish() {
      if (count > 0) dispatch();
      return drainTo(0);
    },
  };
}
