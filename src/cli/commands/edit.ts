import { spawn } from "node:child_process";
import { openEditor } from "../../edit/index.js";
import { type Context, EXIT } from "../context.js";

interface Flags {
  readonly open: boolean;
  readonly ffmpeg?: string;
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

export async function run(
  [reference]: string[],
  { open, ffmpeg }: Flags,
  { terminal, signal }: Context,
): Promise<number> {
  const { url, ended } = await openEditor(reference, { ffmpeg, signal, onSave: terminal.wrote });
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
