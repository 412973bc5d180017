/** For text and attributes, in HTML and XML. Characters that XML cannot hold are replaced. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(
      /[&<>"']/g,
      (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" })[character] ?? "&#39;",
    );
}

/** For one line of text in Markdown or MDX. MDX takes braces, and a line that starts with `import` or `export`, for code. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/[&<>]/g, escapeMarkup)
    .replace(/[\\`*_[\]|#!~${}]|^[-+=]/g, "\\$&")
    .replace(/^(?=import |export )./, (letter) => `&#${letter.charCodeAt(0)};`);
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
