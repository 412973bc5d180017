// The preset editor. A server (server.ts) holds a document (document.ts), and sends its page (page/) the controls for it
// (form.ts) and frames from the real renderer (preview.ts). The page sends back changes, one key at a time.

import { once } from "node:events";
import { resolve } from "node:path";
import { InputError } from "../errors.js";
import { mediaKindOf } from "../files/media-kind.js";
import type { LoadOptions } from "../preset/load.js";
import { findPreset, missingPreset } from "../preset/paths.js";
import { readPresetText } from "../preset/read.js";
import { PictureMemo } from "../water/mask/memo.js";
import type { DocumentOptions } from "./document.js";
import { Draft } from "./draft.js";
import { createEditor } from "./editor.js";
import { hasModel } from "./model.js";
import { draftFor } from "./photos.js";
import { startServer } from "./server.js";

export interface EditorOptions extends Omit<DocumentOptions, "memo"> {
  /** They become unsaved changes. */
  readonly overrides?: LoadOptions;
  /** Is told when a photo opens as its saved preset. */
  onSidecar?(file: string): void;
}

/** Serves until the signal. A preset with errors opens too, since mending them is what the editor is for. */
export async function openEditor(reference: string, given: EditorOptions) {
  const options = { ...given, memo: new PictureMemo() };
  const { signal } = options;
  const path = findPreset(reference, resolve());
  if (!path)
    throw new InputError(reference, `${missingPreset(reference, resolve())}; "water-fx init" starts a new one`);
  const kind = mediaKindOf(path);
  if (!kind) readPresetText(path, () => {});
  const draft = kind ? await draftFor(path, kind, options) : new Draft(path);
  if (kind && !draft.isNew) options.onSidecar?.(draft.path);
  const editor = createEditor(draft, await hasModel(), options, (state) => server.publish(state));
  const server = await startServer(editor);
  const close = () => {
    server.close();
    editor.document().close();
    return { unsaved: editor.document().draft.unsaved };
  };
  await editor
    .document()
    .override(options.overrides ?? {})
    .catch((error: unknown) => {
      close();
      throw error;
    });
  return { url: server.url, ended: Promise.resolve(signal.aborted || once(signal, "abort")).then(close) };
}
