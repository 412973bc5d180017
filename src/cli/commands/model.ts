import { downloadModel } from "../../model/download.js";
import { type Context, EXIT } from "../context.js";
import { shownDownload } from "../download.js";

export async function run(_: string[], __: unknown, context: Context): Promise<number> {
  const model = await downloadModel(shownDownload(context));
  context.terminal.status("");
  context.terminal.result({ ok: true, ...model }, model.path);
  return EXIT.done;
}
