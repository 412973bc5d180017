import { setTimeout } from "node:timers/promises";
import { scaledSize } from "../../encode/scale.js";
import { reasonOf, throwIfAborted, type Warn } from "../../errors.js";
import { writeTo } from "../../files/output/stream.js";
import { createWatcher } from "../../files/watch.js";
import { type Preset, UsageError } from "../../index.js";
import { filesToWatch } from "../../preset/files.js";
import { type FrameSource, pictureOf } from "../../scene/frame-source.js";
import { openFrames } from "../../scene/open.js";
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

interface Loaded {
  readonly preset: Preset;
  readonly source: FrameSource;
}

async function screenOf({ preset, source }: Loaded, frame: number, caption: string): Promise<Buffer> {
  const [columns, rows] = [process.stdout.columns || 80, process.stdout.rows || 24];
  const size = previewSize(scaledSize({ ...source, scale: preset.scale }), columns, rows);
  const lines = halfBlocks(await pictureOf(source, frame), size);
  const wipe = size.width < columns ? "\x1b[K" : "";
  return Buffer.from(`\x1b[H${lines.join(`${wipe}\r\n`)}${wipe}\r\n${printable(caption).slice(0, columns - 1)}\x1b[J`);
}

export async function run([reference]: string[], flags: PresetFlags, context: Context): Promise<number> {
  const { terminal, signal } = context;
  const { stdin, stdout } = process;
  const needTerminal = () => {
    if (!stdout.isTTY || terminal.json)
      throw new UsageError("preview needs a terminal on standard output; use render or sheet for a file");
  };
  const load = presetSource(reference, flags, context, needTerminal);
  const watcher = createWatcher(reference);
  const open = async (preset: Preset, onWarning?: Warn): Promise<Loaded> => {
    watcher.track(filesToWatch(preset));
    const source = await openFrames(preset, { signal, onWarning });
    await source.draw(0);
    return { preset, source };
  };
  const first = await load();
  let loaded = await open(first, terminal.warn);

  const state = { quit: false, paused: false, stale: false, fault: "" };
  const onKeys = (keys: Buffer) => {
    // In raw mode the terminal no longer turns Ctrl-C into a signal.
    if (keys.includes(CTRL_C)) process.emit("SIGINT");
    else if (/q/i.test(String(keys)) || String(keys) === ESCAPE) state.quit = true;
    else if (keys.includes(" ")) state.paused = !state.paused;
  };
  const ended = new AbortController();
  const follow = async () => {
    for (;;) {
      await watcher.changed(ended.signal);
      state.stale = true;
    }
  };
  /** After a broken save, the last good preset plays on above the error. */
  const reload = async () => {
    state.stale = false;
    try {
      const next = await open(await load());
      loaded.source.close();
      [loaded, state.fault] = [next, ""];
    } catch (error) {
      throwIfAborted(signal);
      watcher.trackBlamed(error);
      state.fault = `error: ${reasonOf(error).split("\n")[0]}`;
    }
  };

  const keyboard = stdin.isTTY && !stdin.destroyed ? stdin.setRawMode(true).on("data", onKeys) : undefined;
  follow().catch(() => {});
  stdout.write(ENTER);
  try {
    // Frames follow the clock, so a slow terminal drops some and keeps the pace.
    for (let position = 0, last = performance.now(), shown = ""; !state.quit; ) {
      if (state.stale) {
        await reload();
        [last, shown] = [performance.now(), ""];
      }
      const { name, frames, fps, plays } = loaded.preset;
      const now = performance.now();
      if (!state.paused) position += ((now - last) * fps) / 1000;
      last = now;
      if (plays > 0 && position >= plays * frames) break;
      const frame = Math.floor(position) % frames;
      const caption = `${name}  ${frame + 1}/${frames}  Space ${state.paused ? "plays" : "pauses"}, q quits`;
      if (caption !== shown) await writeTo(stdout, await screenOf(loaded, frame, state.fault || caption), signal);
      shown = caption;
      const wait = state.paused ? LONGEST_WAIT : now + ((1 - (position % 1)) * 1000) / fps - performance.now();
      await setTimeout(Math.max(0, Math.min(LONGEST_WAIT, wait)), undefined, { signal });
    }
  } finally {
    ended.abort();
    keyboard?.off("data", onKeys).setRawMode(false).pause();
    stdout.write(LEAVE);
    loaded.source.close();
  }
  return EXIT.done;
}
