import { extname, resolve } from "node:path";
import { PNG } from "pngjs";
import { writeAtomically } from "../../files/output/file.js";
import { displayPath } from "../../files/paths.js";
import { findMask, UsageError } from "../../index.js";
import { formatBytes } from "../../text/numbers.js";
import { type Context, EXIT } from "../context.js";
import { type PresetFlags, presetSource, refuseAsOutput } from "../preset-source.js";

interface Flags extends PresetFlags {
  readonly output: string;
}

const GREY = 0;

export async function run([reference]: string[], flags: Flags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const path = resolve(flags.output);
  if (extname(path).toLowerCase() !== ".png")
    throw new UsageError(`a mask is a PNG, so ${flags.output} must end in .png`);
  const preset = await presetSource(reference, flags, context, refuseAsOutput(path))();
  const { jobs, ffmpeg } = flags;
  const { width, height, bytes } = await findMask(preset, { jobs, ffmpeg, signal, onWarning: terminal.warn });
  const grey = { width, height, data: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) } as PNG;
  const png = PNG.sync.write(grey, { colorType: GREY, inputColorType: GREY, inputHasAlpha: false, filterType: 0 });
  writeAtomically(path, png);
  const water = bytes.reduce((sum, level) => sum + level, 0) / (255 * bytes.length);
  terminal.wrote(
    displayPath(path),
    `${formatBytes(png.length)}, ${width}x${height}, ${Math.round(100 * water)}% water`,
  );
  terminal.result({ ok: true, path, bytes: png.length, width, height, water, choice: preset.choice });
  return EXIT.done;
}
