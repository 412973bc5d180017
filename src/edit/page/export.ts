// The panel that renders a file and downloads it.

import type { ExportRequest, State } from "../protocol.js";
import { renderCommand } from "./command.js";
import type { Connection } from "./connection.js";
import { byId, setParagraphs, setText } from "./dom.js";
import type { Turns } from "./turns.js";

const FIELDS = { format: "format", size: "size", maxSize: "max-size" };
const OVERTAKEN =
  "That file shows the preset as it was when the export began. Export again to include your later changes.";

export const isExporting = (state: State | undefined) => ["rendering", "sizing"].includes(state?.export?.stage ?? "");

export function createExport({ send, state, isCurrent }: Connection, turns: Turns) {
  const form = byId<HTMLFormElement>("export");
  const valueOfField = (id: string) => byId<HTMLInputElement>(id).value.replaceAll(" ", "");
  const request = (): ExportRequest => ({
    format: valueOfField(FIELDS.format),
    size: valueOfField(FIELDS.size),
    maxSize: valueOfField(FIELDS.maxSize),
  });
  let isFirstState = true;
  /** Only the page that asked for a file downloads it. */
  let isAwaited = false;

  const show = () => {
    const now = state();
    if (!now) return;
    const {
      id,
      stage,
      progress = 0,
      messages = [],
      isCurrent: isUpToDate,
      wasOvertaken,
      request: made,
    } = now.export ?? {};
    const isBusy = isExporting(now);
    // After a reload, the fields say again what was exported.
    if (isFirstState && made)
      for (const key of ["format", "size", "maxSize"] as const) byId<HTMLInputElement>(FIELDS[key]).value = made[key];
    isFirstState = false;
    const isAsShown = isUpToDate && JSON.stringify(made) === JSON.stringify(request());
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
    const texts = wasOvertaken && !isUpToDate ? [OVERTAKEN] : isAsShown ? messages : [];
    setParagraphs(
      byId("export-messages"),
      texts.map((text) => ({ className, text })),
    );
    const link = Object.assign(byId("export-link"), { hidden: stage !== "done" || !isAsShown, href: `export/${id}` });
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
