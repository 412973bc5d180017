import { cos, DEGREE, focalLength, sin } from "../../maths/trig.js";
import { cross, subtract, unit, type Vector } from "../../maths/vector.js";
import type { Size } from "../../raster/bitmap.js";
import type { Viewport } from "../../raster/viewport.js";
import { CENTRE, SPACING } from "./grid.js";
import type { Params } from "./params.js";

/** In view space x is to the right, y is down and z is depth. */
export interface Camera extends Size {
  readonly eye: Vector;
  readonly right: Vector;
  readonly down: Vector;
  readonly forward: Vector;
  /** Pixels across one unit at a depth of one. */
  readonly focal: number;
  /** The pixel that it looks straight at. */
  readonly centre: readonly [x: number, y: number];
}

export interface Framing {
  readonly position: Vector;
  readonly target: Vector;
}

/** A view that takes in the terrain, given the y of its lowest and its highest point. */
export function framingFor(lowest: number, highest: number): Framing {
  const middle = CENTRE * SPACING;
  const held = Math.max(1000, lowest - highest);
  return {
    position: [middle + 700, lowest - 950 - 0.6 * held, middle + 3700 + 1.25 * held],
    target: [middle, lowest - 0.2 * held, middle],
  };
}

export function createCamera(
  settings: Params["camera"],
  framing: Framing,
  orbited: number,
  screen: Size & { design?: Viewport },
): Camera {
  const { position = framing.position, target = framing.target } = settings;
  const [x, y, z] = subtract(position, target);
  const [sine, cosine] = [sin(orbited * DEGREE), cos(orbited * DEGREE)];
  const eye: Vector = [target[0] + x * cosine + z * sine, target[1] + y, target[2] + z * cosine - x * sine];
  const forward = unit(subtract(target, eye), [0, 0, -1]);
  // With y down, and z running down the map, these axes are left-handed: this order keeps the map unmirrored.
  const right = unit(cross(forward, [0, 1, 0]), [cosine, 0, -sine]);
  const { width, height, design } = screen;
  const focal = focalLength(design?.width ?? width, settings.fov) * (design?.zoom ?? 1);
  return { width, height, centre: [width / 2, height / 2], eye, right, down: cross(right, forward), forward, focal };
}
