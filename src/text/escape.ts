import { unescape as unescapeQuery } from "node:querystring";

/** For text and attributes, in HTML and XML. Characters that XML cannot hold are replaced. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(
      /[&<>"']/g,
      (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" })[character] ?? "&#39;",
    );
}

/** A paragraph that starts so is an item of a numbered list. */
export const STARTS_LIST = /^(\d+)(?=[.)](\s|$))/;

/** For one line of text in Markdown or MDX. MDX takes braces, and a line that starts with `import` or `export`, for code. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/[&<>]/g, escapeMarkup)
    .replace(/[\\`*_[\]|#!~${}]|^[-+=]/g, "\\$&")
    .replace(STARTS_LIST, "$1\\")
    .replace(/^(?=import |export )./, (letter) => `&#${letter.charCodeAt(0)};`);
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"' };

/** A paragraph of Markdown on one line and with no escapes, so that two spellings of it can be compared. */
export function unescapeMarkdown(paragraph: string): string {
  return paragraph
    .replace(/\]\(<?([^()]*?)>?\)/g, (_, link: string) => `](${unescapeQuery(link)})`)
    .replace(/\\([!-/:-@[-`{-~])|&#(\d{1,5});|&(amp|lt|gt|quot);/g, (_, plain, code, name) =>
      code ? String.fromCharCode(code) : (plain ?? ENTITIES[name]),
    )
    .replace(/\s+/g, " ");
}

/** For a relative link in Markdown. */
export function escapeLink(path: string): string {
  const encode = (part: string) =>
    encodeURIComponent(part).replace(
      /[()!'*]/g,
      (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
    );
  return path.split("/").map(encode).join("/");
}
