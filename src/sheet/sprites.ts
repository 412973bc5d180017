import { PNG } from "pngjs";
import { scaledSize } from "../encode/scale.js";
import { UsageError } from "../errors.js";
import type { Preset } from "../preset/preset.js";
import { sizeFault } from "../preset/size.js";
import { paste } from "../raster/bitmap.js";
import { scaledPictureOf } from "../scene/frame-source.js";
import { type AnimationOptions, openFrames } from "../scene/open.js";

/** Every frame, row by row, in one RGBA PNG. Cells after the last frame are transparent. */
export async function spriteSheet(preset: Preset, wantedColumns: number | undefined, options: AnimationOptions) {
  const source = await openFrames(preset, options);
  try {
    const { frames, fps, scale } = preset;
    const cell = scaledSize({ ...source, scale });
    const columns = Math.min(frames, wantedColumns ?? Math.ceil(Math.sqrt(frames)));
    const rows = Math.ceil(frames / columns);
    const [width, height] = [columns * cell.width, rows * cell.height];
    if (sizeFault({ width: 1, height: 1 }, [width, height]))
      throw new UsageError(`the sheet would be ${width}x${height}, which is too large; use fewer or smaller frames`);
    const sheet = new PNG({ width, height });
    for (let frame = 0; frame < frames; frame++) {
      const picture = await scaledPictureOf(source, frame, scale);
      paste(sheet, picture, (frame % columns) * cell.width, Math.floor(frame / columns) * cell.height);
    }
    const png = PNG.sync.write(sheet, { deflateLevel: 6, deflateStrategy: 0, filterType: source.palette ? 0 : 4 });
    return {
      png,
      width,
      height,
      grid: { columns, rows, frames, frameWidth: cell.width, frameHeight: cell.height, fps },
    };
  } finally {
    source.close();
  }
}
