// The wave simulation that several effects share. Each splash becomes an emitter that disturbs a grid of heights, the
// solver steps the wave equation, and a playback finds the heights of any frame, once through or in a loop.

import type { InferInput } from "valibot";
import { atOnce, type LongWork } from "../../long-work.js";
import { subSeed } from "../../maths/noise.js";
import { fontFault } from "../../pictures/font/typeset.js";
import type { Checker } from "../../schema/checker.js";
import type { RenderContext } from "../context.js";
import { type Cycle, type Motion, motionOfPart } from "../motion.js";
import { block, drop, rain } from "./drops.js";
import type { Emitter, Grid, SplashSetup } from "./emitter.js";
import type { WaveParams } from "./keys.js";
import { playLooped, settlingFrames } from "./loop.js";
import type { SPLASH, Splash } from "./params.js";
import { isEndless, type Schedule } from "./schedule.js";
import { stamp, text } from "./shapes.js";
import { createSolver, playOnce } from "./solver.js";
import { sine, strokeCycle, trail } from "./strokes.js";

/** A splash as a preset would state it. */
export type SplashInput = InferInput<typeof SPLASH>;

type EmitterFactory = (motion: Motion<never>, setup: SplashSetup) => Emitter | Promise<Emitter>;

const EMITTERS: Record<Splash["type"], EmitterFactory> = { block, drop, rain, trail, sine, text, stamp };

export interface Simulation {
  simulateToward(time: number): LongWork;
  heightsAt(time: number): Int16Array;
}

export async function simulate(motion: Motion<WaveParams>, context: RenderContext, grid: Grid): Promise<Simulation> {
  const stated = motion.params.splashes ?? [];
  const emitters: Emitter[] = [];
  for (const [index, splash] of stated.entries()) {
    const splashMotion = motionOfPart(motion, (params) => params.splashes?.[index] ?? splash) as Motion<never>;
    emitters.push(
      await EMITTERS[splash.type](splashMotion, {
        grid,
        context,
        seed: subSeed(context.seed, index),
        stepsPerFrame: motion.params.stepsPerFrame,
      }),
    );
  }
  const solver = createSolver(motion, grid, emitters);
  const extremes = motion.extremes();
  const settling = extremes.reduce(
    (most, params) => Math.max(most, settlingFrames(params.dampingShift, params.stepsPerFrame)),
    0,
  );
  const play = context.loop === undefined ? playOnce(solver) : playLooped(solver, context.loop, settling);
  let reached: { time: number; heights: Int16Array } | undefined;
  return {
    *simulateToward(time) {
      reached = { time, heights: yield* play(time) };
    },
    heightsAt(time) {
      if (reached?.time !== time) reached = { time, heights: atOnce(play(time)) };
      return reached.heights;
    },
  };
}

/** The trails and ridges that never end. They set the natural length of a loop. */
export function waveCycles({ splashes = [] }: WaveParams): Cycle<WaveParams>[] {
  return splashes.flatMap((splash) => {
    if (!("period" in splash && isEndless(splash))) return [];
    const cycle = strokeCycle(splash.type);
    return [{ ...cycle, advance: (_: WaveParams, frames: number) => cycle.advance(splash, frames) }];
  });
}

/** Rejects each item of the list at `key` that ends before it begins, or whose text the built-in font cannot set. */
export function checkItems(
  key: string,
  items: readonly (Schedule & { text?: string; font?: string })[],
  checker: Checker,
): void {
  items.forEach(({ frame, until = frame, text, font }, index) => {
    if (until < frame)
      checker.reject(`${key}.${index}.until`, `found ${until}; expected no less than its frame, ${frame}`);
    const fault = text === undefined || font !== undefined ? undefined : fontFault(text);
    if (fault) checker.reject(`${key}.${index}.text`, fault);
  });
}

export function checkSplashes<P extends WaveParams>(params: P, checker: Checker): P {
  checkItems("splashes", params.splashes ?? [], checker);
  return params;
}
