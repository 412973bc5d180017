// The HTML of the report. It is one file, and loads nothing from elsewhere.

import { escapeMarkup } from "../../text/escape.js";
import { plural } from "../../text/numbers.js";
import type { Evidence } from "./evidence.js";
import { SCRIPT, STYLE } from "./player.js";

export const TITLE_START = "<title>water-fx: ";

/** One snapshot that differs. */
export interface Section {
  readonly name: string;
  readonly message: string;
  readonly causes: readonly string[];
  readonly notes: readonly string[];
  readonly evidence?: Evidence;
}

const ZOOMS = [1, 2, 4, 8, 16].map((zoom) => `<option value="${zoom}">${zoom}x</option>`).join("");
const WIPE = '<input type="range" name="wipe" aria-label="Where expected gives way to actual">';

function playerHtml({ played, worst, fps, lengths }: Evidence): string {
  const base64 = (png?: Uint8Array) => png && Buffer.from(png).toString("base64");
  const frames = played.map((shown) => ({ ...shown, expected: base64(shown.expected), actual: base64(shown.actual) }));
  const range = `min="${played[0].frame}" max="${played[played.length - 1].frame}" value="${worst.frame}"`;
  const views = ["expected", "actual", "difference", `expected ${WIPE} actual`].map(
    (caption) => `<figure><div class="view"><canvas></canvas></div><figcaption>${caption}</figcaption></figure>`,
  );
  return `<div class="controls"><button name="play">Play</button><button name="next">Next difference</button>
<span class="scrubber"><input type="range" name="frame" ${range} aria-label="Frame"><canvas class="marks"></canvas></span>
<output></output><label>Zoom <select name="zoom"><option value="">Fit</option>${ZOOMS}</select></label></div>
<div class="views">${views.join("")}</div>
<script type="application/json">${JSON.stringify({ played: frames, worst: worst.frame, fps, lengths })}</script>`;
}

function sectionHtml({ name, message, causes, notes, evidence }: Section): string {
  return [
    `<section><h2>${escapeMarkup(name)}</h2><p>${escapeMarkup(message)}.</p>`,
    `<ul>${causes.map((cause) => `<li>${escapeMarkup(cause)}</li>`).join("")}</ul>`,
    ...notes.map((note) => `<p class="note">${escapeMarkup(note)}</p>`),
    `${evidence?.played.length ? playerHtml(evidence) : ""}</section>`,
  ].join("\n");
}

export function reportPage(sections: readonly Section[]): string {
  const title = `${plural(sections.length, "snapshot")} changed`;
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
${TITLE_START}${title}</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<h1>${title}</h1>
<p class="dim">If that is intended, run the same command with <code>--update</code> and commit the result.
<kbd>Space</kbd> plays, <kbd>←</kbd> and <kbd>→</kbd> step, <kbd>n</kbd> goes to the next difference, and <kbd>+</kbd> and <kbd>-</kbd> zoom.</p>
<noscript><p class="note">The player needs JavaScript. A frame of each snapshot lies beside this page, as PNG files.</p></noscript>
${sections.map(sectionHtml).join("\n")}
<script>${SCRIPT}</script>
</html>
`;
}
