// The panel that renders a file and downloads it.

import type { ExportRequest } from "../protocol.js";
import { renderCommand } from "./command.js";
import type { Connection } from "./connection.js";
import { byId, setParagraphs, setText } from "./dom.js";
import type { Turns } from "./turns.js";

export function createExport({ send, state, isCurrent }: Connection, turns: Turns) {
  const form = byId<HTMLFormElement>("export");
  const valueOfField = (id: string) => byId<HTMLInputElement>(id).value.replaceAll(" ", "");
  const request = (): ExportRequest => ({
    format: valueOfField("format"),
    size: valueOfField("size"),
    maxSize: valueOfField("max-size"),
  });
  /** Only the page that asked for a file downloads it. */
  let isAwaited = false;

  const show = () => {
    const now = state();
    if (!now) return;
    const { id, stage, progress = 0, messages = [], isCurrent: isUpToDate } = now.export ?? {};
    const isBusy = stage === "rendering" || stage === "sizing";
    setText(byId("command"), renderCommand(now, request()));
    setText(
      byId("command-note"),
      now.unsaved ? "Once it is saved, this gives the same file:" : "This gives the same file:",
    );
    byId<HTMLInputElement>("size").placeholder = now.playback?.output.join("x") ?? "";
    byId("export-progress").hidden = !isBusy;
    byId<HTMLProgressElement>("progress").value = progress;
    setText(byId("export-stage"), stage === "sizing" ? "Finding a size" : "Rendering");
    const className = stage === "failed" ? "failed" : "";
    setParagraphs(byId("export-messages"), isUpToDate ? messages.map((text) => ({ className, text })) : []);
    const link = Object.assign(byId("export-link"), { hidden: stage !== "done" || !isUpToDate, href: `export/${id}` });
    if (!isAwaited || isBusy || !isCurrent()) return;
    isAwaited = false;
    if (stage === "done") link.click();
  };

  form.oninput = show;
  form.onsubmit = (event) => {
    event.preventDefault();
    turns.take(async () => {
      isAwaited = await send({ export: request() });
    });
  };
  byId("cancel").onclick = () => send({ export: "cancel" });
  return show;
}
