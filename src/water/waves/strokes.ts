import { clamp, lerp, magnitude, mod, square } from "../../maths/scalar.js";
import { cos, DEGREE, sin, TURN } from "../../maths/trig.js";
import type { Size } from "../../raster/bitmap.js";
import type { Cycle, Motion } from "../motion.js";
import type { Emitter, SplashSetup } from "./emitter.js";
import { addBump, bumpProfile, lift, spanOf } from "./height-field.js";
import type { SplashOf } from "./params.js";
import { ageAt, envelopeAt, progressOf } from "./schedule.js";

type Point = readonly [number, number];
type Trail = SplashOf<"trail">;

const MOST_STAMPS = 64;

/** One pass of a trail, or one wavelength of a ridge. */
export function strokeCycle(name: string): Cycle<{ readonly period: number }> {
  return { name, key: "period", period: 1, advance: ({ period }, frames) => frames / period };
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

export function trail(motion: Motion<Trail>, { grid, context }: SplashSetup): Emitter {
  const { points, closed, every } = motion.params;
  const path = points && polyline(closed ? [...points, points[0]] : points);
  const progress = progressOf<Trail>(motion, strokeCycle("a trail"), context.loop);
  return {
    *strike(water, frame) {
      const age = ageAt(motion.params, frame, context.loop);
      if (age === undefined) return;
      const [from, to] = progress(frame, age);
      if (every !== undefined && from >= 1) return;
      const { lissajous, radius, height } = motion.at(frame);
      const place = (passes: number) => path?.(mod(passes, 1)) ?? onLissajous(lissajous, grid, passes);
      // A fast trail is stamped several times a frame, so that it leaves a line and not a row of dots.
      const [start, middle] = [place(from), place((from + to) / 2)];
      const stamps = clamp(
        Math.ceil((4 * magnitude(middle[0] - start[0], middle[1] - start[1])) / radius),
        1,
        MOST_STAMPS,
      );
      for (let stamp = 0; stamp < stamps; stamp++)
        yield addBump(water, ...place(lerp(from, to, stamp / stamps)), radius, height / stamps);
    },
  };
}

export function sine(motion: Motion<SplashOf<"sine">>, { grid, context }: SplashSetup): Emitter {
  const progress = progressOf<SplashOf<"sine">>(motion, strokeCycle("a sine ridge"), context.loop);
  return {
    hold(held, frame) {
      const { y = grid.height / 2, amplitude, wavelength: stated, direction, radius, height, fade } = motion.at(frame);
      const envelope = envelopeAt(motion.params, Infinity, fade, frame, context.loop);
      if (envelope === 0) return false;
      const [travelled] = progress(frame, ageAt(motion.params, frame, context.loop) ?? 0);
      // A ridge joins up only after a whole number of waves.
      const wavelength = held.wraps ? grid.width / Math.max(1, Math.round(grid.width / stated)) : stated;
      const [first, last] = spanOf(0, grid.width - 1, grid.width, held.wraps);
      for (let x = first; x <= last; x++) {
        const angle = TURN * (x / wavelength + (direction === "left" ? travelled : -travelled));
        const crest = y + amplitude * sin(angle);
        // Where the ridge runs aslant, a column cuts through more of it.
        const reach = radius * magnitude(1, ((TURN * amplitude) / wavelength) * cos(angle));
        lift(
          held,
          [x, crest - reach, x, crest + reach],
          (_, row) => envelope * height * bumpProfile(square(row - crest), reach),
        );
      }
      return true;
    },
  };
}
