import { PNG } from "pngjs";
import { pngFile } from "../encode/png/image.js";
import { scaledSize } from "../encode/scale.js";
import { clamp } from "../maths/scalar.js";
import type { Preset } from "../preset/preset.js";
import { blankPixels, blit, enlarge, type Pixels, type Size, wordsOf } from "../raster/bitmap.js";
import { gridOf } from "../raster/grid.js";
import type { AnimationOptions } from "../scene/context.js";
import { exactCutOut } from "../scene/cut-out.js";
import { type FrameSource, pictureOf } from "../scene/frame-source.js";
import { openFrames } from "../scene/open.js";
import { checkSheetSize } from "./contact.js";

interface SpriteLayout {
  readonly columns?: number;
  /** The pixels on each side of a frame that repeat its edge, so that a texture filter does not read the next frame. */
  readonly gutter?: number;
}

function withGutter<T extends Pixels>(pixels: T, { width, height }: Size, gutter: number): T {
  const stride = width + 2 * gutter;
  const result = blankPixels(pixels, stride * (height + 2 * gutter));
  for (let at = 0; at < result.length; at++)
    result[at] =
      pixels[
        clamp(Math.floor(at / stride) - gutter, 0, height - 1) * width + clamp((at % stride) - gutter, 0, width - 1)
      ];
  return result;
}

/** The sheet as an indexed PNG, unless its transparency is partial or finds no free entry. */
async function indexedFile(source: FrameSource, sheet: PNG, indices: Uint8Array, isFull: boolean) {
  const { width, height, data } = sheet;
  const colours = source.palette ?? source.colours;
  if (isFull && source.palette) return pngFile({ ...source, width, height }, indices);
  const still = { ...source, width, height, frames: 1, transparent: true, colours };
  const cut = await exactCutOut({ ...still, draw: async () => data, indices: async () => indices }, {});
  return cut && pngFile(cut, await cut.draw(0));
}

/** Every frame, row by row, in one PNG. It is RGBA, unless a palette is stated. Cells after the last frame are transparent. */
export async function spriteSheet(preset: Preset, layout: SpriteLayout, options: AnimationOptions) {
  const source = await openFrames(preset, options);
  try {
    const { frames, fps, scale } = preset;
    const { gutter = 0 } = layout;
    const size = scaledSize({ ...source, scale });
    const cell = { width: size.width + 2 * gutter, height: size.height + 2 * gutter };
    const columns = Math.min(frames, layout.columns ?? Math.ceil(Math.sqrt(frames)));
    const { width, height, cornerOf } = gridOf(frames, columns, cell, 0);
    checkSheetSize({ width, height }, "frames");
    const place = <T extends Pixels>(target: T, pixels: T, frame: number) => {
      const { x, y } = cornerOf(frame);
      blit(target, width, withGutter(enlarge(pixels, source.width, ...scale), size, gutter), cell.width, x, y);
    };
    const sheet = new PNG({ width, height });
    const indicesOf = preset.palette === undefined ? undefined : source.palette ? source.draw : source.indices;
    const indices = new Uint8Array(indicesOf ? width * height : 0);
    for (let frame = 0; frame < frames; frame++) {
      place(wordsOf(sheet.data), wordsOf((await pictureOf(source, frame)).data), frame);
      if (indicesOf) place(indices, await indicesOf(frame), frame);
    }
    const png =
      (indicesOf && (await indexedFile(source, sheet, indices, frames % columns === 0))) ??
      PNG.sync.write(sheet, { deflateLevel: 6, deflateStrategy: 0, filterType: source.palette ? 0 : 4 });
    const rows = Math.ceil(frames / columns);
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
