import { random } from "../../maths/noise.js";
import { lerp } from "../../maths/scalar.js";
import type { Motion } from "../effect.js";
import type { Emitter, SplashContext } from "./emitter.js";
import { addBump, type HeightField, lift } from "./height-field.js";
import type { SplashOf } from "./params.js";
import { ageAt, progressOf, type Timing } from "./schedule.js";

/** A drop that finds no water in this many tries is left out. */
const PLACEMENT_TRIES = 400;

/** With `until` and no `every`, it strikes in each frame. */
function striking<S extends Timing>(
  motion: Motion<S>,
  context: SplashContext,
  hit: (water: HeightField, now: S) => void,
): Emitter {
  const { frame, until, every } = motion.params;
  const timing = { frame, until, every: every ?? (until === undefined ? undefined : 1) };
  return {
    strike(water, now) {
      if (ageAt(timing, now, context.stage.loop) === 0) hit(water, motion.at(now));
    },
  };
}

export function block(motion: Motion<SplashOf<"block">>, context: SplashContext): Emitter {
  return striking(
    motion,
    context,
    (water, { size, height, x = (water.width - size) >> 1, y = (water.height - size) >> 1 }) =>
      lift(water, [x, y, x + size - 1, y + size - 1], () => height),
  );
}

export function drop(motion: Motion<SplashOf<"drop">>, context: SplashContext): Emitter {
  return striking(motion, context, (water, { radius, height, x = water.width >> 1, y = water.height >> 1 }) =>
    addBump(water, x, y, radius, height),
  );
}

function within(range: number | readonly [number, number], position: number): number {
  return typeof range === "number" ? range : lerp(range[0], range[1], position);
}

export function rain(motion: Motion<SplashOf<"rain">>, { grid, stage, seed }: SplashContext): Emitter {
  const fallen = progressOf(
    motion,
    { name: "the rain", period: 1, advance: ({ rate }, frames) => (rate * frames) / stage.fps },
    stage.loop,
  );

  const land = (water: HeightField, { area, radius, height }: SplashOf<"rain">, count: number) => {
    for (let attempt = 1; attempt <= PLACEMENT_TRIES; attempt++) {
      const x = area.x + random(seed, count, 2 * attempt) * (area.width ?? grid.width - area.x);
      const y = area.y + random(seed, count, 2 * attempt + 1) * (area.height ?? grid.height - area.y);
      if (grid.wet && !(x >= 0 && x < grid.width && grid.wet[Math.floor(y) * grid.width + Math.floor(x)])) continue;
      const sizeShare = random(seed, count, 1);
      addBump(water, x, y, within(radius, sizeShare), within(height, random(seed, count, -1)));
      return;
    }
  };

  return {
    strike(water, frame) {
      const age = ageAt(motion.params, frame, stage.loop);
      if (age === undefined) return;
      // Drop n falls at a random moment of the nth interval: irregular, but with no long gaps. On still water the first falls at once.
      const [from, to] = fallen(frame, age);
      for (let count = Math.floor(from); count < to; count++) {
        const moment = count === 0 && stage.loop === undefined ? 0 : count + random(seed, count);
        if (moment >= from && moment < to) land(water, motion.at(frame), count);
      }
    },
  };
}
