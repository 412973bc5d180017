import { mod } from "../../maths/scalar.js";
import { sineOfTurns } from "../../maths/sine-table.js";
import { sin, TURN } from "../../maths/trig.js";
import type { Cycle } from "../../water/motion.js";
import { engineSine, TICKS_PER_CYCLE, TICKS_PER_SECOND } from "../turbulence.js";
import type { Params } from "./params.js";

const SWIRL_REACH = 16;

/** The script's table. Its angles are summed, not multiplied, and the rounding of that sum is part of the look. */
const SWIRL: number[] = [];
for (let angle = 0; angle < TURN; angle += 0.01) SWIRL.push(SWIRL_REACH * sin(angle));

const MILLISECONDS_PER_ENTRY = 16;
const QUAKE_TEXELS = 8;
const FIXED_ONE = 65_536;

/** The engine's offsets in texels, from its 16.16 table. Two periods, so that a tick and a position can be added. */
const TURBULENCE = Float64Array.from(
  { length: 2 * TICKS_PER_CYCLE },
  (_, tick) => Math.trunc(QUAKE_TEXELS * FIXED_ONE + engineSine(tick) * QUAKE_TEXELS * FIXED_ONE) / FIXED_ONE,
);

export function fluidCycle({ mode }: Params, fps: number): Cycle<Params> {
  const name = "the fluid";
  if (mode === "quake") {
    return {
      name,
      key: "speed",
      period: TICKS_PER_CYCLE,
      advance: ({ speed }, frames) => (frames * TICKS_PER_SECOND * speed) / fps,
    };
  }
  const period = SWIRL.length * MILLISECONDS_PER_ENTRY;
  return { name, key: "speed", period, advance: ({ speed }, frames) => ((frames * 1000) / fps) * speed };
}

/** The script's sway at `place`, which is a position already divided by the closeness. */
function swirlAt(phase: number, place: number): number {
  return SWIRL[mod(Math.floor(Math.trunc(phase) / MILLISECONDS_PER_ENTRY + place * 2), SWIRL.length)];
}

/** The engine's sway at a texel, in texels. */
function turbulenceAt(phase: number, texel: number): number {
  return TURBULENCE[(Math.floor(phase) & (TICKS_PER_CYCLE - 1)) + (Math.floor(texel) & (TICKS_PER_CYCLE - 1))];
}

/** The sway at a place, in either mode. A smooth one has the same curve, with no table and no steps. */
export function swayOf({ mode, intensity }: Params, phase: number, smooth: boolean): (place: number) => number {
  if (mode === "quake") {
    if (!smooth) return (texel) => turbulenceAt(phase, texel);
    return (texel) => QUAKE_TEXELS * (1 + sineOfTurns((phase + texel) / TICKS_PER_CYCLE));
  }
  if (!smooth) return (place) => intensity * swirlAt(phase, place);
  return (place) => intensity * SWIRL_REACH * sineOfTurns((phase / MILLISECONDS_PER_ENTRY + 2 * place) / SWIRL.length);
}
