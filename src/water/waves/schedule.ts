import { mod, smoothstep } from "../../maths/scalar.js";
import type { Cycle, Motion } from "../motion.js";

export interface Schedule {
  readonly frame: number;
  readonly until?: number;
  readonly every?: number;
}

/** Frames since something last began, or undefined outside its time. In a loop, time wraps. */
export function ageAt({ frame: start, until, every }: Schedule, frame: number, loop: number | undefined) {
  const since = loop === undefined ? frame - start : mod(frame - start, loop);
  if (since < 0 || since > (until ?? Infinity) - start) return undefined;
  if (every === undefined) return since;
  if (loop === undefined || until !== undefined) return since % every;
  // Endless repeats are spread evenly, so that the gap across the seam is like the others.
  const repeats = Math.max(1, Math.round(loop / every));
  return since - Math.ceil((Math.floor((since * repeats) / loop) * loop) / repeats);
}

/** A strength from 0 to 1, as it fades in, stays for `hold` frames and fades out. */
export function envelopeAt(timing: Schedule, hold: number, fade: number, frame: number, loop: number | undefined) {
  const age = ageAt(timing, frame, loop);
  if (age === undefined) return 0;
  const toEnd = (timing.until ?? Infinity) - timing.frame + 1 - (mod(frame - timing.frame, loop ?? Infinity) - age);
  const length = Math.min(hold, toEnd);
  if (loop !== undefined && length >= loop) return 1;
  // What is there from the very start does not fade in.
  const rising = loop === undefined && frame === age ? 1 : smoothstep(0, fade + 1, age + 1);
  return Math.min(rising, length === Infinity ? 1 : smoothstep(0, fade + 1, length - age));
}

/** Whether something runs on without a break, and so has to fit a loop. */
export function isEndless({ until, every }: Schedule): boolean {
  return until === undefined && every === undefined;
}

/** How far a splash has come since it began, at the start and at the end of a frame. */
export type Progress = (frame: number, age: number) => readonly [from: number, to: number];

export function progressOf<S extends Schedule>(motion: Motion<S>, cycle: Cycle<S>, loop: number | undefined): Progress {
  const { frame: start, until, every } = motion.params;
  if (loop !== undefined && every === undefined && (until ?? Infinity) - start + 1 >= loop) {
    const phase = motion.phase(cycle);
    return (frame) => [phase(frame) - phase(start), phase(frame, 1) - phase(start)];
  }
  const distance = motion.distance(cycle.advance);
  return (frame, age) => [distance(frame - age, frame), distance(frame - age, frame + 1)];
}
