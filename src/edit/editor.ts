// The editor has one document open at a time. It opens another when it is given another photo, and tells the page of each.

import { UsageError } from "../errors.js";
import { type DocumentOptions, openDocument } from "./document.js";
import type { Draft } from "./draft.js";
import { ModelOffer } from "./model.js";
import { draftFor } from "./photos.js";
import type { Command, PictureUse, Receipt, State } from "./protocol.js";
import { safeName, storePicture } from "./upload.js";

export function createEditor(
  first: Draft,
  hasModel: boolean,
  options: DocumentOptions,
  onState: (state: State) => void,
) {
  let serial = 0;
  let number = 1;
  const publish = () => {
    const state = document.state();
    if (state) onState({ ...state, model: model.state, document: number, serial: ++serial });
  };
  let document = openDocument(first, options, publish);
  const model = new ModelOffer(hasModel, publish);

  const receipt = (): Receipt => {
    publish();
    return { serial, document: number, revision: document.preview.revision };
  };

  return {
    document: () => document,
    frame: (version: number, frame: number) => document.preview.player.frame(version, frame),
    exported: (id: number) => document.exporter.fileOf(id),
    idle: () => document.preview.idle(),
    async upload(name: string, bytes: Buffer, use?: PictureUse): Promise<Receipt> {
      const open = document;
      const { draft, preview } = open;
      if (!preview.description) await preview.idle();
      const { takesPicture, isOfPhoto, missingPicture } = preview.description ?? {};
      if (!takesPicture) throw new UsageError("this effect takes no single picture");
      const isFoundAgain =
        missingPicture !== undefined && (use === "missing" || [name, safeName(name).join("")].includes(missingPicture));
      const refuseLoss = () => {
        if (isOfPhoto && !isFoundAgain && draft.hasWork && use !== "discard")
          throw new UsageError("save your changes or discard them before you open another photo");
      };
      refuseLoss();
      const path = await storePicture(bytes, name, draft.folder);
      if (isFoundAgain || !isOfPhoto)
        await open.usePicture(path, isFoundAgain || path === preview.lastValid?.preset.params.image);
      else {
        const next = await draftFor(path, "image", options);
        // Another tab may have drawn meanwhile, or opened a photo of its own.
        refuseLoss();
        if (open !== document) throw new UsageError("another photo has just been opened");
        open.close();
        document = openDocument(next, options, publish);
        document.preview.shownWidth = preview.shownWidth;
        number++;
      }
      return receipt();
    },
    /** `meant` is the number of the document that the page was showing. */
    async run(command: Command, meant = number): Promise<Receipt> {
      if ("shownWidth" in command) document.preview.showAt(command.shownWidth);
      else if ("download" in command)
        model
          .download(options.signal)
          .then((isNew) => (isNew ? document.useModel() : undefined))
          .catch(() => document.preview.refresh());
      else if (meant !== number)
        throw new UsageError("that was meant for the photo before this one, so it was not done");
      else await document.run(command);
      return receipt();
    },
  };
}
