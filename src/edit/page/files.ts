// Saving, and opening pictures. The page asks before unsaved work is left behind.

import type { PictureUse, State } from "../protocol.js";
import type { Connection } from "./connection.js";
import { byId, endTyping, setText } from "./dom.js";
import { isExporting } from "./export.js";
import type { Turns } from "./turns.js";

export function createFiles({ send, state, upload, isCurrent }: Connection, turns: Turns) {
  const newName = byId<HTMLInputElement>("new-name");
  const leaving = byId<HTMLDialogElement>("leaving");
  let isSaveAs = false;

  const show = (now: State | undefined = state()) => {
    if (!now) return;
    document.title = `${now.unsaved ? "• " : ""}${now.name} – water-fx`;
    setText(byId("name"), now.isNameTaken ? `${now.name} has been taken by another file` : now.name);
    newName.hidden = !(now.needsName || now.isNameTaken || isSaveAs);
    if (newName.hidden) newName.value = "";
    if (now.needsName || now.isNameTaken) newName.placeholder = now.plannedName.replace(/.*[\\/]/, "");
    byId("picture-label").hidden = !now.takesPicture;
    byId("missing").hidden = now.missingPicture === undefined;
    setText(byId("missing-text"), `The picture ${now.missingPicture} is missing.`);
  };

  const askName = (isAsked: boolean) => {
    isSaveAs = isAsked;
    show();
    newName.focus();
  };
  const tellName = () => void send({ newName: newName.value.trim() });
  newName.oninput = tellName;

  const save = (then?: () => void) => {
    endTyping();
    const name = newName.value.trim();
    if (!newName.hidden && name === "") {
      newName.value = isSaveAs ? "" : newName.placeholder;
      newName.select();
      return tellName();
    }
    turns.take(async () => {
      if (!(await send({ save: true, name }))) return;
      askName(false);
      then?.();
    });
  };

  const sendPicture = (file: File, use?: PictureUse) => {
    turns.fallBehind();
    void upload(file, use);
  };

  const open = (file: File, use?: PictureUse) => {
    const { isOfPhoto, hasWork, missingPicture, name, losses = [] } = state() ?? {};
    const isBusy = isExporting(state());
    if (use || !isOfPhoto || !(hasWork || isBusy) || file.name === missingPicture) return sendPicture(file, use);
    const atStake = hasWork ? [`${name} has unsaved changes.`, ...losses] : [];
    const question = [
      `${file.name} opens as another preset.`,
      ...atStake,
      isBusy ? "The export has not ended, and would be cancelled." : "",
    ];
    setText(byId("leaving-text"), question.join(" ").trim());
    byId("save-first").hidden = !hasWork;
    setText(byId("discard"), hasWork ? "Discard changes" : "Open it anyway");
    leaving.returnValue = "";
    leaving.onclose = () => {
      if (leaving.returnValue === "save") save(() => sendPicture(file));
      else if (leaving.returnValue === "discard") sendPicture(file, "discard");
    };
    leaving.showModal();
  };

  /** Only a state that takes in every command tells whether there is unsaved work. */
  const openInTurn = (file: File | undefined, use?: PictureUse) => {
    if (!file) return;
    if (!isCurrent()) turns.fallBehind();
    turns.take(() => open(file, use));
  };

  byId("saving").onsubmit = (event) => {
    event.preventDefault();
    save();
  };
  byId("save-as").onclick = () => (newName.value.trim() === "" ? askName(true) : save());
  newName.onkeydown = ({ key }) => {
    if (key !== "Escape") return;
    askName(false);
    tellName();
  };
  for (const [id, use] of [["picture"], ["found", "missing"]] as const) {
    const input = byId<HTMLInputElement>(id);
    input.onchange = () => {
      openInTurn(input.files?.[0], use);
      input.value = "";
    };
  }
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (event.dataTransfer?.files[0]) event.preventDefault();
    openInTurn(event.dataTransfer?.files[0]);
  });
  return { show, save: () => save() };
}
