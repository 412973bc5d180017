// The keys of every effect that runs the wave simulation.

import { ANIMATED, field, integer, list, marked, maybe } from "../../schema/fields.js";
import type { Outline } from "../../schema/marking.js";
import { SPLASH, type Splash } from "./params.js";

const FAR = 100_000;

function placeOf(splash: Splash): Outline {
  switch (splash.type) {
    case "drop":
      return { points: [[splash.x, splash.y]], reach: [splash.radius, splash.radius] };
    case "block":
      return { points: [[splash.x, splash.y]], reach: [splash.size, splash.size] };
    case "rain": {
      const { x, y, width = FAR, height = FAR } = splash.area;
      const [right, bottom] = [x + width, y + height];
      return {
        points: [
          [x, y],
          [right, y],
          [right, bottom],
          [x, bottom],
          [x, y],
        ],
      };
    }
    case "trail": {
      const { points, radius, lissajous } = splash;
      if (points) return { points, reach: [radius, radius] };
      const [across, down] = [lissajous.radiusX, lissajous.radiusY].map((swing) => swing && swing + radius);
      return { points: [[lissajous.x, lissajous.y]], reach: [across, down] };
    }
    case "sine":
      return { points: [-FAR, FAR].map((x) => [x, splash.y]), reach: [0, splash.amplitude + splash.radius] };
    default:
      return { points: [[splash.x, splash.y]], reach: [splash.scroll === 0 ? undefined : Infinity, undefined] };
  }
}

/** `drop` is one that shows well in the effect. The editor adds it where the user clicks. */
export function splashList(drop: object) {
  return marked(list(SPLASH), {
    shape: "items",
    name: "Drops",
    hint: "Click to add a drop at this frame.",
    colour: "#ff821e",
    newItem: { type: "drop", ...drop },
    mustShow: true,
    outline: (splash: Splash) => ({ ...placeOf(splash), label: splash.type }),
  });
}

export const waveKeys = (drop: object) => ({
  dampingShift: field(integer(1, 15), 4, "Each step loses 1/2^n of the height: low is thick, high is runny.", ANIMATED),
  stepsPerFrame: field(integer(1, 32), 1, "Simulation steps a frame; 2 or 3 is the pace of a 70 Hz VGA.", ANIMATED),
  splashes: maybe(splashList(drop), "a pleasant default", "What disturbs the water; `[]` leaves it still."),
});

export interface WaveParams {
  readonly dampingShift: number;
  readonly stepsPerFrame: number;
  readonly splashes?: readonly Splash[];
}
