// The HTML of the review page. It is one file, and loads nothing but the media beside it.

import type { FormatName } from "../../encode/formats.js";
import { escapeLink, escapeMarkup } from "../../text/escape.js";
import { formatBytes, plural } from "../../text/numbers.js";
import type { Notes } from "../manifest.js";

interface Output {
  readonly format: FormatName;
  /** From the page. */
  readonly link: string;
  readonly bytes?: number;
}

/** One preset or photo. */
export interface Card {
  readonly name: string;
  /** The command that edits it. */
  readonly edit: string;
  readonly outputs: readonly Output[];
  readonly shown?: Output;
  readonly notes?: Notes;
  readonly warnings: readonly string[];
  readonly failure?: string;
  readonly isOfOtherShard?: boolean;
}

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif;
  --page: #f4f5f7; --card: #fff; --text: #1b1f24; --dim: #5a6370; --well: #e6e9ed; --failed: #b3261e; --doubtful: #8a5a00; --link: #0b5cad }
@media (prefers-color-scheme: dark) { :root {
  --page: #121519; --card: #1d2228; --text: #e6e9ed; --dim: #a0a9b5; --well: #0b0d10; --failed: #ff8a80; --doubtful: #f2c14e; --link: #7db8f7 } }
body { margin: 0; padding: 1.25rem 1.5rem 3rem; background: var(--page); color: var(--text) }
h1 { margin: 0; font-size: 1.4rem }
h2 { margin: 1.75rem 0 .6rem; font-size: 1.05rem }
h3 { margin: 0; font-size: 1rem }
p { margin: .3rem 0 0 }
a { color: var(--link) }
.dim { color: var(--dim) }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(20rem, 100%), 1fr)); gap: 1rem }
article { display: flex; flex-direction: column; background: var(--card); border-radius: 8px; overflow: hidden; overflow-wrap: anywhere;
  content-visibility: auto; contain-intrinsic-size: auto 20rem }
.failed article, .doubtful article { border-top: 3px solid var(--accent) }
.failed { --accent: var(--failed) }
.doubtful, .warned { --accent: var(--doubtful) }
.note, .failed h2, .doubtful h2 { color: var(--accent); white-space: pre-line }
video, img { display: block; width: 100%; aspect-ratio: 3 / 2; object-fit: contain; background: var(--well) }
.text { flex: 1; padding: .6rem .8rem }
button { margin: 0 .8rem .8rem; padding: .35rem .5rem; border: 0; border-radius: 4px; background: var(--well); color: inherit;
  font: 13px/1.4 ui-monospace, monospace; text-align: left; cursor: copy; user-select: text }
button.copied::after { content: " copied"; color: var(--link) }`;

/** Browsers allow few video players at once, so a loop holds one only while it is on the screen or near it. */
const SCRIPT = `
const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    const video = target.querySelector("video");
    if (isIntersecting) {
      video.src = video.parentNode.getAttribute("href");
      video.play().catch(() => {});
    } else if (video.hasAttribute("src")) {
      video.removeAttribute("src");
      video.load();
    }
  }
}, { rootMargin: "200px" });
for (const video of document.querySelectorAll("video")) observer.observe(video.closest("article"));
addEventListener("click", async ({ target }) => {
  if (!target.matches("button")) return;
  await navigator.clipboard.writeText(target.textContent);
  target.classList.add("copied");
  setTimeout(() => target.classList.remove("copied"), 1200);
});`;

function mediaHtml({ name, shown }: Card): string {
  if (!shown) return "";
  const [link, label] = [escapeLink(shown.link), escapeMarkup(name)];
  const isVideo = shown.format === "mp4" || shown.format === "webm";
  const player = isVideo
    ? `<video muted loop playsinline aria-label="${label}"></video>`
    : `<img src="${link}" alt="${label}" loading="lazy">`;
  return `<a href="${link}">${player}</a>`;
}

function cardHtml(card: Card): string {
  const { name, edit, outputs, notes, warnings, failure } = card;
  const files = outputs.map(
    ({ format, link, bytes }) => `<a href="${escapeLink(link)}">${format}</a>${bytes ? ` ${formatBytes(bytes)}` : ""}`,
  );
  const sizes = [...(notes ? [escapeMarkup(`${notes.width}x${notes.height}`)] : []), ...files];
  const lines = [
    `<h3>${escapeMarkup(name)}</h3>`,
    ...(sizes.length > 0 ? [`<p class="dim">${sizes.join(" · ")}</p>`] : []),
    ...(notes ? [`<p>${escapeMarkup(notes.chosen)}</p>`] : []),
    ...[...(failure ? [failure] : []), ...warnings].map((note) => `<p class="note">${escapeMarkup(note)}</p>`),
  ];
  const command = `<button title="Copy">${escapeMarkup(edit)}</button>`;
  return `<article>${mediaHtml(card)}<div class="text">${lines.join("")}</div>${command}</article>`;
}

const GROUPS = {
  failed: "Failed",
  doubtful: "Doubtful",
  warned: "With other warnings",
  fine: "No warnings",
  others: "From other shards; batch the merged folder for their notes",
};

function groupOf({ failure, notes, warnings, isOfOtherShard }: Card): keyof typeof GROUPS {
  if (isOfOtherShard) return "others";
  return failure ? "failed" : notes?.isDoubtful ? "doubtful" : warnings.length > 0 ? "warned" : "fine";
}

/** All of the page after its doctype. */
export function reviewBody(cards: readonly Card[]): string {
  const sorted = cards.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const sections = Object.entries(GROUPS).flatMap(([group, title]) => {
    const members = sorted.filter((card) => groupOf(card) === group).map(cardHtml);
    if (members.length === 0) return [];
    return `<section class="${group}"><h2>${title}: ${members.length}</h2><div class="grid">\n${members.join("\n")}\n</div></section>`;
  });
  return `<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>water-fx: review</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<h1>Review of ${plural(cards.length, "loop")}</h1>
<p class="dim">Click a loop to see it at full size. Click a command to copy it, and run it in the folder where you ran the batch.</p>
${sections.join("\n")}
<script>${SCRIPT}</script>
</html>
`;
}
