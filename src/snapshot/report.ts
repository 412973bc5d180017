import { rmSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../errors.js";
import { writing } from "../files/output/destination.js";
import { writeAtomically } from "../files/output/file.js";
import { removeEmpty } from "../files/output/staging.js";
import { displayPath, namesIn, statOf } from "../files/paths.js";
import { readPart } from "../files/read.js";
import type { Shard } from "../tasks/discover.js";
import { escapeMarkup } from "../text/escape.js";
import { plural } from "../text/numbers.js";
import type { Comparison, SnapshotResult } from "./entry.js";

export interface Mismatch extends SnapshotResult {
  readonly name: string;
}

const STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
section { border-top: 1px solid #8886; margin-top: 2rem }
h2 { overflow-wrap: anywhere }
h3 { font-size: 1rem; margin-bottom: .5rem }
.views { display: grid; grid-template-columns: repeat(3, 1fr); gap: 1rem }
figure { margin: 0 }
figcaption { opacity: .7 }
img { width: 100%; image-rendering: pixelated; outline: 1px solid #8886;
  background: repeating-conic-gradient(#999 0 25%, #ccc 0 50%) 0 0 / 16px 16px }`;

function viewsOf({ actual, recorded }: Comparison): Record<string, Uint8Array> {
  return recorded ? { expected: recorded.expected, actual, diff: recorded.diff } : { actual };
}

function comparisonHtml(comparison: Comparison): string {
  const { frame, recorded } = comparison;
  const figures = Object.entries(viewsOf(comparison)).map(([view, png]) => {
    const source = `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
    return `<figure><img alt="${view}, frame ${frame}" src="${source}"><figcaption>${view}</figcaption></figure>`;
  });
  const note = recorded ? `${plural(recorded.pixels, "pixel")} changed` : "the snapshot holds only its hash";
  return `<h3>Frame ${frame}: ${note}</h3>\n<div class="views">${figures.join("")}</div>`;
}

/** Writes each mismatch's pictures, and one page that holds them all. Returns the page's path. */
function writeReport(folder: string, mismatches: readonly Mismatch[]): string {
  const sections = mismatches.map(({ name, message = "", comparisons = [] }) => {
    for (const comparison of comparisons) {
      for (const [view, png] of Object.entries(viewsOf(comparison))) {
        writeAtomically(join(folder, `${name}-${comparison.frame}-${view}.png`), png);
      }
    }
    const body = comparisons.map(comparisonHtml).join("\n");
    return `<section><h2>${escapeMarkup(name)}</h2>\n<p>${escapeMarkup(message)}.</p>\n${body}</section>`;
  });
  const title = `${plural(mismatches.length, "snapshot")} changed`;
  const page = join(folder, "index.html");
  writeAtomically(
    page,
    `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>water-fx: ${title}</title><style>${STYLE}</style>
<h1>${title}</h1>
<p>If that is intended, run the same command with <code>--update</code> and commit the result.</p>
${sections.join("\n")}
</html>
`,
  );
  return page;
}

const REPORT_FILE = /^(index\.html|\.gitignore|.*-\d+-(expected|actual|diff)\.png)$/s;

/** Removes what reports are made of, and nothing else that may be in their folder. */
function removeReport(folder: string): void {
  for (const name of namesIn(folder)) {
    if (/^shard-\d+$/.test(name)) removeReport(join(folder, name));
    else if (REPORT_FILE.test(name)) writing(folder, () => rmSync(join(folder, name)));
  }
  removeEmpty([folder]);
}

/** Removes the last run's report, and writes another if anything differs. Returns its page. */
export function replaceReport(store: string, shard: Shard | undefined, mismatches: readonly Mismatch[]) {
  const top = join(store, "__report__");
  const folder = join(top, shard ? `shard-${shard.index}` : "");
  const page = join(folder, "index.html");
  if (statOf(page) && !String(readPart(page, 0, 1024)).includes("<title>water-fx: ")) {
    if (mismatches.length === 0) return undefined;
    throw new UsageError(`${displayPath(page)} was not written by water-fx, so it is not replaced`);
  }
  removeReport(folder);
  if (mismatches.length === 0) return undefined;
  writeAtomically(join(top, ".gitignore"), "*\n");
  return writeReport(folder, mismatches);
}
