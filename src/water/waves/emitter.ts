import type { LongWork } from "../../long-work.js";
import type { Size } from "../../raster/bitmap.js";
import type { RenderContext } from "../context.js";
import type { HeightField } from "./height-field.js";

/** The grid that an effect simulates. */
export interface Grid extends Size {
  /** Screen pixels across a cell, for each pixel down. */
  readonly cellAspect: number;
  /** The default rounding of the edges of text and stamps, in cells. */
  readonly soften: number;
  /** Where there is water, if not everywhere. */
  readonly wet?: Uint8Array;
  /** Whether waves run out at the edges, or come back in at the opposite one. By default they reflect. */
  readonly edges?: "reflect" | "open" | "wrap";
  /** Where a raindrop lands, if its area is not given in cells. */
  locate?(x: number, y: number): readonly [x: number, y: number];
}

export interface SplashSetup {
  readonly grid: Grid;
  readonly context: RenderContext;
  /** This splash's own seed. */
  readonly seed: number;
  readonly stepsPerFrame: number;
}

/** Applies one splash to the water. Both methods depend on the frame number alone, so any frame can be replayed. */
export interface Emitter {
  /** Pushes the water, which then runs free. */
  strike?(water: HeightField, frame: number): LongWork;
  /** Adds a shape that stands on the water for this frame only. Says whether it did. */
  hold?(held: HeightField, frame: number): boolean;
}
