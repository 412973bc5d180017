import { mod } from "../maths/scalar.js";
import type { Track } from "../preset/preset.js";
import { formatNumber, plural } from "../text/numbers.js";
import type { Advance, Cycle, Motion, Phase } from "../water/motion.js";
import { closeTrack, trackValue, withNumber } from "./keyframes.js";

/** Called when fitting a loop has changed the speed that `key` sets, by this share of it. */
type WarnOfSpeed = (key: string, share: number, message: string) => void;

/** Running sums of a phase's steps from frame 0: signed, and in absolute value. */
interface PhaseSums {
  readonly steady: boolean;
  signed(frame: number): number;
  unsigned(frame: number): number;
}

/** Past frame `settled` the parameters no longer change. */
function phaseSumsOf<P>(advance: Advance<P>, at: (frame: number) => P, settled: number): PhaseSums {
  const steps = new Float64Array(settled + 1).map((_, frame) => advance(at(frame), 1));
  if (steps.every((step) => step === steps[0])) {
    // With constant parameters, one multiplication replaces the sum. That matches the originals' formula to the last
    // bit.
    const params = at(0);
    return { steady: true, signed: (frame) => advance(params, frame), unsigned: (frame) => Math.abs(steps[0]) * frame };
  }
  const summed = (parts: Float64Array) => {
    const sums = new Float64Array(settled + 1);
    for (let frame = 1; frame <= settled; frame++) sums[frame] = sums[frame - 1] + parts[frame - 1];
    return (time: number) => {
      const frame = Math.min(Math.floor(time), settled);
      return sums[frame] + parts[frame] * (time - frame);
    };
  };
  return { steady: false, signed: summed(steps), unsigned: summed(steps.map(Math.abs)) };
}

function fitToLoop<P>({ name, key, period }: Cycle<P>, sums: PhaseSums, loop: number, warn: WarnOfSpeed): Phase {
  const total = sums.signed(loop);
  const path = sums.unsigned(loop);
  if (path === 0) return () => 0;
  // Motion in one direction must complete at least one period. Motion that reverses may add up to none.
  const least = Math.abs(total) > path * 0.999 ? 1 : 0;
  const periods = Math.max(least, Math.round(Math.abs(total) / period));
  const goal = Math.sign(total) * periods * period;
  const share = Math.abs(goal - total) / path;
  const change = least
    ? `is ${formatNumber(goal / total)} times the stated one`
    : `changes by ${Math.round(100 * share)}%`;
  const fit = `to fit ${plural(periods, "period")} into ${plural(loop, "frame")}`;
  if (key) warn(key, share, `seamless: ${fit}, the speed of ${name} ${change}`);
  return (frame, ahead = 0) => {
    const within = mod(frame, loop) + ahead;
    if (sums.steady) return (goal * within) / loop;
    // The correction is spread in proportion to speed, so a pause stays a pause.
    return sums.signed(within) + ((goal - total) * sums.unsigned(within)) / path;
  };
}

export function createMotion<P>(
  params: P,
  stated: readonly Track[],
  loop: number | undefined,
  warn: WarnOfSpeed,
): Motion<P> {
  const tracks = loop === undefined ? stated : stated.map((track) => closeTrack(track, loop));
  const moments = [...new Set([0, ...stated.flatMap(({ keyframes }) => keyframes.map(({ frame }) => frame))])];
  const settled = tracks.length === 0 ? 0 : (loop ?? moments.reduce((last, frame) => Math.max(last, frame)));
  let current = { values: [] as number[], params };

  const atTime = (time: number): P => {
    const values = tracks.map((track) => trackValue(track, time));
    if (values.some((value, index) => value !== current.values[index])) {
      current = {
        values,
        params: tracks.reduce((all, { path }, index) => withNumber(all, path, values[index]), params),
      };
    }
    return current.params;
  };
  const at = (frame: number) => (tracks.length === 0 ? params : atTime(loop === undefined ? frame : mod(frame, loop)));

  return {
    params,
    at,
    extremes: () => moments.map(atTime),
    phase(cycle) {
      const sums = phaseSumsOf(cycle.advance, at, settled);
      return loop === undefined ? (frame, ahead = 0) => sums.signed(frame + ahead) : fitToLoop(cycle, sums, loop, warn);
    },
    distance(advance) {
      const { steady, signed } = phaseSumsOf(advance, at, settled);
      if (steady) return (from, to) => signed(to - from);
      if (loop === undefined) return (from, to) => signed(to) - signed(from);
      return (from, to) => {
        const end = mod(from, loop) + to - from;
        return (end > loop ? signed(loop) + signed(end - loop) : signed(end)) - signed(mod(from, loop));
      };
    },
  };
}
