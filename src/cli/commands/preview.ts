import { setTimeout } from "node:timers/promises";
import { writeTo } from "../../encode/output/stream.js";
import { scaledSize } from "../../encode/scale.js";
import { UsageError } from "../../index.js";
import { pictureOf } from "../../render/frame-source.js";
import { openFrames } from "../../render/open.js";
import { type Context, EXIT } from "../context.js";
import { halfBlocks, previewSize } from "../half-blocks.js";
import { type PresetFlags, presetSource } from "../preset-source.js";
import { printable } from "../terminal.js";

/** Switch to the second screen and hide the cursor; and back. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[2J";
const LEAVE = "\x1b[0m\x1b[?25h\x1b[?1049l";
const CTRL_C = "\x03";
const ESCAPE = "\x1b";
const LONGEST_WAIT = 50;

export async function run([reference]: string[], flags: PresetFlags, { terminal, signal }: Context): Promise<number> {
  const { stdin, stdout } = process;
  const preset = await presetSource(reference, flags, signal)();
  if (!stdout.isTTY || terminal.json)
    throw new UsageError("preview needs a terminal on standard output; use render or sheet for a file");
  const source = await openFrames(preset, { signal, onWarning: terminal.warn });
  const { width, height, frames, draw } = source;

  let quit = false;
  const onKeys = (keys: Buffer) => {
    // In raw mode the terminal no longer turns Ctrl-C into a signal.
    if (keys.includes(CTRL_C)) process.emit("SIGINT");
    else if (/q/i.test(String(keys)) || String(keys) === ESCAPE) quit = true;
  };
  const keyboard = stdin.isTTY && !stdin.destroyed ? stdin.setRawMode(true).on("data", onKeys) : undefined;
  stdout.write(ENTER);
  try {
    await draw(0);
    const start = performance.now();
    const end = preset.plays === 0 ? Infinity : preset.plays * frames;
    // Frames follow the clock, so a slow terminal drops some and keeps the pace.
    for (
      let due = 0, shown = -1;
      !quit && due < end;
      due = Math.floor(((performance.now() - start) * preset.fps) / 1000)
    ) {
      if (due !== shown) {
        const size = previewSize(
          scaledSize({ width, height, scale: preset.scale }),
          stdout.columns || 80,
          stdout.rows || 24,
        );
        const lines = halfBlocks(await pictureOf(source, due % frames), size);
        const caption = printable(`${preset.name}  ${(due % frames) + 1}/${frames}  q quits`).slice(
          0,
          (stdout.columns || 80) - 1,
        );
        const wipe = size.width < stdout.columns ? "\x1b[K" : "";
        await writeTo(stdout, Buffer.from(`\x1b[H${lines.join(`${wipe}\r\n`)}${wipe}\r\n${caption}\x1b[J`), signal);
        shown = due;
      }
      const wait = start + ((due + 1) * 1000) / preset.fps - performance.now();
      await setTimeout(Math.max(0, Math.min(LONGEST_WAIT, wait)), undefined, { signal });
    }
  } finally {
    keyboard?.off("data", onKeys).setRawMode(false).pause();
    stdout.write(LEAVE);
    source.close();
  }
  return EXIT.done;
}
