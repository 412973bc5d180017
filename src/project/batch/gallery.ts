import { readFileSync } from "node:fs";
import type { FormatName } from "../../encode/formats.js";
import { UsageError } from "../../errors.js";
import type { Preset } from "../../preset/preset.js";
import { displayPath, statOf } from "../../text/files.js";
import { escapeLink, escapeMarkdown } from "../escape.js";
import { outputName } from "./entry.js";

export const GALLERY_FILE = "index.md";
const MARKER = "<!-- Written by water-fx batch --gallery. Edits will be lost. -->";
const SHOWN_INLINE: readonly FormatName[] = ["gif", "webp", "apng", "png"];

/** It says nothing that only a render could know, so every shard writes the same text. */
export function galleryText(presets: readonly Preset[], formats: readonly FormatName[]): string {
  const inline = SHOWN_INLINE.find((format) => formats.includes(format));
  const sections = presets.flatMap((preset) => {
    const title = escapeMarkdown(preset.name);
    const link = (format: FormatName) => escapeLink(outputName(preset, format));
    return [
      `## ${title}`,
      ...(preset.description ? [escapeMarkdown(preset.description)] : []),
      ...(inline ? [`![${title}](${link(inline).replace(/\/$/, "/frame-0000.png")})`] : []),
      formats.map((format) => `[${format}](${link(format)})`).join(" · "),
    ];
  });
  return `${[MARKER, "# Gallery", ...sections].join("\n\n")}\n`;
}

/** The gallery that is there now, if any. Refuses a file that somebody else wrote. */
export function readGallery(path: string): string | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  if (text.includes(MARKER)) return text;
  throw new UsageError(`${displayPath(path)} was not written by --gallery, so it is not replaced; move it first`);
}
