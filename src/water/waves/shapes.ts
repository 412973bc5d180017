import { lerp, mod } from "../../maths/scalar.js";
import type { Plane } from "../../raster/bitmap.js";
import type { Cycle, Motion } from "../motion.js";
import type { Emitter, SplashSetup } from "./emitter.js";
import { type HeightField, lift } from "./height-field.js";
import type { SplashOf } from "./params.js";
import { ageAt, envelopeAt, progressOf } from "./schedule.js";
import { antialiasedOutline, blurred, stampStencil, textStencil, thresholded } from "./stencils.js";

type Shape = SplashOf<"text" | "stamp">;

/** `left` may be fractional, so that a slow scroll glides. */
function press(field: HeightField, { width, height, bytes }: Plane, left: number, top: number, amount: number): void {
  const first = Math.floor(left);
  const levelAt = (x: number, y: number) => (x >= 0 && x < width ? bytes[y * width + x] : 0);
  lift(field, [first, top, first + width, top + height - 1], (x, y) => {
    return (amount * lerp(levelAt(x - first, y - top), levelAt(x - first - 1, y - top), left - first)) / 255;
  });
}

function shapeEmitter(motion: Motion<Shape>, stencil: Plane, { grid, context }: SplashSetup): Emitter {
  const { hold, every, fade } = motion.params;
  // Unless the grid wraps, a shape scrolls off one side completely before it comes back at the other.
  const cycle: Cycle<Shape> = {
    name: "a scroll",
    key: "scroll",
    period: grid.width + (grid.edges === "wrap" ? 0 : stencil.width),
    advance: ({ scroll }, frames) => scroll * frames,
  };
  const scrolled = progressOf(motion, cycle, context.loop);

  const place = (field: HeightField, frame: number, strength: number) => {
    const { x = grid.width / 2, y = grid.height / 2, height } = motion.at(frame);
    const [distance] = scrolled(frame, ageAt(motion.params, frame, context.loop) ?? 0);
    const home = Math.round(x - stencil.width / 2);
    const left = distance === 0 ? home : mod(home - distance + stencil.width, cycle.period) - stencil.width;
    press(field, stencil, left, Math.round(y - stencil.height / 2), height * strength);
  };

  if (!hold) {
    return {
      *strike(water, frame) {
        if (ageAt(motion.params, frame, context.loop) === 0) yield place(water, frame, 1);
      },
    };
  }
  const frames = hold === true ? Math.ceil((every ?? Infinity) / 2) : hold;
  return {
    hold(held, frame) {
      const envelope = envelopeAt(motion.params, frames, fade, frame, context.loop);
      if (envelope > 0) place(held, frame, envelope);
      return envelope > 0;
    },
  };
}

export async function text(motion: Motion<SplashOf<"text">>, setup: SplashSetup): Promise<Emitter> {
  const { soften = setup.grid.soften } = motion.params;
  const stencil = await textStencil(motion.params, setup);
  return shapeEmitter(
    motion,
    soften === 0 && !setup.context.smooth ? thresholded(stencil) : blurred(stencil, soften),
    setup,
  );
}

export async function stamp(motion: Motion<SplashOf<"stamp">>, setup: SplashSetup): Promise<Emitter> {
  const { mode, soften = setup.grid.soften } = motion.params;
  const stencil = await stampStencil(motion.params, setup);
  const outline = setup.context.smooth ? antialiasedOutline : thresholded;
  return shapeEmitter(motion, blurred(mode === "shape" ? outline(stencil) : stencil, soften), setup);
}
