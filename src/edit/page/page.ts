// The editor's page. It shows each state that the server sends, and sends back what the user does.

import type { Command, State } from "../protocol.js";
import { connect } from "./connection.js";
import { button, byId, setParagraphs, setText } from "./dom.js";
import { createExport } from "./export.js";
import { createForm } from "./form.js";
import { createScreen } from "./screen.js";
import { createTools } from "./tools.js";
import { createTurns } from "./turns.js";
import { createZoom } from "./zoom.js";

const newName = byId<HTMLInputElement>("new-name");
const pictureInput = byId<HTMLInputElement>("picture");
let failure = "";
let shown: State | undefined;

/** Says what a tool has just done that the user may not expect. */
function showNotice(text: string): void {
  setParagraphs(byId("tool-notice"), text ? [{ className: "notice", text }] : []);
}

function report(message: string): void {
  failure = message;
  showStatus();
}

const connection = connect({ update, report });
const turns = createTurns();
const screen = createScreen(report);
const showForm = createForm((changes, gesture) => turns.take(() => connection.change(changes, gesture)));
const tools = createTools(connection.change, screen.frame, turns, showNotice);
const showExport = createExport(connection, turns);
createZoom((shownWidth) => connection.send({ shownWidth }));

/** It says "Saved" only from a state that takes in every command. */
function statusOf(state: State | undefined): [text: string, isBad: boolean] {
  if (connection.isGone()) return ["water-fx has stopped, so nothing can be saved", true];
  if (failure) return [failure, true];
  if (!state || !connection.isCurrent()) return ["Working…", false];
  const errors = state.problems.length;
  if (errors > 0) return [`${errors} ${errors === 1 ? "error" : "errors"}`, true];
  if (state.unsaved) return ["Unsaved changes", false];
  return [state.needsName ? "Built in" : "Saved", false];
}

function showStatus(): void {
  const [text, isBad] = statusOf(connection.state());
  setText(byId("status"), text);
  byId("status").className = isBad ? "failed" : "";
}

function showStarts({ starts }: State): void {
  const row = byId("starts");
  row.hidden = starts.length === 0;
  if (row.children.length !== starts.length)
    row.replaceChildren(
      ...starts.map(({ preset, label }) => button("", label, label, () => sendInTurn({ start: preset }))),
    );
  for (const [index, { isChosen }] of starts.entries()) row.children[index].ariaPressed = String(isChosen);
}

/** The model is offered wherever a mask could use it. */
function showModel({ model: { status, megabytes, progress, failure }, controls }: State): void {
  const takesMask = controls.some(({ children }) => children?.some(({ key }) => key === "params.mask"));
  byId("model").hidden = status === "ready" || !takesMask;
  const offer = failure ?? "A pretrained model finds the water far better.";
  setText(byId("model-text"), status === "downloading" ? `Downloading ${megabytes} MB…` : offer);
  Object.assign(byId("model-progress"), { hidden: status !== "downloading", value: progress });
  byId("download").hidden = status !== "missing";
  setText(byId("download"), `Download the model (${megabytes} MB)`);
}

function update(): void {
  const state = connection.state();
  showStatus();
  if (!state) return;
  screen.show(state.playback);
  showExport();
  showModel(state);
  byId<HTMLButtonElement>("undo").ariaDisabled = String(!state.canUndo);
  byId<HTMLButtonElement>("redo").ariaDisabled = String(!state.canRedo);
  // A state from before the latest change would pull controls back.
  if (!connection.isCurrent()) return;
  if (state !== shown) show(state);
  turns.catchUp();
}

function show(state: State): void {
  shown = state;
  tools.show(state);
  showStarts(state);
  const problems = showForm(state).map(({ key, message }) => (key ? `${key}: ${message}` : message));
  setParagraphs(byId("warnings"), [
    ...problems.map((text) => ({ className: "notice failed", text })),
    ...state.warnings.map((text) => ({ className: "notice", text })),
  ]);
  document.title = `${state.unsaved ? "• " : ""}${state.name} – water-fx`;
  setText(byId("name"), state.name);
  newName.hidden = !state.needsName;
  byId("picture-label").hidden = !state.takesPicture;
  byId("conflict").hidden = state.conflicts.length === 0;
  setText(byId("conflict-text"), `Changed both here and in the file: ${state.conflicts.join(", ")}.`);
}

function sendAndWait(request: Command | File): void {
  turns.fallBehind();
  showNotice("");
  void (request instanceof File ? connection.upload(request) : connection.send(request));
}

/** For a request that may change any of the preset. */
function sendInTurn(request: Command | File): void {
  turns.take(() => sendAndWait(request));
}

/** A value that is still being typed is sent first. */
function endTyping(): void {
  const typing = document.activeElement;
  if (!(typing instanceof HTMLInputElement)) return;
  typing.blur();
  typing.focus();
}

function save(): void {
  endTyping();
  if (connection.state()?.needsName && newName.value.trim() === "") newName.focus();
  turns.take(() => connection.send({ save: true, name: newName.value.trim() }));
}

function undoOrRedo(history: "undo" | "redo"): void {
  endTyping();
  turns.take(() => (history === "undo" && tools.undoUnsent()) || sendAndWait({ history }));
}

byId("saving").onsubmit = (event) => {
  event.preventDefault();
  save();
};
byId("undo").onclick = () => undoOrRedo("undo");
byId("redo").onclick = () => undoOrRedo("redo");
byId("download").onclick = () => connection.send({ download: "model" });
byId("keep-page").onclick = () => sendInTurn({ keep: "page" });
byId("keep-file").onclick = () => sendInTurn({ keep: "file" });

pictureInput.onchange = () => {
  for (const file of pictureInput.files ?? []) sendInTurn(file);
  pictureInput.value = "";
};
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  sendInTurn(file);
});

function actionFor({ key, ctrlKey, metaKey, shiftKey, target }: KeyboardEvent): (() => void) | undefined {
  if (ctrlKey || metaKey)
    return { s: save, y: () => undoOrRedo("redo"), z: () => undoOrRedo(shiftKey ? "redo" : "undo") }[key.toLowerCase()];
  if (
    (key === "[" || key === "]") &&
    !(target as Element).matches("input:not([type=range], [type=radio], [type=checkbox])")
  )
    return () => tools.resizeBrush(key === "]" ? 1 : -1);
  const takesSpace = (target as Element).matches("button:not(#surface, #handles *), select, input:not([type=range])");
  return key === " " && !takesSpace ? screen.toggle : undefined;
}

// lil-gui stops keys from bubbling, so they are caught on the way down.
addEventListener(
  "keydown",
  (event) => {
    const action = actionFor(event);
    if (action) event.preventDefault();
    action?.();
  },
  true,
);
