import { clamp, lerp, magnitude, mod, square } from "../../maths/scalar.js";
import { cos, DEGREE, sin, TURN } from "../../maths/trig.js";
import type { Size } from "../../raster/bitmap.js";
import type { Cycle, Motion } from "../effect.js";
import { addBump, bumpProfile, lift } from "./height-field.js";
import type { SplashOf } from "./params.js";
import { ageAt, presenceAt, progressOf } from "./schedule.js";
import type { Site, Source } from "./source.js";

type Point = readonly [number, number];
type Trail = SplashOf<"trail">;

const MOST_DABS = 64;

/** One pass of a trail, or one wavelength of a ridge. */
export function strokeCycle(name: string): Cycle<{ readonly period: number }> {
  return { name, period: 1, advance: ({ period }, frames) => frames / period };
}

/** The point at a share of the way along straight lines, at an even pace. */
function polyline(points: readonly Point[]): (share: number) => Point {
  const reached = [0];
  for (let i = 1; i < points.length; i++) {
    reached.push(reached[i - 1] + magnitude(points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]));
  }
  return (share) => {
    const along = share * reached[points.length - 1];
    const end = reached.findIndex((length, index) => index > 0 && length >= along);
    const part = (along - reached[end - 1]) / (reached[end] - reached[end - 1] || 1);
    return [lerp(points[end - 1][0], points[end][0], part), lerp(points[end - 1][1], points[end][1], part)];
  };
}

function onLissajous(curve: Trail["lissajous"], { width, height }: Size, share: number): Point {
  const { x = width / 2, y = height / 2, radiusX = 0.38 * width, radiusY = 0.32 * height } = curve;
  return [
    x + radiusX * sin(TURN * curve.frequencyX * share + curve.phase * DEGREE),
    y + radiusY * sin(TURN * curve.frequencyY * share),
  ];
}

export function trail(motion: Motion<Trail>, { basin, stage }: Site): Source {
  const { points, closed, every } = motion.params;
  const path = points && polyline(closed ? [...points, points[0]] : points);
  const progress = progressOf<Trail>(motion, strokeCycle("a trail"), stage.loop);
  return {
    strike(water, frame) {
      const age = ageAt(motion.params, frame, stage.loop);
      if (age === undefined) return;
      const [from, to] = progress(frame, age);
      if (every !== undefined && from >= 1) return;
      const { lissajous, radius, height } = motion.at(frame);
      const place = (passes: number) => path?.(mod(passes, 1)) ?? onLissajous(lissajous, basin, passes);
      // A quick finger is dabbed along its way, so that it leaves a furrow and not a row of holes.
      const [start, middle] = [place(from), place((from + to) / 2)];
      const dabs = clamp(Math.ceil((4 * magnitude(middle[0] - start[0], middle[1] - start[1])) / radius), 1, MOST_DABS);
      for (let dab = 0; dab < dabs; dab++) addBump(water, ...place(lerp(from, to, dab / dabs)), radius, height / dabs);
    },
  };
}

export function sine(motion: Motion<SplashOf<"sine">>, { basin, stage }: Site): Source {
  const progress = progressOf<SplashOf<"sine">>(motion, strokeCycle("a sine ridge"), stage.loop);
  return {
    hold(relief, frame) {
      const { y = basin.height / 2, amplitude, wavelength, direction, radius, height, fade } = motion.at(frame);
      const presence = presenceAt(motion.params, Infinity, fade, frame, stage.loop);
      if (presence === 0) return false;
      const [travelled] = progress(frame, ageAt(motion.params, frame, stage.loop) ?? 0);
      for (let x = 1; x < basin.width - 1; x++) {
        const angle = TURN * (x / wavelength + (direction === "left" ? travelled : -travelled));
        const crest = y + amplitude * sin(angle);
        // Where the ridge runs aslant, a column cuts through more of it.
        const reach = radius * magnitude(1, ((TURN * amplitude) / wavelength) * cos(angle));
        lift(
          relief,
          [x, crest - reach, x, crest + reach],
          (_, row) => presence * height * bumpProfile(square(row - crest), reach),
        );
      }
      return true;
    },
  };
}
