import { spawn } from "node:child_process";
import { openEditor } from "../../edit/index.js";
import { UsageError } from "../../errors.js";
import { type Context, EXIT } from "../context.js";
import { loadOptionsFor, type PresetFlags, refusePipes } from "../preset-source.js";
import { usingSidecar } from "../sidecar.js";
import { printable } from "../terminal.js";

interface Flags extends PresetFlags {
  readonly open: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

export async function run([reference]: string[], flags: Flags, { terminal, signal }: Context): Promise<number> {
  const { open, ffmpeg, image, video } = flags;
  if (image !== undefined && video !== undefined) throw new UsageError("give --image or --video, not both");
  await refusePipes([reference], flags, "the editor names its input in a preset");
  const { url, ended } = await openEditor(reference, {
    ffmpeg,
    signal,
    overrides: loadOptionsFor(flags),
    onSave: terminal.wrote,
    onSidecar: (file) => terminal.info(printable(usingSidecar(reference, file))),
  });
  terminal.result({ ok: true, url }, url);
  terminal.info(terminal.colours.dim("Ctrl-C stops the editor."));
  if (open) {
    const [program, ...args] = OPENERS[process.platform] ?? ["xdg-open"];
    const browser = spawn(program, [...args, url], { stdio: "ignore", detached: true });
    browser.on("error", () => terminal.info("Open that address in a browser.")).unref();
  }
  if ((await ended).unsaved) terminal.warn("the changes that were not saved are lost");
  return signal.aborted ? Number(signal.reason) : EXIT.done;
}
