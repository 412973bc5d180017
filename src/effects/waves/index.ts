import { type InferInput, parse } from "valibot";
import { subSeed } from "../../maths/noise.js";
import { type Checker, type Cycle, focus, type Motion, type Stage } from "../effect.js";
import { block, drop, rain } from "./drops.js";
import { playLooped, settlingFrames } from "./loop.js";
import { SPLASH, type Splash, type WaveParams } from "./params.js";
import { createPond, playOnce } from "./pond.js";
import { isEndless, type Timing } from "./schedule.js";
import { stamp, text } from "./shapes.js";
import type { Basin, Site, Source } from "./source.js";
import { sine, strokeCycle, trail } from "./strokes.js";

/** A splash as a preset would state it. */
export type SplashInput = InferInput<typeof SPLASH>;

type SourceMaker = (motion: Motion<never>, site: Site) => Source | Promise<Source>;

const SOURCES: Record<Splash["type"], SourceMaker> = { block, drop, rain, trail, sine, text, stamp };

/** Some tens of milliseconds of work, after which a long warm-up lets signals in. */
const CELLS_PER_SLICE = 8_000_000;

export interface Simulation {
  approach(frame: number): boolean;
  heightsAt(frame: number): Int16Array;
}

export async function simulate(
  motion: Motion<WaveParams>,
  stage: Stage,
  basin: Basin,
  defaults: readonly SplashInput[],
): Promise<Simulation> {
  const stated = motion.params.splashes ?? defaults.map((splash) => parse(SPLASH, splash));
  const sources: Source[] = [];
  for (const [index, splash] of stated.entries()) {
    const own = focus(motion, (params) => params.splashes?.[index] ?? splash) as Motion<never>;
    sources.push(await SOURCES[splash.type](own, { basin, stage, seed: subSeed(stage.seed, index) }));
  }
  const pond = createPond(motion, basin, sources);
  const extremes = motion.extremes();
  const settling = extremes.reduce(
    (most, params) => Math.max(most, settlingFrames(params.dampingShift, params.stepsPerFrame)),
    0,
  );
  const playback = stage.loop === undefined ? playOnce(pond) : playLooped(pond, stage.loop, settling);
  const slice = Math.ceil(CELLS_PER_SLICE / (basin.width * basin.height * motion.params.stepsPerFrame));
  return {
    approach: (frame) => playback.seek(frame, slice),
    heightsAt(frame) {
      playback.seek(frame, Infinity);
      return playback.heights();
    },
  };
}

/** The strokes that run on for ever. */
export function waveCycles({ splashes = [] }: WaveParams): Cycle<WaveParams>[] {
  return splashes.flatMap((splash) => {
    if (!("period" in splash && isEndless(splash))) return [];
    const cycle = strokeCycle(splash.type);
    return [{ ...cycle, advance: (_: WaveParams, frames: number) => cycle.advance(splash, frames) }];
  });
}

/** Rejects each entry of the list at `key` that ends before it begins. */
export function checkTimings(key: string, timings: readonly Timing[] | undefined, checker: Checker): void {
  timings?.forEach(({ frame, until = frame }, index) => {
    if (until < frame)
      checker.reject(`${key}.${index}.until`, `found ${until}; expected no less than its frame, ${frame}`);
  });
}
