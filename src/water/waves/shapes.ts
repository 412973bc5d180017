import { lerp, mod } from "../../maths/scalar.js";
import type { Plane } from "../../raster/bitmap.js";
import type { Cycle, Motion } from "../motion.js";
import type { Emitter, SplashContext } from "./emitter.js";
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

function shapeEmitter(motion: Motion<Shape>, stencil: Plane, { grid, stage }: SplashContext): Emitter {
  const { hold, every, fade } = motion.params;
  // A shape scrolls off one side completely before it comes back at the other.
  const cycle: Cycle<Shape> = {
    name: "a scroll",
    key: "scroll",
    period: stencil.width + grid.width,
    advance: ({ scroll }, frames) => scroll * frames,
  };
  const scrolled = progressOf(motion, cycle, stage.loop);

  const place = (field: HeightField, frame: number, strength: number) => {
    const { x = grid.width / 2, y = grid.height / 2, height } = motion.at(frame);
    const [distance] = scrolled(frame, ageAt(motion.params, frame, stage.loop) ?? 0);
    const home = Math.round(x - stencil.width / 2);
    const left = distance === 0 ? home : mod(home - distance + stencil.width, cycle.period) - stencil.width;
    press(field, stencil, left, Math.round(y - stencil.height / 2), height * strength);
  };

  if (!hold) {
    return {
      *strike(water, frame) {
        if (ageAt(motion.params, frame, stage.loop) === 0) yield place(water, frame, 1);
      },
    };
  }
  const frames = hold === true ? Math.ceil((every ?? Infinity) / 2) : hold;
  return {
    hold(held, frame) {
      const envelope = envelopeAt(motion.params, frames, fade, frame, stage.loop);
      if (envelope > 0) place(held, frame, envelope);
      return envelope > 0;
    },
  };
}

export async function text(motion: Motion<SplashOf<"text">>, context: SplashContext): Promise<Emitter> {
  const { soften = context.grid.soften } = motion.params;
  const stencil = await textStencil(motion.params, context);
  return shapeEmitter(
    motion,
    soften === 0 && !context.stage.smooth ? thresholded(stencil) : blurred(stencil, soften),
    context,
  );
}

export async function stamp(motion: Motion<SplashOf<"stamp">>, context: SplashContext): Promise<Emitter> {
  const { mode, soften = context.grid.soften } = motion.params;
  const stencil = await stampStencil(motion.params, context);
  const outline = context.stage.smooth ? antialiasedOutline : thresholded;
  return shapeEmitter(motion, blurred(mode === "shape" ? outline(stencil) : stencil, soften), context);
}
