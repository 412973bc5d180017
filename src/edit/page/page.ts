// The editor's page. It shows each state that the server sends, and sends back what the user does.

import type { Command, State } from "../protocol.js";
import { connect } from "./connection.js";
import { button, byId, endTyping, setText } from "./dom.js";
import { createExport } from "./export.js";
import { createFiles } from "./files.js";
import { createForm } from "./form.js";
import { listenToKeys } from "./keys.js";
import { createMessages } from "./messages.js";
import { createScreen } from "./screen.js";
import { createTools } from "./tools.js";
import { createTurns } from "./turns.js";
import { createZoom } from "./zoom.js";

/** The reason why a command was refused stands in place of the status for this long. */
const FAILURE_MILLISECONDS = 10_000;

let failure = "";
let failureTimer: number | undefined;
let shown: State | undefined;

/** Says what a tool has just done that the user may not expect. */
function showNotice(text: string): void {
  showMessages({ ofTool: text ? [text] : [] });
}

function report(message: string): void {
  failure = message;
  clearTimeout(failureTimer);
  if (message) failureTimer = setTimeout(report, FAILURE_MILLISECONDS, "");
  showStatus();
}

const connection = connect({ update, report });
const turns = createTurns();
const screen = createScreen(report);
const showForm = createForm((changes, gesture) => {
  showNotice("");
  turns.take(() => connection.change(changes, gesture));
});
const tools = createTools(connection.change, screen.frame, turns, showNotice);
const showExport = createExport(connection, turns);
const files = createFiles(connection, turns);
const showMessages = createMessages();
const zoom = createZoom(connection.sendWidth);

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
  const usual =
    status === "downloading" ? `Downloading ${megabytes} MB…` : "A pretrained model finds the water far better.";
  setText(byId("model-text"), failure ?? usual);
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
  if (state.document !== shown?.document) {
    if (shown) turns.forget();
    showNotice("");
  }
  // A refusal is out of date once what stood in the way has gone, such as an error that was mended in a text editor.
  const obstacles = (one: State | undefined) => (one ? one.problems.length + one.conflicts.length : 0);
  if (obstacles(state) < obstacles(shown)) report("");
  shown = state;
  tools.show(state);
  showStarts(state);
  files.show(state);
  const errors = showForm(state).map(({ key, message }) => (key ? `${key}: ${message}` : message));
  showMessages({ errors, warnings: [...(state.notice ? [state.notice] : []), ...state.losses, ...state.warnings] });
  byId("conflict").hidden = state.conflicts.length === 0;
  setText(byId("conflict-text"), state.conflictText);
}

function sendAndWait(command: Command): void {
  turns.fallBehind();
  showNotice("");
  void connection.send(command);
}

/** For a command that may change any of the preset. */
function sendInTurn(command: Command): void {
  turns.take(() => sendAndWait(command));
}

function undoOrRedo(history: "undo" | "redo"): void {
  endTyping();
  turns.take(() => (history === "undo" && tools.undoUnsent()) || sendAndWait({ history }));
}

const [undo, redo] = [() => undoOrRedo("undo"), () => undoOrRedo("redo")];
byId("undo").onclick = undo;
byId("redo").onclick = redo;
byId("download").onclick = () => connection.send({ download: "model" });
byId("keep-page").onclick = () => sendInTurn({ keep: "page" });
byId("keep-file").onclick = () => sendInTurn({ keep: "file" });

listenToKeys(
  { s: files.save, z: undo, Z: redo, y: redo },
  {
    ...{ "[": () => tools.resizeBrush(-1), "]": () => tools.resizeBrush(1) },
    ...{ "+": zoom.in, "=": zoom.in, "-": zoom.out },
    " ": screen.toggle,
  },
);
