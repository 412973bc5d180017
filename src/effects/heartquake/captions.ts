import { typeset } from "../../pictures/font/typeset.js";
import { BLACK, type Palette } from "../../raster/colour.js";
import { translation } from "../../raster/colour-table.js";
import { threshold } from "../../raster/dither.js";
import type { Motion, Stage } from "../effect.js";
import { envelopeAt } from "../waves/schedule.js";
import type { Params } from "./params.js";
import { gridFor } from "./projection.js";

/** Writes a frame's captions, each with a shadow, over the sky. */
export function captionWriter(motion: Motion<Params>, stage: Stage, palette: Palette) {
  const { width, height } = stage;
  const { captions } = motion.params;
  const lettering = captions.map((caption) => typeset(caption.text));
  const [shadow, ...inks] = translation([BLACK, ...captions.map((caption) => caption.colour)], palette);
  const skyMiddle = (height - gridFor(stage).height) >> 1;

  return (frame: number, target: Uint8Array): void => {
    motion.at(frame).captions.forEach((caption, index) => {
      const envelope = envelopeAt(caption, Infinity, caption.fade, frame, stage.loop);
      if (envelope === 0) return;
      const { size, x = width >> 1, y = skyMiddle } = caption;
      const dots = lettering[index];
      for (const [ink, offset] of [
        [shadow, Math.ceil(size / 2)],
        [inks[index], 0],
      ]) {
        const left = x - ((dots.width * size) >> 1) + offset;
        const top = y - ((dots.height * size) >> 1) + offset;
        for (let row = Math.max(0, top); row < Math.min(height, top + dots.height * size); row++) {
          const line = Math.floor((row - top) / size) * dots.width;
          for (let column = Math.max(0, left); column < Math.min(width, left + dots.width * size); column++) {
            const lit = dots.bytes[line + Math.floor((column - left) / size)];
            if (lit && threshold(column, row) < envelope) target[row * width + column] = ink;
          }
        }
      }
    });
  };
}
