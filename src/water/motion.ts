// Parameters over time, as an effect sees them. scene/motion.ts applies the keyframes and fits the loop.

/** How much a phase or a position grows in `frames` frames, at constant `params`. */
export type Advance<P> = (params: P, frames: number) => number;

/** A periodic motion. It repeats each time its phase has grown by `period`. */
export interface Cycle<P> {
  /** For messages: "the orbit". */
  readonly name: string;
  /** The last part of the key that sets its speed, if one does. */
  readonly key?: string;
  readonly period: number;
  advance(params: P, frames: number): number;
}

/** The phase at `frame`, or `ahead` frames after it without wrapping at the end of a loop. */
export type Phase = (frame: number, ahead?: number) => number;

/** Parameters over time. Effects that take their values and phases from here get keyframes and loops for free. */
export interface Motion<P> {
  /** As stated, without keyframes. */
  readonly params: P;
  /** With keyframes applied. It is the same object for as long as nothing changes. */
  at(frame: number): P;
  /** The parameters at frame 0 and at every keyframe. No value ever lies beyond these. */
  extremes(): P[];
  /** A phase that never jumps when its speed changes, and that fits a loop a whole number of times. */
  phase(cycle: Cycle<P>): Phase;
  /** How much `advance` adds up to between two frames. Unlike a phase, it is not fitted to a loop. */
  distance(advance: Advance<P>): (from: number, to: number) => number;
}

/** The motion of a part of the parameters, such as one splash. */
export function motionOfPart<P, Part>(motion: Motion<P>, pick: (params: P) => Part): Motion<Part> {
  return {
    params: pick(motion.params),
    at: (frame) => pick(motion.at(frame)),
    extremes: () => motion.extremes().map(pick),
    phase: (cycle) => motion.phase({ ...cycle, advance: (params, frames) => cycle.advance(pick(params), frames) }),
    distance: (advance) => motion.distance((params, frames) => advance(pick(params), frames)),
  };
}
