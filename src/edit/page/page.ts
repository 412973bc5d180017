// The editor's page. It shows each state that the server sends, and keeps none of the preset itself.

import type { State } from "../protocol.js";
import { connect } from "./connection.js";
import { byId, element } from "./dom.js";
import { createForm } from "./form.js";
import { createHandles } from "./handles.js";
import { createScreen } from "./screen.js";

const newName = byId<HTMLInputElement>("new-name");
let state: State | undefined;
let failure = "";

function report(message: string): void {
  failure = message;
  showStatus();
}

function showStatus(): void {
  const errors = state?.problems.length ?? 0;
  const saved = state?.unsaved ? "Unsaved changes" : state?.needsName ? "Built in" : "Saved";
  byId("status").textContent = failure || (errors > 0 ? `${errors} ${errors === 1 ? "error" : "errors"}` : saved);
  byId("status").className = failure || errors > 0 ? "failed" : "";
}

const connection = connect(report, show);
const screen = createScreen(report);
const showForm = createForm(connection.change);
const showHandles = createHandles(connection.change, screen.frame);

function show(): void {
  if (!state) return;
  screen.show(state.playback);
  // A state from before the latest change would pull controls back.
  if (connection.isBusy()) return;
  showHandles(state);
  byId("messages").replaceChildren(
    ...showForm(state).map(({ key, message }) => element("p", "notice failed", key ? `${key}: ${message}` : message)),
    ...state.warnings.map((warning) => element("p", "notice", warning)),
  );
  document.title = `${state.unsaved ? "• " : ""}${state.name} – water-fx`;
  byId("name").textContent = state.name;
  newName.hidden = !state.needsName;
  byId("conflict").hidden = state.conflicts.length === 0;
  byId("conflict-text").textContent = `Changed both here and in the file: ${state.conflicts.join(", ")}.`;
  showStatus();
}

function save(event: Event): void {
  event.preventDefault();
  // A value that is still being typed is sent first.
  const typing = document.activeElement as HTMLElement;
  typing.blur();
  typing.focus();
  if (state?.needsName && newName.value.trim() === "") newName.focus();
  void connection.send({ save: true, name: newName.value.trim() });
}

const events = new EventSource("state");
events.onmessage = ({ data }) => {
  state = JSON.parse(data);
  show();
};
events.onerror = () => report("water-fx has stopped");
byId("saving").onsubmit = save;
byId("keep-page").onclick = () => connection.send({ keep: "page" });
byId("keep-file").onclick = () => connection.send({ keep: "file" });

// lil-gui stops keys from bubbling, so they are caught on the way down.
addEventListener(
  "keydown",
  (event) => {
    if (event.key === "s" && (event.ctrlKey || event.metaKey)) save(event);
    if (
      event.key !== " " ||
      (event.target as Element).matches("button:not(#surface, #handles *), select, input:not([type=range])")
    )
      return;
    event.preventDefault();
    screen.toggle();
  },
  true,
);
