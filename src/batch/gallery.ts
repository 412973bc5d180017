import { readFileSync } from "node:fs";
import { FORMAT_NAMES, type FormatName } from "../encode/formats.js";
import { frameName } from "../encode/output/numbering.js";
import { UsageError } from "../errors.js";
import { displayPath, statOf } from "../files/paths.js";
import type { Preset } from "../preset/preset.js";
import { escapeLink, escapeMarkdown } from "../text/escape.js";
import { listRecords } from "./manifest.js";
import { existingOutputs, outputName } from "./media.js";

export const GALLERY_FILE = "index.md";
const MARKER = "<!-- Written by water-fx batch --gallery. Edits will be lost. -->";
const SHOWN_INLINE: readonly FormatName[] = ["gif", "webp", "apng", "png"];

/** One preset's part of the page. */
interface Section {
  /** As Markdown. */
  description?: string;
  /** Paths from the page. */
  readonly outputs: Map<FormatName, string>;
}

function sectionText(name: string, { description, outputs }: Section): string[] {
  const title = escapeMarkdown(name);
  const inline = SHOWN_INLINE.map((format) => outputs.get(format)).find(Boolean);
  return [
    `## ${title}`,
    ...(description ? [description] : []),
    ...(inline ? [`![${title}](${escapeLink(inline.replace(/\/$/, `/${frameName(0)}`))})`] : []),
    FORMAT_NAMES.flatMap((format) => {
      const output = outputs.get(format);
      return output ? [`[${format}](${escapeLink(output)})`] : [];
    }).join(" · "),
  ];
}

/** Descriptions are escaped, so a paragraph that starts with `#`, `!` or `[` is never one. */
function descriptionIn(page: string, name: string): string | undefined {
  const paragraphs = page.split("\n\n");
  const heading = paragraphs.indexOf(`## ${escapeMarkdown(name)}`);
  return heading < 0 || /^[#![]/.test(paragraphs[heading + 1] ?? "#") ? undefined : paragraphs[heading + 1];
}

/**
 * The page for some presets, and for all other recorded media that are still in the folder. It says nothing
 * that only a render could know, so every shard writes the same text.
 */
export function galleryText(
  folder: string,
  presets: readonly { readonly preset: Preset; readonly formats: readonly FormatName[] }[],
  old = "",
): string {
  const sections = new Map<string, Section>();
  const sectionOf = (name: string) => {
    const section = sections.get(name) ?? { description: descriptionIn(old, name), outputs: new Map() };
    sections.set(name, section);
    return section;
  };
  for (const { name, format } of listRecords(folder)) {
    const [existing] = existingOutputs(folder, name, format);
    if (existing) sectionOf(name).outputs.set(format, existing.output);
  }
  for (const { preset, formats } of presets) {
    const section = sectionOf(preset.name);
    section.description = escapeMarkdown(preset.description ?? "");
    for (const format of formats) section.outputs.set(format, outputName(preset, format));
  }
  const sorted = [...sections].sort(([a], [b]) => (a < b ? -1 : 1));
  return `${[MARKER, "# Gallery", ...sorted.flatMap(([name, section]) => sectionText(name, section))].join("\n\n")}\n`;
}

/** The gallery that is there now, if any. Refuses a file that somebody else wrote. */
export function readGallery(path: string): string | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  if (text.includes(MARKER)) return text;
  throw new UsageError(`${displayPath(path)} was not written by --gallery, so it is not replaced; move it first`);
}
