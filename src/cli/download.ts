import type { DownloadOptions } from "../model/download.js";
import { megabytesOf } from "../model/file.js";
import type { Context } from "./context.js";
import { progressBar } from "./progress.js";
import { printable } from "./terminal.js";

/** Says what is downloaded and to where, and shows how far it has got. */
export function shownDownload({ terminal, signal }: Context): DownloadOptions {
  const bar = progressBar(terminal);
  return {
    signal,
    onStart: (model) =>
      terminal.info(
        `Downloading the model that finds water, once: ${megabytesOf(model)} MB, to ${printable(model.path)}`,
      ),
    onWait: (seconds) => terminal.info(`The server is busy, and has asked for a wait of ${seconds} s`),
    onProgress: ({ done, total }) => bar("Downloading MB", megabytesOf({ bytes: done }), megabytesOf({ bytes: total })),
  };
}
