// The preset editor. A server (server.ts) holds a draft of the file (draft.ts), and sends its page (page/) the controls
// for it (form.ts) and frames from the real renderer (preview.ts). The page sends back changes, one key at a time.

import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import { displayPath } from "../files/paths.js";
import { readText } from "../files/read.js";
import { createWatcher } from "../files/watch.js";
import { findPreset, missingPreset } from "../preset/paths.js";
import { namesakeOver, sidecarOf } from "../preset/sidecar.js";
import { Draft } from "./draft.js";
import { createEditor, type EditorOptions } from "./editor.js";
import { hasModel } from "./model.js";
import { draftFor } from "./photos.js";
import { startServer } from "./server.js";

/** Serves until the signal. A picture or a video gets a new preset. A preset with errors opens too, since mending them is what the editor is for. */
export async function openEditor(reference: string, options: EditorOptions) {
  const found = findPreset(reference, resolve());
  const path = found && mediaKindOf(found) === "image" ? (sidecarOf(found) ?? namesakeOver(found) ?? found) : found;
  if (path && path !== found) options.onSidecar?.(displayPath(path));
  if (!path)
    throw new InputError(reference, `${missingPreset(reference, resolve())}; "water-fx init" starts a new one`);
  const kind = mediaKindOf(path);
  if (!kind) readText(path, () => {});
  const draft = kind ? await draftFor(path, kind, options.signal) : new Draft(path);
  const watcher = createWatcher(draft.path);
  const editor = createEditor(draft, watcher, await hasModel(), options, (state) => server.publish(state));
  const server = await startServer(editor);
  const close = () => {
    server.close();
    editor.close();
  };
  editor.filesChanged();
  await editor.override(options.overrides ?? {}).catch((error: unknown) => {
    close();
    throw error;
  });

  const serve = async () => {
    try {
      for (;;) {
        await watcher.changed(options.signal);
        editor.filesChanged();
      }
    } catch (error) {
      if (!options.signal.aborted) throw error;
      return { unsaved: draft.unsaved };
    } finally {
      close();
    }
  };
  return { url: server.url, ended: serve() };
}
