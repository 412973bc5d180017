import { mod } from "../../maths/scalar.js";
import { copyOf, type HeightsAt, type Solver, type WaveState } from "./solver.js";

/** Waves fall by a factor of e in 2^(dampingShift + 1) steps. After this many such times, little is left to blend. */
const SETTLING_TIMES = 4;
/** Very slow damping never settles. The blend makes up for it. */
const MOST_SETTLING_STEPS = 1024;

export function settlingFrames(dampingShift: number, stepsPerFrame: number): number {
  return Math.ceil(Math.min(SETTLING_TIMES << (dampingShift + 1), MOST_SETTLING_STEPS) / stepsPerFrame);
}

/**
 * Heights that repeat exactly every `loop` frames.
 *
 * With periodic splashes the water tends to a periodic state, but rounding and slow damping keep it from getting
 * there. So two runs go side by side, one a whole loop ahead of the other, and the heights blend from the later run
 * to the earlier. At the end of the blend the earlier run stands where the later one began. Both obey the same
 * linear equation with the same splashes, so any mix of them is water too.
 *
 * The blend starts half way through the loop. The mix is calmest at its midpoint, which puts that at the seam.
 */
export function playLooped(solver: Solver, loop: number, settling: number): HeightsAt {
  const start = -Math.floor(loop / 2);
  const firstEarly = solver.still(start - settling);
  let firstLate: WaveState | undefined;
  let early = firstEarly;
  let late = firstEarly;

  return function* (time) {
    yield* solver.runTo(firstEarly, start);
    firstLate ??= copyOf(firstEarly);
    yield* solver.runTo(firstLate, start + loop);
    const goal = start + mod(Math.floor(time) - start, loop);
    if (early === firstEarly || early.frame > goal) [early, late] = [copyOf(firstEarly), copyOf(firstLate)];
    yield* solver.runTo(early, goal);
    yield* solver.runTo(late, goal + loop);
    const fraction = time % 1;
    const from = yield* solver.surface(late, fraction);
    const to = yield* solver.surface(early, fraction);
    return solver.mix(from, to, Math.round(((goal + fraction - start) * 4096) / loop));
  };
}
