import { PNG } from "pngjs";
import { scaledSize } from "../encode/scale.js";
import { clamp } from "../maths/scalar.js";
import type { Preset } from "../preset/preset.js";
import { bytesOf, type Picture, paste, wordsOf } from "../raster/bitmap.js";
import type { AnimationOptions } from "../scene/context.js";
import { scaledPictureOf } from "../scene/frame-source.js";
import { openFrames } from "../scene/open.js";
import { checkSheetSize } from "./contact.js";

interface SpriteLayout {
  readonly columns?: number;
  /** The pixels on each side of a frame that repeat its edge, so that a texture filter does not read the next frame. */
  readonly gutter?: number;
}

function withGutter(picture: Picture, gutter: number): Picture {
  if (gutter === 0) return picture;
  const [width, height] = [picture.width + 2 * gutter, picture.height + 2 * gutter];
  const source = wordsOf(picture.data);
  const pixels = new Uint32Array(width * height).map((_, at) => {
    const y = clamp(Math.floor(at / width) - gutter, 0, picture.height - 1);
    return source[y * picture.width + clamp((at % width) - gutter, 0, picture.width - 1)];
  });
  return { width, height, data: bytesOf(pixels) };
}

/** Every frame, row by row, in one RGBA PNG. Cells after the last frame are transparent. */
export async function spriteSheet(preset: Preset, layout: SpriteLayout, options: AnimationOptions) {
  const source = await openFrames(preset, options);
  try {
    const { frames, fps, scale } = preset;
    const { gutter = 0 } = layout;
    const size = scaledSize({ ...source, scale });
    const cell = { width: size.width + 2 * gutter, height: size.height + 2 * gutter };
    const columns = Math.min(frames, layout.columns ?? Math.ceil(Math.sqrt(frames)));
    const rows = Math.ceil(frames / columns);
    const [width, height] = [columns * cell.width, rows * cell.height];
    checkSheetSize({ width, height }, "frames");
    const sheet = new PNG({ width, height });
    for (let frame = 0; frame < frames; frame++) {
      const picture = await scaledPictureOf(source, frame, scale);
      paste(
        sheet,
        withGutter(picture, gutter),
        (frame % columns) * cell.width,
        Math.floor(frame / columns) * cell.height,
      );
    }
    const png = PNG.sync.write(sheet, { deflateLevel: 6, deflateStrategy: 0, filterType: source.palette ? 0 : 4 });
    return {
      png,
      width,
      height,
      grid: { columns, rows, frames, frameWidth: size.width, frameHeight: size.height, gutter, fps },
    };
  } finally {
    source.close();
  }
}
