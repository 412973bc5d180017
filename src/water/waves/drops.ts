import { random } from "../../maths/noise.js";
import { lerp } from "../../maths/scalar.js";
import { sin, TURN } from "../../maths/trig.js";
import type { Motion } from "../motion.js";
import type { Emitter, SplashSetup } from "./emitter.js";
import { WAVE_SPEED } from "./grids.js";
import { addBump, type HeightField, lift } from "./height-field.js";
import type { SplashOf } from "./params.js";
import { ageAt, progressOf, type Schedule } from "./schedule.js";

/** A drop that finds no water in this many tries is left out. */
const PLACEMENT_TRIES = 400;

/** The rings of a drop lie this many of its radii apart. Closer ones would cancel under it. */
const RING_SPACING = 2.2;

/** Frames from one ring to the next. */
function ringPeriod(radius: number, { stepsPerFrame }: SplashSetup): number {
  return Math.max(3, (RING_SPACING * radius) / (WAVE_SPEED * stepsPerFrame));
}

/** Frames for which a drop pushes the water. */
function dropLength(rings: number, radius: number, setup: SplashSetup): number {
  return rings === 1 ? 1 : Math.ceil(rings * ringPeriod(radius, setup));
}

/** The share of its height that a drop adds at an age. With several rings it bobs, ever less, as a real one does. */
function dropForce(age: number, rings: number, radius: number, setup: SplashSetup): number {
  if (rings === 1) return age === 0 ? 1 : 0;
  const period = ringPeriod(radius, setup);
  const turns = (age + 0.5) / period;
  return turns < rings ? (3 / period) * sin(TURN * turns) * (1 - turns / rings) : 0;
}

/** Whether a splash strikes in a frame. With `until` and no `every`, it strikes in each. */
function strikesAt({ frame: start, until, every }: Schedule, frame: number, { context }: SplashSetup): boolean {
  return (
    ageAt({ frame: start, until, every: every ?? (until === undefined ? undefined : 1) }, frame, context.loop) === 0
  );
}

export function block(motion: Motion<SplashOf<"block">>, setup: SplashSetup): Emitter {
  return {
    *strike(water, frame) {
      if (!strikesAt(motion.params, frame, setup)) return;
      const { size, height, x = (water.width - size) >> 1, y = (water.height - size) >> 1 } = motion.at(frame);
      const [left, top] = [Math.round(x), Math.round(y)];
      yield lift(water, [left, top, left + size - 1, top + size - 1], () => height);
    },
  };
}

export function drop(motion: Motion<SplashOf<"drop">>, setup: SplashSetup): Emitter {
  const { rings } = motion.params;
  const length = dropLength(rings, Math.max(...motion.extremes().map(({ radius }) => radius)), setup);
  return {
    *strike(water, frame) {
      for (let age = 0; age < length; age++) {
        if (!strikesAt(motion.params, frame - age, setup)) continue;
        const { radius, height, x = water.width >> 1, y = water.height >> 1 } = motion.at(frame - age);
        yield addBump(water, x, y, radius, height * dropForce(age, rings, radius, setup));
      }
    },
  };
}

function within(range: number | readonly [number, number], position: number): number {
  return typeof range === "number" ? range : lerp(range[0], range[1], position);
}

export function rain(motion: Motion<SplashOf<"rain">>, setup: SplashSetup): Emitter {
  const { grid, context, seed } = setup;
  const { rings } = motion.params;
  const length = dropLength(rings, Math.max(...motion.extremes().flatMap(({ radius }) => radius)), setup);
  const fallen = progressOf(
    motion,
    { name: "the rain", key: "rate", period: 1, advance: ({ rate }, frames) => (rate * frames) / context.fps },
    context.loop,
  );

  const land = (water: HeightField, splash: SplashOf<"rain">, count: number, age: number) => {
    const { area } = splash;
    for (let attempt = 1; attempt <= PLACEMENT_TRIES; attempt++) {
      const across = area.x + random(seed, count, 2 * attempt) * (area.width ?? grid.width - area.x);
      const down = area.y + random(seed, count, 2 * attempt + 1) * (area.height ?? grid.height - area.y);
      const [x, y] = grid.locate?.(across, down) ?? [across, down];
      if (grid.wet && !(x >= 0 && x < grid.width && grid.wet[Math.floor(y) * grid.width + Math.floor(x)])) continue;
      const radius = within(splash.radius, random(seed, count, 1));
      addBump(
        water,
        x,
        y,
        radius,
        within(splash.height, random(seed, count, -1)) * dropForce(age, rings, radius, setup),
      );
      return;
    }
  };

  return {
    // Each drop that fell `age` frames ago still pushes the water.
    *strike(water, frame) {
      for (let age = 0; age < length; age++) {
        const since = ageAt(motion.params, frame - age, context.loop);
        if (since === undefined) continue;
        // Drop n falls at a random moment of the nth interval: irregular, but with no long gaps. On still water the first falls at once.
        const [from, to] = fallen(frame - age, since);
        for (let count = Math.floor(from); count < to; count++) {
          const moment = count === 0 && context.loop === undefined ? 0 : count + random(seed, count);
          if (moment >= from && moment < to) yield land(water, motion.at(frame - age), count, age);
        }
      }
    },
  };
}
